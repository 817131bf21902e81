//! One finding, in plain strings. Its fields are those of the JSON report.

use serde::Serialize;

use crate::concept::mix;

/// What a finding claims, strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FindingKind {
    /// The ontology entails that the two are equivalent, and no axiom between their names says so.
    Equivalent,
    /// The descriptions are equivalent, but a primitive class may mean more than its axioms say.
    SameDescription,
    /// They become equivalent when names are replaced by other names.
    Renaming,
    /// They become equivalent when a name is replaced by an expression.
    Expansion,
    /// Their names or texts agree, or nearly so. Nothing is claimed of the logic.
    Lexical,
}

impl FindingKind {
    pub(crate) const ALL: [Self; 5] =
        [Self::Equivalent, Self::SameDescription, Self::Renaming, Self::Expansion, Self::Lexical];

    pub(crate) fn word(self) -> &'static str {
        ["equivalent", "same-description", "renaming", "expansion", "lexical"][self as usize]
    }
}

/// What a curator would do about a finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Action {
    /// Two terms mean the same.
    Merge,
    /// A text, synonym or definition is wrong.
    Mend,
    /// Another ontology has the term.
    Reuse,
}

impl Action {
    pub(crate) fn word(self) -> &'static str {
        ["merge", "mend", "reuse"][self as usize]
    }
}

/// What a logical claim is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FindingBasis {
    /// The two definitions.
    Definition,
    /// The superclasses of a primitive class, and the definition or superclasses of the other.
    Description,
    /// The two are equivalent, though not by their definitions alone.
    Axioms,
    /// Nothing, for a lexical finding.
    None,
}

impl FindingBasis {
    pub(crate) fn word(self) -> &'static str {
        ["definition", "description", "axioms", "none"][self as usize]
    }
}

/// A fact about a pair that needs no judgement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Check {
    /// The ontology entails that the two are equivalent.
    Equivalent,
    /// The labels are the same but for case and spacing.
    SameLabel,
    /// The label of one is an exact synonym of the other.
    LabelIsSynonym,
    /// They share an exact synonym.
    SharedSynonym,
    /// They have the same text definition.
    SameTextDefinition,
    /// They share a value that otherwise identifies one thing.
    SameIdentifier,
    /// They are equivalent under the variables that were designated.
    Unifies,
}

impl Check {
    pub(crate) const ALL: [Self; 7] = [
        Self::Equivalent,
        Self::SameLabel,
        Self::LabelIsSynonym,
        Self::SharedSynonym,
        Self::SameTextDefinition,
        Self::SameIdentifier,
        Self::Unifies,
    ];

    /// Whether a pair that meets it is in the default report whatever its score: it is a fault, or was asked for.
    pub(crate) fn is_always_shown(self) -> bool {
        matches!(self, Self::Equivalent | Self::Unifies)
    }

    pub(crate) fn word(self) -> &'static str {
        [
            "equivalent",
            "same-label",
            "label-is-synonym",
            "shared-synonym",
            "same-text-definition",
            "same-identifier",
            "unifies",
        ][self as usize]
    }
}

/// From this score on, a finding is likely to deserve a curator's look.
pub(crate) const WORTH_A_LOOK: f64 = 0.25;

/// How many families a short report shows.
pub(crate) const FIRST_SCREEN: usize = 20;

/// What the two sides of a finding are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Entity {
    /// Classes.
    Class,
    /// Object, data or annotation properties.
    Property,
    /// Named individuals or SKOS concepts.
    Individual,
}

impl Entity {
    pub(crate) fn word(self) -> &'static str {
        ["class", "property", "individual"][self as usize]
    }
}

/// How a finding stands to the baseline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// The ontology has changed in a way that bears on it, or there is no baseline.
    New,
    /// It stood at the time of the baseline.
    Known,
}

impl Status {
    pub(crate) fn word(self) -> &'static str {
        ["new", "known"][self as usize]
    }
}

/// Findings that turn on one question, and can be decided at once.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Family {
    pub id: String,
    pub text: String,
    /// That of its best finding.
    pub action: Action,
    /// The ids of its findings, best first.
    pub findings: Vec<String>,
}

/// A class that can have no member.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Unsatisfiable {
    pub class: String,
    pub label: String,
    /// The IRIs of the root causes that it depends on. A root cause has none.
    pub because_of: Vec<String>,
    /// Whether an edit since the baseline has made it unsatisfiable.
    #[serde(skip)]
    pub is_new: bool,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Replacement {
    pub id: String,
    pub name: String,
    pub label: String,
    pub entity: &'static str,
    pub value: String,
    pub text: String,
    /// The replaced name as Manchester syntax writes it.
    #[serde(skip)]
    pub written: String,
    /// The equivalence that accepting it asserts, in functional syntax.
    #[serde(skip)]
    pub axiom: String,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Finding {
    pub id: String,
    pub score: f64,
    pub action: Action,
    pub kind: FindingKind,
    pub basis: FindingBasis,
    pub status: Status,
    pub entity: Entity,
    pub checks: Vec<Check>,
    pub class_a: String,
    pub class_b: String,
    pub label_a: String,
    pub label_b: String,
    pub expression_a: String,
    pub expression_b: String,
    pub definition_a: String,
    pub definition_b: String,
    pub substitution: Vec<Replacement>,
    pub evidence: Vec<String>,
    /// The IRIs of the classes that accepting it would make unsatisfiable.
    pub empties: Vec<String>,
    #[serde(skip)]
    pub sides: [Side; 2],
}

/// What the reports for people say of one class besides.
#[derive(Clone, Debug)]
pub(crate) struct Side {
    pub curie: String,
    pub is_defined: bool,
}

/// One replacement, with what speaks for it.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Renaming {
    #[serde(flatten)]
    pub replacement: Replacement,
    /// Where the value is a name.
    pub value_iri: Option<String>,
    pub score: f64,
    pub kind: FindingKind,
    /// Whether it is a row of `renamings.csv`.
    pub in_sheet: bool,
    /// How many pairs it brings together, wholly or in part, beyond the limit too.
    pub pairs: usize,
    /// The ids of the reported findings whose substitution has it.
    pub findings: Vec<String>,
    /// The labels of some of its pairs.
    pub examples: Vec<String>,
    pub evidence: Vec<String>,
    /// The IRIs of the classes that accepting it would make unsatisfiable.
    pub empties: Vec<String>,
}

/// A letter and 16 hexadecimal digits, for two texts in either order.
///
/// Stored decisions and baselines hold these, so the function must never change. The letter keeps a spreadsheet
/// from reading an id as a number.
pub(crate) fn stable_id(letter: char, one: &str, other: &str) -> String {
    let absorb =
        |hash: u64, text: &str| text.bytes().fold(mix(hash, text.len() as u64), |hash, byte| mix(hash, byte.into()));
    format!("{letter}{:016x}", absorb(absorb(0, one.min(other)), one.max(other)))
}

pub(crate) fn pair_id(class_a: &str, class_b: &str) -> String {
    stable_id('p', class_a, class_b)
}

/// Takes both sides in functional syntax. A renaming has the same id in either direction.
pub(crate) fn replacement_id(name: &str, value: &str) -> String {
    stable_id('r', name, value)
}
