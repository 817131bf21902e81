//! Hashes of what the ontology says about each name, by which a later run can tell what has changed.
//!
//! Baselines and decisions store them. They depend on IRIs and texts alone, not on files, syntax or order, and the way
//! of computing them must never change.

use rayon::prelude::*;

use crate::concept::{Concept, NameId, Node, Role, Set, mix};
use crate::terminology::{Terminology, TextKind};

pub(in crate::audit) fn of_text(text: &str) -> u64 {
    let word = |bytes: &[u8]| bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
    text.as_bytes().chunks(8).fold(text.len() as u64, |hash, bytes| mix(hash, word(bytes)))
}

/// Statements that reviewers have accepted. They are in the terminology, but the ontology does not say them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Assumed {
    statements: Set<u64>,
    /// The hashes of the IRIs that they are about.
    subjects: Set<u64>,
}

impl Assumed {
    /// Takes a terminology of those statements alone.
    pub fn new(assumptions: &Terminology) -> Self {
        let (hasher, mut assumed) = (Hasher::new(assumptions), Self::default());
        let mut add = |name: NameId, statement: u64| {
            assumed.statements.insert(statement);
            assumed.subjects.insert(hasher.name(name));
        };
        hasher.axioms(&mut add);
        for name in assumptions.names.ids() {
            hasher.annotations(name).for_each(|statement| add(name, statement));
        }
        assumed
    }
}

pub(crate) struct Fingerprints {
    iris: Vec<u64>,
    /// Per name, of its IRI and its axioms.
    logic: Vec<u64>,
    /// Per name, of those and its annotations.
    whole: Vec<u64>,
    /// Per name, of the texts that [`Self::whole`] leaves out, or 0: those under a learnt property or in another language.
    further_texts: Vec<u64>,
    /// Of all axioms, also those that are about no one name.
    pub(in crate::audit) all_logic: u64,
    assumed_subjects: Set<u64>,
}

impl Fingerprints {
    pub fn new(terminology: &Terminology, assumed: &Assumed) -> Self {
        let hasher = Hasher::new(terminology);
        let is_stated = |statement: &u64| !assumed.statements.contains(statement);
        let (mut logic, mut all_logic) = (hasher.names.clone(), hasher.other_axioms());
        hasher.axioms(&mut |name, statement| {
            if is_stated(&statement) {
                logic[name.index()] = logic[name.index()].wrapping_add(statement);
                all_logic = all_logic.wrapping_add(statement);
            }
        });
        let with_annotations = |(place, &logic): (usize, &u64)| {
            hasher.annotations(NameId(place as u32)).filter(is_stated).fold(logic, u64::wrapping_add)
        };
        let whole = logic.par_iter().enumerate().map(with_annotations).collect();
        let further_texts = terminology.names.ids().map(|name| hasher.further_texts(name)).collect();
        Self { iris: hasher.names, logic, whole, further_texts, all_logic, assumed_subjects: assumed.subjects.clone() }
    }

    pub(in crate::audit) fn iri(&self, name: NameId) -> u64 {
        self.iris[name.index()]
    }

    pub(in crate::audit) fn logic(&self, name: NameId) -> u64 {
        self.logic[name.index()]
    }

    pub(in crate::audit) fn whole(&self, name: NameId) -> u64 {
        self.whole[name.index()]
    }

    pub(in crate::audit) fn further_texts(&self, name: NameId) -> Option<u64> {
        Some(self.further_texts[name.index()]).filter(|&hash| hash != 0)
    }

    /// Whether an accepted decision adds an axiom about the name.
    pub(in crate::audit) fn is_assumed_of(&self, name: NameId) -> bool {
        self.assumed_subjects.contains(&self.iri(name))
    }

    /// The name's state, as `entities` in the JSON report has it.
    pub fn text(&self, name: NameId) -> String {
        format!("{:012x}", self.whole(name) >> 16)
    }
}

/// The `fingerprint` cell for two states, in either order. The letter keeps a spreadsheet from reading a number.
pub(crate) fn of_pair(one: &str, other: &str) -> String {
    format!("f{}{}", one.min(other), one.max(other))
}

struct Hasher<'t> {
    terminology: &'t Terminology,
    names: Vec<u64>,
    /// Per stored expression.
    expressions: Vec<u64>,
}

impl<'t> Hasher<'t> {
    fn new(terminology: &'t Terminology) -> Self {
        let names = (0..terminology.names.len() as u32).into_par_iter().map(|id| of_text(terminology.iri(NameId(id))));
        let (mut hasher, store) =
            (Self { terminology, names: names.collect(), expressions: Vec::new() }, &terminology.store);
        // An expression is stored after its parts.
        for concept in store.stored() {
            let node = store.node(concept);
            let value = if let Node::Value(_, value) = node { hasher.name(value) } else { 0 };
            let parts = node.filler().into_iter().chain(store.operands(concept).iter().copied());
            let inside = parts.fold(value, |sum, part| sum.wrapping_add(mix(1, hasher.concept(part))));
            let role = node.role().map_or(0, |role| hasher.role(role));
            hasher.expressions.push(mix(mix(node.constructor(), role), inside));
        }
        hasher
    }

    fn name(&self, name: NameId) -> u64 {
        self.names[name.index()]
    }

    fn role(&self, role: Role) -> u64 {
        self.name(role.name()) ^ u64::from(role.is_inverse())
    }

    fn concept(&self, concept: Concept) -> u64 {
        match concept.as_name() {
            Some(name) => self.name(name),
            None if concept.is_complex() => self.expressions[concept.place()],
            None => self.terminology.store.node(concept).constructor(),
        }
    }

    fn statement(&self, subject: NameId, verb: &str, object: u64) -> u64 {
        mix(mix(self.name(subject), of_text(verb)), object)
    }

    /// Visits each axiom that is about one name.
    fn axioms(&self, visit: &mut dyn FnMut(NameId, u64)) {
        let (terminology, roles) = (self.terminology, &self.terminology.roles);
        let mut say = |subject, verb, object| visit(subject, self.statement(subject, verb, object));
        terminology.equivalents.iter().for_each(|(class, &other)| say(class, "same", self.concept(other)));
        terminology.superclasses.iter().for_each(|(class, &above)| say(class, "below", self.concept(above)));
        terminology.assertions.iter().for_each(|&(member, class)| say(member, "type", self.concept(class)));
        terminology.broader.iter().for_each(|(concept, &above)| say(concept, "broader", self.name(above)));
        roles.below.iter().for_each(|&(property, above)| say(property, "implies", self.name(above)));
        for &(one, other) in &roles.inverses {
            say(one, "inverse", self.name(other));
            say(other, "inverse", self.name(one));
        }
        for (verb, names) in [("repeats", &roles.transitive), ("loops", &terminology.reflexive)] {
            crate::concept::sorted(names.iter().copied()).into_iter().for_each(|property| say(property, verb, 0));
        }
        for (verb, axioms) in [("domain", &terminology.domains), ("range", &terminology.ranges)] {
            axioms.iter().for_each(|&(role, class)| say(role.name(), verb, mix(self.role(role), self.concept(class))));
        }
        for chain in &terminology.chains {
            let steps = chain.steps.iter().fold(self.role(chain.implies), |hash, &step| mix(hash, self.role(step)));
            say(chain.implies.name(), "chain", steps);
        }
    }

    /// General axioms and disjointness.
    fn other_axioms(&self) -> u64 {
        let general =
            self.terminology.general.iter().map(|&(lower, upper)| mix(self.concept(lower), self.concept(upper)));
        let disjoint = (self.terminology.disjoint_groups.iter())
            .map(|group| mix(2, group.iter().map(|&member| self.concept(member)).fold(0, u64::wrapping_add)));
        general.chain(disjoint).fold(0, u64::wrapping_add)
    }

    fn further_texts(&self, name: NameId) -> u64 {
        let texts = &self.terminology.texts;
        let translations = texts.translations.get(name).iter().map(|note| note.text(&texts.buffer));
        let all = texts.learnt(name, true).map(|text| text.1).chain(translations);
        all.map(|text| self.statement(name, "further", of_text(text))).fold(0, u64::wrapping_add)
    }

    fn annotations(&self, name: NameId) -> impl Iterator<Item = u64> {
        let texts = self.terminology.texts.learnt(name, false).filter_map(move |(kind, text)| {
            let verb = match kind {
                TextKind::Label | TextKind::Hint => "label",
                TextKind::ExactSynonym => "exact",
                TextKind::RelatedSynonym => "related",
                TextKind::ScopedSynonym => "scoped",
                TextKind::Definition => "text",
                TextKind::CrossReference => "xref",
                TextKind::Unqualified => return None,
            };
            Some(self.statement(name, verb, of_text(text)))
        });
        let values = self.terminology.values(name);
        texts.chain(
            values.map(move |(property, text)| self.statement(name, "value", mix(self.name(property), of_text(text)))),
        )
    }
}
