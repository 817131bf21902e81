//! What one reader found, with names numbered as they came.

use std::collections::BTreeMap;

use super::vocabulary::{Meaning, UNTAGGED, Vocabulary};
use crate::concept::{Concept, MAX_NESTING, NameId, Names, Role, RoleAxioms, Store};
use crate::error::Error;
use crate::terminology::{Kind, Note, TextKind, iri};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Link {
    SubClassOf,
    EquivalentTo,
}

/// The kinds of axiom that are counted and not used.
pub(super) mod unused {
    pub const DOMAINS_AND_RANGES: &str = "property domains and ranges";
    pub const CHAINS: &str = "property chains";
    pub const OTHER_PROPERTY_AXIOMS: &str = "other property axioms";
    pub const KEYS_AND_RULES: &str = "keys, rules and datatype definitions";
    pub const INDIVIDUALS: &str = "assertions about individuals";
    pub const METADATA_RELATIONSHIPS: &str = "OBO relationships that are metadata tags";
    pub const COMPLEX_DISJOINTNESS: &str = "disjointness of complex expressions";
}

pub(super) struct Unreadable {
    pub line: Option<usize>,
    pub class: Option<NameId>,
    pub cause: String,
}

#[derive(Default)]
pub(super) struct Draft {
    pub names: Names,
    pub store: Store<'static>,
    kinds: Vec<Kind>,
    pub axioms: Vec<(Concept, Link, Concept)>,
    pub disjoint: Vec<Vec<NameId>>,
    pub roles: RoleAxioms,
    pub buffer: String,
    pub notes: Vec<(NameId, Note)>,
    pub ontology_iris: Vec<String>,
    pub imports: Vec<String>,
    pub prefixes: Vec<(String, String)>,
    pub unread: Vec<Unreadable>,
    pub unused: BTreeMap<&'static str, usize>,
    pub warnings: Vec<String>,
}

pub(super) fn too_deep() -> Error {
    Error::new(format!("an expression is nested more than {MAX_NESTING} deep, which is the limit"))
}

impl Draft {
    pub fn name(&mut self, iri: &str) -> NameId {
        self.names.intern(iri)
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
        self.kinds.get(name.index()).copied().unwrap_or_default()
    }

    pub fn mark(&mut self, name: NameId, kind: Kind) {
        if self.kinds.len() <= name.index() {
            self.kinds.resize(self.names.len(), Kind::default());
        }
        self.kinds[name.index()] = self.kinds[name.index()] | kind;
    }

    pub fn skip(&mut self, kind: &'static str) {
        *self.unused.entry(kind).or_default() += 1;
    }

    pub fn subclass(&mut self, lower: Concept, upper: Concept) {
        match (lower.as_name(), upper.as_name().and_then(|name| self.names.text(name).strip_prefix(iri::OBO_IN_OWL))) {
            (Some(name), Some("ObsoleteClass")) => self.mark(name, Kind::CLASS | Kind::DEPRECATED),
            _ => self.axioms.push((lower, Link::SubClassOf, upper)),
        }
    }

    /// Each name among the operands gets each of the other expressions as a definition.
    pub fn equivalent(&mut self, operands: &[Concept]) {
        let (mut names, others): (Vec<Concept>, Vec<Concept>) =
            operands.iter().partition(|operand| operand.as_name().is_some());
        names.sort_by_key(|name| name.as_name().map(|name| self.names.text(name)));
        let star = if names.is_empty() { &others } else { &names };
        self.axioms.extend(star.iter().skip(1).map(|&other| (star[0], Link::EquivalentTo, other)));
        self.axioms
            .extend(names.iter().flat_map(|&name| others.iter().map(move |&other| (name, Link::EquivalentTo, other))));
    }

    pub fn disjoint(&mut self, operands: &[Concept]) {
        let names: Vec<NameId> = operands.iter().filter_map(|operand| operand.as_name()).collect();
        if names.len() < operands.len() {
            self.skip(unused::COMPLEX_DISJOINTNESS);
        }
        self.disjoint.push(names);
    }

    pub fn subproperty(&mut self, lower: Role, upper: Role) {
        let is_top = matches!(
            self.names.text(upper.name()).strip_prefix(iri::OWL),
            Some("topObjectProperty" | "topDataProperty")
        );
        if lower.is_inverse() != upper.is_inverse() {
            self.skip(unused::OTHER_PROPERTY_AXIOMS);
        } else if !is_top {
            self.roles.below.push((lower.name(), upper.name()));
        }
    }

    pub fn equivalent_properties(&mut self, one: Role, other: Role) {
        if one.is_inverse() == other.is_inverse() {
            self.roles.below.extend([(one.name(), other.name()), (other.name(), one.name())]);
        } else {
            self.roles.inverses.push((one.name(), other.name()));
        }
    }

    pub fn annotate(
        &mut self,
        vocabulary: &Vocabulary,
        subject: NameId,
        meaning: Meaning,
        text: &str,
        language: Option<&str>,
    ) {
        match meaning {
            Meaning::Deprecated if text.trim().eq_ignore_ascii_case("true") || text.trim() == "1" => {
                self.mark(subject, Kind::DEPRECATED)
            }
            Meaning::Deprecated => {}
            Meaning::Text(kind, rank) => self.add_note(subject, kind, text, vocabulary.language_rank(language), rank),
        }
    }

    pub fn note(&mut self, subject: NameId, kind: TextKind, text: &str, rank: u8) {
        self.add_note(subject, kind, text, UNTAGGED, rank);
    }

    /// Runs of white space become one space, so that the layout of a file does not show in a label.
    fn add_note(&mut self, subject: NameId, kind: TextKind, text: &str, language: u8, rank: u8) {
        let (start, text) = (self.buffer.len(), text.trim());
        let bytes = text.as_bytes();
        let odd = bytes
            .iter()
            .zip(bytes.iter().skip(1))
            .fold(false, |odd, (&a, &b)| odd | (a < b' ') | ((a == b' ') & (b == b' ')));
        if odd {
            let words: Vec<&str> = text.split(|letter: char| letter <= ' ').filter(|word| !word.is_empty()).collect();
            self.buffer.push_str(&words.join(" "));
        } else {
            self.buffer.push_str(text);
        }
        let len = (self.buffer.len() - start) as u32;
        self.notes.extend((len > 0).then_some((subject, Note { kind, language, rank, len, start })));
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
}
