//! What an ontology says, whatever its syntax: names, labels, definitions and told axioms.

mod axiom;
mod conventions;
pub(crate) mod iri;
mod language;
mod lookup;
mod naming;
mod origin;
pub(crate) mod replacement;
mod source;
mod statements;
mod texts;

use std::collections::BTreeMap;
use std::ops::BitOr;
use std::sync::OnceLock;

pub(crate) use axiom::{Axiom, Characteristic, Translation};
pub(crate) use conventions::Conventions;
pub(crate) use language::{Language, Tag};
pub(crate) use naming::{Iris, Labels};
pub(crate) use origin::Origin;
pub(crate) use source::{Source, Syntax};
pub(crate) use statements::{Annotation, Place, Stated, Statements, ValueKind};
pub(crate) use texts::{LONGEST_VALUE, Note, TextKind, Texts, Value, Values};

use crate::concept::{Concept, Lists, Map, NameId, Names, Role, RoleAxioms, Store};

/// What a name is. It may be several things, as OWL's punning allows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Kind(u16);

impl Kind {
    pub const NONE: Self = Self(0);
    pub const CLASS: Self = Self(1);
    pub const OBJECT_PROPERTY: Self = Self(1 << 1);
    pub const DATA_PROPERTY: Self = Self(1 << 2);
    pub const DATATYPE: Self = Self(1 << 3);
    pub const DEPRECATED: Self = Self(1 << 4);
    /// A `SubClassOf` axiom of the class could not be read, so its description is not whole.
    pub const PARTLY_DESCRIBED: Self = Self(1 << 5);
    /// An `EquivalentTo` axiom of the class could not be read.
    pub const PARTLY_DEFINED: Self = Self(1 << 6);
    /// The class has an OBO `relationship` whose relation is a metadata tag. In OWL that is an annotation.
    pub const ANNOTATED_BY_RELATION: Self = Self(1 << 7);
    /// A named individual or a SKOS concept.
    pub const INDIVIDUAL: Self = Self(1 << 8);
    /// It is an [`Self::INDIVIDUAL`] too.
    pub const SKOS_CONCEPT: Self = Self(1 << 9);
    pub const ANNOTATION_PROPERTY: Self = Self(1 << 10);
    /// A resource that only carries a label, synonym or text definition of something else.
    pub const TEXT: Self = Self(1 << 11);
    /// An `rdf:Property`, which need not say whether it is an object, data or annotation property.
    pub const RDF_PROPERTY: Self = Self(1 << 12);
    /// Its range is `rdfs:Literal`, so it is a data property unless it is one of annotations.
    pub const TAKES_LITERALS: Self = Self(1 << 15);
    pub const PROPERTY: Self = Self(Self::OBJECT_PROPERTY.0 | Self::DATA_PROPERTY.0);

    pub fn is(self, any_of: Self) -> bool {
        self.0 & any_of.0 != 0
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl BitOr for Kind {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// `steps[0] o steps[1] o … SubPropertyOf implies`. With one step, exactly one of the two sides is an inverse.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Chain {
    pub steps: Vec<Role>,
    pub implies: Role,
}

/// A statement that could not be read.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
pub(crate) struct Unread {
    pub file: String,
    pub line: Option<usize>,
    pub class: Option<String>,
    pub cause: String,
}

/// All that the inputs hold or ask for and the terminology lacks.
#[derive(Clone, Debug, Default)]
pub(crate) struct Gaps {
    pub unread: Vec<Unread>,
    /// Each IRI with the file that imports it.
    pub missing_imports: BTreeMap<String, String>,
    /// Files in an input folder that are no ontologies.
    pub skipped_files: Vec<String>,
    /// Well-formed axioms that the terminology's lists leave out, and parts of files that make none, by kind.
    pub unused: BTreeMap<&'static str, usize>,
    pub warnings: Vec<String>,
    /// Guesses that the user should know of. They are no faults.
    pub notes: Vec<String>,
}

impl Gaps {
    /// A warning for each missing import, each suspect file, and the first `most_unread` unread statements.
    pub fn messages(&self, most_unread: usize) -> Vec<String> {
        let imports =
            self.missing_imports.iter().map(|(iri, file)| format!("{file}: the import <{iri}> was not found"));
        let unread = self.unread.iter().take(most_unread).map(|unread| {
            let line = unread.line.map_or(String::new(), |line| format!(":{line}"));
            let class = unread.class.as_ref().map_or(String::new(), |class| format!(" about <{class}>"));
            format!("{}{line}: a statement{class} was not read: {}", unread.file, unread.cause)
        });
        imports.chain(self.warnings.iter().cloned()).chain(unread).collect()
    }
}

/// Names are numbered in the order of their IRIs, and expressions in an order that their content fixes. So neither
/// the syntax nor the layout of a file shows in any result.
#[derive(Debug, Default)]
pub(crate) struct Terminology {
    pub names: Names,
    pub kinds: Vec<Kind>,
    pub store: Store<'static>,
    /// All that the files state. The lists from here to [`Self::values`] are indexes over it.
    pub statements: Statements,
    /// Two equivalent names each list the other.
    pub equivalents: Lists<Concept>,
    pub superclasses: Lists<Concept>,
    /// Subsumptions whose left side is no name.
    pub general: Vec<(Concept, Concept)>,
    /// Per class, the numbers of the groups of pairwise disjoint classes that it is in.
    pub disjoint: Lists<u32>,
    /// The operands of each are pairwise disjoint. Unlike [`Self::disjoint`], it has complex operands too.
    pub disjoint_groups: Vec<Vec<Concept>>,
    /// A symmetric property is its own inverse.
    pub roles: RoleAxioms,
    /// Annotation properties, each with one directly above it.
    pub annotation_parents: Vec<(NameId, NameId)>,
    pub chains: Vec<Chain>,
    pub reflexive: Vec<NameId>,
    /// Of object and data properties.
    pub domains: Vec<(Role, Concept)>,
    /// Of object properties.
    pub ranges: Vec<(Role, Concept)>,
    /// Individuals with their classes. `a p b` is `p value b`, and `a SameAs b` is `{b}` for `a` and `{a}` for `b`.
    pub assertions: Vec<(NameId, Concept)>,
    /// Groups of pairwise different individuals.
    pub different: Vec<Vec<NameId>>,
    /// Per SKOS concept, those directly above it.
    pub broader: Lists<NameId>,
    pub texts: Texts,
    pub values: Values,
    pub sources: Vec<Source>,
    /// Per name, the number of the source that says most about it.
    pub homes: Vec<u32>,
    /// Per name, its line in that source, or 0.
    pub lines: Vec<u32>,
    /// Prefixes without their colon, and their namespaces.
    pub prefixes: Vec<(String, String)>,
    pub conventions: Conventions,
    /// By IRI, the properties in use that hold labels and other texts.
    pub text_kinds: Map<String, TextKind>,
    pub gaps: Gaps,
    pub lookup: OnceLock<Vec<(u64, NameId)>>,
}

impl Terminology {
    pub fn iri(&self, name: NameId) -> &str {
        self.names.text(name)
    }

    pub fn is(&self, name: NameId, kind: Kind) -> bool {
        self.kinds.get(name.index()).is_some_and(|own| own.is(kind))
    }

    pub fn is_live_class(&self, name: NameId) -> bool {
        self.is(name, Kind::CLASS) && !self.is(name, Kind::DEPRECATED)
    }

    pub fn live_classes(&self) -> impl Iterator<Item = NameId> {
        self.names.ids().filter(|&name| self.is_live_class(name))
    }

    pub fn home(&self, name: NameId) -> &Source {
        &self.sources[self.homes[name.index()] as usize]
    }

    /// The line of [`Self::home`] at which a curator would edit the name.
    pub fn line(&self, name: NameId) -> Option<usize> {
        self.lines.get(name.index()).filter(|&&line| line > 0).map(|&line| line as usize)
    }

    /// The annotations and property values that are short enough to be identifiers or mappings, sorted by property.
    ///
    /// Labels, synonyms, text definitions and `hasDbXref` are in [`Self::texts`] instead. An IRI is given in full.
    pub fn values(&self, name: NameId) -> impl Iterator<Item = (NameId, &str)> {
        let short = self.values.of.get(name).iter().filter(|value| value.len as usize <= LONGEST_VALUE);
        short.map(|value| (value.property, value.text(&self.values.buffer)))
    }

    /// The label, or the local name where there is none.
    pub fn label(&self, name: NameId) -> &str {
        self.texts.label(name).unwrap_or_else(|| iri::local_name(self.iri(name)))
    }

    /// The complex expressions that the class is told to be equivalent to.
    pub fn definitions(&self, name: NameId) -> impl Iterator<Item = Concept> {
        self.equivalents.get(name).iter().copied().filter(|concept| concept.is_complex())
    }

    /// Per name, how often axioms mention it.
    pub fn count_uses(&self) -> Vec<u32> {
        let (store, mut uses) = (&self.store, vec![0; self.names.len()]);
        for (_, &concept) in self.equivalents.iter().chain(self.superclasses.iter()) {
            store.for_each_name(concept, &mut |name| uses[name.index()] += 1);
        }
        store.stored().filter_map(|concept| store.node(concept).role()).for_each(|role| uses[role.name().index()] += 1);
        uses
    }

    pub fn is_defined(&self, name: NameId) -> bool {
        self.definitions(name).next().is_some()
    }

    pub fn is_described(&self, name: NameId) -> bool {
        !self.is_defined(name) && self.superclasses.get(name).iter().any(|concept| concept.is_complex())
    }
}
