//! The logical axioms of a draft.

use smallvec::SmallVec;

use super::{Draft, Link, Place, unused};
use crate::concept::{Concept, NameId, Node, Parts, Role};
use crate::terminology::{Chain, Kind, iri};

const ANONYMOUS: &str = "the expression names an anonymous individual";

impl Draft {
    pub fn subclass(&mut self, lower: Concept, upper: Concept) {
        if let Some(name) = lower.as_name() {
            self.place(name, Place::Statement);
            let parent = upper.as_name().map(|parent| self.names.text(parent));
            if parent.and_then(|parent| parent.strip_prefix(iri::OBO_IN_OWL)) == Some("ObsoleteClass") {
                return self.mark(name, Kind::CLASS | Kind::DEPRECATED);
            }
        }
        self.axioms.push((lower, Link::SubClassOf, upper));
    }

    /// Each name among the operands gets each of the other expressions as a definition.
    pub fn equivalent(&mut self, operands: &[Concept]) {
        let mut names: SmallVec<[NameId; 4]> = operands.iter().filter_map(|operand| operand.as_name()).collect();
        let Some(&first) = names.first() else {
            return self.axioms.extend(operands.windows(2).map(|pair| (pair[0], Link::EquivalentTo, pair[1])));
        };
        self.place(first, Place::Statement);
        names.sort_by_key(|&name| self.names.text(name));
        for &name in &names {
            if name != names[0] {
                self.axioms.push((Concept::name(names[0]), Link::EquivalentTo, Concept::name(name)));
            }
            let definitions = operands.iter().filter(|operand| operand.as_name().is_none());
            self.axioms.extend(definitions.map(|&definition| (Concept::name(name), Link::EquivalentTo, definition)));
        }
    }

    /// A class that is disjoint with itself alone is empty. Other repeats count once, as in the OWL API.
    pub fn disjoint(&mut self, operands: &[Concept]) {
        match *operands {
            [Concept::TOP, Concept::TOP] => self.subclass(Concept::TOP, Concept::BOTTOM),
            [one, other] if one == other => self.disjoint.push(vec![one, Concept::TOP]),
            _ => self.disjoint.push(operands.to_vec()),
        }
    }

    pub fn disjoint_union(&mut self, class: Concept, operands: Parts) {
        self.disjoint.push(operands.to_vec());
        let union = self.store.list(Node::Or, operands);
        self.equivalent(&[class, union]);
    }

    /// An operand that is `None` holds an anonymous individual, which no other file or report can name.
    pub fn subclass_if_named(&mut self, lower: Option<Concept>, upper: Option<Concept>) {
        match (lower, upper) {
            (Some(lower), Some(upper)) => self.subclass(lower, upper),
            _ => self.names_an_anonymous(lower, Link::SubClassOf),
        }
    }

    pub fn equivalent_if_named(&mut self, operands: &[Option<Concept>]) {
        let whole: Parts = operands.iter().flatten().copied().collect();
        self.equivalent(&whole);
        if whole.len() < operands.len() {
            let names = whole.iter().filter_map(|operand| operand.as_name());
            let first = names.min_by_key(|&name| self.names.text(name));
            self.names_an_anonymous(first.map(Concept::name), Link::EquivalentTo);
        }
    }

    pub fn names_an_anonymous(&mut self, subject: Option<Concept>, link: Link) {
        let about = subject.and_then(Concept::as_name).map(|name| (name, link));
        self.cannot_read(self.known_line(), about, ANONYMOUS.into());
    }

    pub fn subproperty(&mut self, lower: Role, upper: Role) {
        self.place(lower.name(), Place::Statement);
        let local = self.names.text(upper.name()).strip_prefix(iri::OWL);
        if matches!(local, Some("topObjectProperty" | "topDataProperty")) {
            return;
        }
        if lower.is_inverse() == upper.is_inverse() {
            self.roles.below.push((lower.name(), upper.name()));
        } else {
            let step = Role::named(lower.name()).inverted_if(true);
            self.chains.push(Chain { steps: vec![step], implies: Role::named(upper.name()) });
        }
    }

    pub fn chain(&mut self, steps: Vec<Role>, implies: Role) {
        match steps[..] {
            [only] => self.subproperty(only, implies),
            _ => self.chains.push(Chain { steps, implies }),
        }
    }

    pub fn equivalent_properties(&mut self, one: Role, other: Role) {
        self.place(one.name(), Place::Statement);
        if one.is_inverse() == other.is_inverse() {
            self.roles.below.extend([(one.name(), other.name()), (other.name(), one.name())]);
        } else {
            self.roles.inverses.push((one.name(), other.name()));
        }
    }

    pub fn all_equivalent_properties(&mut self, mut roles: Vec<Role>) {
        roles.sort_by_key(|role| self.names.text(role.name()));
        roles.windows(2).for_each(|pair| self.equivalent_properties(pair[0], pair[1]));
    }

    /// Takes OWL's word for it, such as `Transitive`. False where the word is none of them.
    pub fn characteristic(&mut self, word: &str, role: Role) -> bool {
        let name = role.name();
        match word {
            "Transitive" => self.roles.transitive.push(name),
            "Symmetric" => self.roles.inverses.push((name, name)),
            "Reflexive" => self.reflexive.push(name),
            "Functional" | "InverseFunctional" | "Irreflexive" | "Asymmetric" => self.restrict(word, &[name]),
            _ => return false,
        }
        self.place(name, Place::Statement);
        true
    }

    pub fn disjoint_properties(&mut self, names: &[NameId]) {
        self.restrict("DisjointProperties", names);
    }

    /// Counts a property axiom that is not used.
    pub fn restrict(&mut self, axiom: &str, properties: &[NameId]) {
        self.skip_once(unused::OTHER_PROPERTY_AXIOMS, axiom, properties);
        self.restricted.extend(properties);
    }

    pub fn domain(&mut self, role: Role, class: Option<Concept>) {
        self.place(role.name(), Place::Statement);
        match class {
            Some(class) => self.domains.push((role, class)),
            None => self.skip(unused::ANONYMOUS_INDIVIDUALS),
        }
    }

    /// The range may be a data range, where the syntax does not tell.
    pub fn range(&mut self, role: Role, class: Option<Concept>) {
        self.place(role.name(), Place::Statement);
        match class {
            Some(class) => self.ranges.push((role, class)),
            None => self.skip(unused::ANONYMOUS_INDIVIDUALS),
        }
    }

    /// Which values a data property takes is not used, so any stand for them.
    pub fn data_range(&mut self, role: Role) {
        let any = self.name(&format!("{}Literal", iri::RDFS));
        self.range(role, Some(Concept::name(any)));
    }

    pub fn instance(&mut self, individual: Option<NameId>, class: Option<Concept>) {
        if let Some(individual) = individual {
            self.mark(individual, Kind::INDIVIDUAL);
            self.place(individual, Place::Statement);
        }
        match individual.zip(class) {
            Some((_, Concept::TOP)) => {}
            Some((individual, class)) => {
                let iri = class.as_name().map_or("", |class| self.names.text(class));
                // A slip for `rdfs:Datatype`, of which the OWL API makes a class.
                if iri.strip_prefix(iri::OWL) == Some("Datatype") {
                    return;
                }
                if iri.strip_prefix(iri::SKOS) == Some("Concept") {
                    self.mark(individual, Kind::SKOS_CONCEPT);
                }
                self.assertions.push((individual, class));
            }
            None if class == Some(Concept::TOP) => {}
            None => self.skip(unused::ANONYMOUS_INDIVIDUALS),
        }
    }

    fn named_individuals(&mut self, axiom: &str, individuals: &[Option<NameId>]) -> Vec<NameId> {
        let named: Vec<NameId> = individuals.iter().flatten().copied().collect();
        named.iter().for_each(|&name| self.mark(name, Kind::INDIVIDUAL));
        if named.len() < individuals.len() {
            // The OWL API writes such an axiom to RDF once for each of its members.
            self.skip_once(unused::ANONYMOUS_INDIVIDUALS, &format!("{axiom} {}", individuals.len()), &named);
        }
        named
    }

    pub fn same(&mut self, individuals: &[Option<NameId>]) {
        let mut named = self.named_individuals("same", individuals);
        named.sort_by_key(|&name| self.names.text(name));
        named.dedup();
        for pair in named.windows(2) {
            for (one, other) in [(pair[0], pair[1]), (pair[1], pair[0])] {
                let only = self.store.list(Node::OneOf, [Concept::name(other)]);
                self.assertions.push((one, only));
            }
        }
    }

    pub fn different(&mut self, individuals: &[Option<NameId>]) {
        let named = self.named_individuals("different", individuals);
        self.different.push(named);
    }
}
