//! What one reader found, with names numbered as they came.
//!
//! Every reader gives the same statements for the same ontology, which is why the syntax shows in no result.

mod annotations;
mod axioms;
mod expressions;

pub(super) use self::annotations::{Fact, Property};
use super::vocabulary::Vocabulary;
use crate::concept::{Concept, NameId, Names, Store, text_hash};
use crate::syntax::{Anchor, Head, Link, Remark, Sink, Statement, Term};
use crate::terminology::{Annotation, Kind, Note, Place, Stated};

/// The kinds of axiom that the terminology's lists leave out. All but the last two are in its table of statements.
pub(crate) mod unused {
    pub const DATA_RANGES: &str = "ranges of data properties";
    pub const OTHER_PROPERTY_AXIOMS: &str = "other property axioms";
    pub const KEYS_AND_RULES: &str = "keys, rules and datatype definitions";
    pub const INDIVIDUALS: &str = "assertions about individuals";
    pub const ANONYMOUS_INDIVIDUALS: &str = "axioms with anonymous individuals";
    pub const LOOSE_EXPRESSIONS: &str = "RDF expressions that are part of no axiom";
    pub const UNKNOWN_PARTS: &str = "parts of unknown kinds";
}

pub(super) struct Unreadable {
    pub line: u32,
    pub class: Option<NameId>,
    pub cause: String,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub kind: Kind,
    pub anchor: Anchor,
    pub has_label: bool,
    pub line: u32,
}

/// An OBO `alt_id` clause.
pub(super) struct AlternativeId {
    pub id: NameId,
    pub owner: NameId,
    pub line: u32,
}

/// The sources in its places are all 0.
#[derive(Default)]
pub(super) struct Draft {
    vocabulary: Vocabulary,
    /// Tells the anonymous individuals of this file from those of others.
    file: u32,
    /// Only [`Self::name`] adds to it.
    pub names: Names,
    pub entries: Vec<Entry>,
    /// Of the statement that is being added.
    line: u32,
    /// Statements about one subject mostly follow each other.
    last_subject: Option<NameId>,
    pub store: Store<'static>,
    pub axioms: Vec<Stated>,
    /// The values of the annotations and the hints.
    pub buffer: String,
    pub annotations: Vec<(NameId, Annotation)>,
    pub property_iris: Names,
    pub properties: Vec<Property>,
    pub facts: Vec<Fact>,
    /// The objects of the facts.
    pub objects: Names,
    pub hints: Vec<(NameId, Note)>,
    pub alternative_ids: Vec<AlternativeId>,
    pub ontology_iris: Vec<String>,
    pub imports: Vec<String>,
    pub prefixes: Vec<(String, String)>,
    pub unread: Vec<Unreadable>,
    /// A kind of [`unused`] for each part of the file that makes no statement.
    pub skipped: Vec<&'static str>,
    pub warnings: Vec<String>,
}

impl Sink for Draft {
    fn wants_details(&self) -> bool {
        false
    }

    fn statement(&mut self, Statement { form, line, .. }: &Statement) {
        self.line = *line;
        match (form.head, &form.parts[..]) {
            (Head::Assertion, [property, subject, value]) => self.assertion(form.sort, property, subject, value),
            (Head::Declaration(kind), [Term::Iri(entity)]) => {
                let name = self.subject(&entity.text);
                self.mark(name, kind);
                self.anchor(name, Anchor::Declaration);
            }
            (Head::Import, [Term::Iri(import)]) => self.imports.push(import.text.trim().into()),
            (Head::Annotation | Head::Other, _) => {}
            _ => {
                if self.axiom(form).is_none() {
                    let class =
                        form.subject().filter(|_| matches!(form.head, Head::SubClassOf | Head::EquivalentClasses));
                    let link = if form.head == Head::SubClassOf { Link::SubClassOf } else { Link::EquivalentTo };
                    self.cannot_read(class.zip(Some(link)), "a part of the axiom is of the wrong kind".into());
                }
            }
        }
    }

    fn remark(&mut self, remark: Remark<'_>) {
        match remark {
            Remark::Prefix(prefix, namespace) => self.prefixes.push((prefix.into(), namespace.into())),
            Remark::OntologyIri(iri) => self.ontology_iris.push(iri.into()),
            Remark::Anchor { iri, anchor, line } => {
                self.line = line;
                let name = self.subject(iri);
                self.anchor(name, anchor);
            }
            Remark::Kind(iri, kind) => {
                let name = self.subject(iri);
                self.mark(name, kind);
            }
            Remark::Hint { iri, text, rank, line } => {
                self.line = line;
                self.hint(iri, text, rank);
            }
            Remark::AlternativeId { iri, owner, line } => {
                self.line = line;
                let (id, owner) = (self.name(iri), self.subject(owner));
                self.alternative_ids.push(AlternativeId { id, owner, line });
            }
            Remark::Unreadable { line, about, cause } => {
                self.line = line;
                self.cannot_read(about, cause);
            }
            Remark::UnknownPart => self.skipped.push(unused::UNKNOWN_PARTS),
            Remark::LooseExpression => self.skipped.push(unused::LOOSE_EXPRESSIONS),
        }
    }
}

impl Draft {
    pub fn new(vocabulary: &Vocabulary, file: &str) -> Self {
        Self { vocabulary: vocabulary.clone(), file: text_hash(file) as u32, ..Self::default() }
    }

    pub fn name(&mut self, iri: &str) -> NameId {
        let name = self.names.intern(iri);
        if name.index() == self.entries.len() {
            self.entries.push(Entry { kind: Kind::NONE, anchor: Anchor::Mention, has_label: false, line: self.line });
        }
        name
    }

    /// [`Self::name`] for one that may well be the last one given here.
    fn subject(&mut self, iri: &str) -> NameId {
        let name = self.last_subject.filter(|&last| self.names.text(last) == iri).unwrap_or_else(|| self.name(iri));
        *self.last_subject.insert(name)
    }

    /// The name of an anonymous individual.
    fn anonymous(&self, label: &str) -> String {
        format!("_:{}.{:x}", label.trim_start_matches('-'), self.file ^ u32::from(label.starts_with('-')))
    }

    /// A name as a class or a datatype.
    fn concept(&self, name: NameId) -> Concept {
        match self.names.text(name).strip_prefix("http://www.w3.org/") {
            Some("2002/07/owl#Thing" | "2000/01/rdf-schema#Literal" | "2000/01/rdf-schema#Resource") => Concept::TOP,
            Some("2002/07/owl#Nothing") => Concept::BOTTOM,
            _ => Concept::name(name),
        }
    }

    pub fn kind(&self, name: NameId) -> Kind {
        self.entries[name.index()].kind
    }

    pub fn mark(&mut self, name: NameId, kind: Kind) {
        let entry = &mut self.entries[name.index()];
        entry.kind = entry.kind | kind;
    }

    /// Makes the present line the name's, unless it has one as good.
    fn anchor(&mut self, name: NameId, anchor: Anchor) {
        let entry = &mut self.entries[name.index()];
        if anchor > entry.anchor && self.line > 0 {
            (entry.anchor, entry.line) = (anchor, self.line);
        }
    }

    fn place(&self) -> Place {
        Place { source: 0, line: self.line }
    }

    /// Records a statement that could not be read, and keeps its class from being compared as though it were whole.
    fn cannot_read(&mut self, about: Option<(&str, Link)>, cause: String) {
        let class = about.map(|(iri, link)| {
            let (class, partly) =
                (self.name(iri), if link == Link::SubClassOf { Kind::PARTLY_DESCRIBED } else { Kind::PARTLY_DEFINED });
            self.mark(class, Kind::CLASS | partly);
            class
        });
        self.unread.push(Unreadable { line: self.line, class, cause });
    }
}
