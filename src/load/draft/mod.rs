//! What one reader found, with names numbered as they came.
//!
//! Every reader says the same things in the same calls, which is why the syntax shows in no result.

mod annotations;
mod axioms;

pub(super) use self::annotations::{Form, Object, Reference, Stated};
use crate::concept::{Concept, MAX_NESTING, Map, NameId, Names, Role, RoleAxioms, Store, mix};
use crate::error::Error;
use crate::terminology::{Chain, Kind, Note, Tag};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Link {
    SubClassOf,
    EquivalentTo,
}

/// The kinds of axiom that are counted and not used.
pub(crate) mod unused {
    pub const DATA_RANGES: &str = "ranges of data properties";
    pub const OTHER_PROPERTY_AXIOMS: &str = "other property axioms";
    pub const KEYS_AND_RULES: &str = "keys, rules and datatype definitions";
    pub const INDIVIDUALS: &str = "assertions about individuals";
    pub const ANONYMOUS_INDIVIDUALS: &str = "axioms with anonymous individuals";
    pub const LOOSE_EXPRESSIONS: &str = "RDF expressions that are part of no axiom";
    pub const UNKNOWN_PARTS: &str = "parts of unknown kinds";
}

/// An axiom that is counted and not used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Skipped {
    pub kind: &'static str,
    /// A hash of what it says, where a file may say it twice.
    pub identity: Option<u64>,
}

pub(super) struct Unreadable {
    pub line: Option<usize>,
    pub class: Option<NameId>,
    pub cause: String,
}

/// How good a line is as the place to edit a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Place {
    Mention,
    Declaration,
    Statement,
    /// A Manchester frame, an OBO stanza or a node of OBO Graphs.
    Frame,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub kind: Kind,
    pub place: Place,
    pub line: u32,
}

#[derive(Default)]
pub(super) struct Draft {
    /// Only [`Self::name`] adds to it.
    pub names: Names,
    pub entries: Vec<Entry>,
    /// The line that the reader has reached, or 0 where it does not know.
    pub line: u32,
    pub store: Store<'static>,
    pub axioms: Vec<(Concept, Link, Concept)>,
    pub disjoint: Vec<Vec<Concept>>,
    pub roles: RoleAxioms,
    pub annotation_parents: Vec<(NameId, NameId)>,
    pub chains: Vec<Chain>,
    pub reflexive: Vec<NameId>,
    /// The properties of the axioms that are skipped as [`unused::OTHER_PROPERTY_AXIOMS`].
    pub restricted: Vec<NameId>,
    pub domains: Vec<(Role, Concept)>,
    pub ranges: Vec<(Role, Concept)>,
    pub assertions: Vec<(NameId, Concept)>,
    pub different: Vec<Vec<NameId>>,
    pub buffer: String,
    pub notes: Vec<(NameId, Note)>,
    pub values: Vec<Stated>,
    pub references: Vec<Reference>,
    /// Per anonymous individual, its labels with their languages.
    pub anonymous_labels: Map<String, Vec<(String, Tag)>>,
    /// Per property, how many triples have it and a blank node.
    pub anonymous_triples: Map<NameId, usize>,
    pub ontology_iris: Vec<String>,
    pub imports: Vec<String>,
    pub prefixes: Vec<(String, String)>,
    pub unread: Vec<Unreadable>,
    pub skipped: Vec<Skipped>,
    pub warnings: Vec<String>,
}

pub(super) fn too_deep() -> Error {
    Error::new(format!("an expression is nested more than {MAX_NESTING} deep, which is the limit"))
}

/// A hash that is the same on every platform.
pub(super) fn text_hash(text: &str) -> u64 {
    let (words, rest) = text.as_bytes().as_chunks::<8>();
    let whole = words.iter().fold(0, |hash, &word| mix(hash, u64::from_be_bytes(word)));
    if rest.is_empty() { whole } else { mix(whole, rest.iter().fold(0, |word, &byte| word << 8 | u64::from(byte))) }
}

impl Draft {
    pub fn name(&mut self, iri: &str) -> NameId {
        let name = self.names.intern(iri);
        if name.index() == self.entries.len() {
            self.entries.push(Entry { kind: Kind::default(), place: Place::Mention, line: self.line });
        }
        name
    }

    /// A name as a class or a datatype.
    pub fn concept(&self, name: NameId) -> Concept {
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

    pub fn declare(&mut self, name: NameId, kind: Kind) {
        self.mark(name, kind);
        self.place(name, Place::Declaration);
    }

    /// Makes the present line the name's, unless it has one as good.
    pub fn place(&mut self, name: NameId, place: Place) {
        let entry = &mut self.entries[name.index()];
        if place > entry.place && self.line > 0 {
            (entry.place, entry.line) = (place, self.line);
        }
    }

    pub fn skip(&mut self, kind: &'static str) {
        self.skipped.push(Skipped { kind, identity: None });
    }

    /// Counts an axiom once, however often it is stated and in whatever order of its names.
    pub fn skip_once(&mut self, kind: &'static str, axiom: &str, names: &[NameId]) {
        let sum = names.iter().fold(0u64, |sum, &name| sum.wrapping_add(text_hash(self.names.text(name))));
        self.skipped.push(Skipped { kind, identity: Some(mix(text_hash(axiom), sum)) });
    }

    /// Records a statement that could not be read, and keeps its class from being compared as though it were whole.
    pub fn cannot_read(&mut self, line: Option<usize>, about: Option<(NameId, Link)>, cause: String) {
        if let Some((class, link)) = about {
            self.mark(
                class,
                Kind::CLASS | if link == Link::SubClassOf { Kind::PARTLY_DESCRIBED } else { Kind::PARTLY_DEFINED },
            );
        }
        self.unread.push(Unreadable { line, class: about.map(|about| about.0), cause });
    }

    /// [`Self::line`] for a message.
    pub fn known_line(&self) -> Option<usize> {
        (self.line > 0).then_some(self.line as usize)
    }

    /// The line of a name, for a message.
    pub fn line_of(&self, name: NameId) -> Option<usize> {
        let line = self.entries[name.index()].line;
        (line > 0).then_some(line as usize)
    }
}
