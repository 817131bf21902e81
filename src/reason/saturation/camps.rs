//! A quick proof that an equivalence empties no class.
//!
//! Call the members of disjointness axioms above a class its *camp*. In many ontologies a class has its camp from its
//! told superclasses alone: whatever else it is recognised as has the camp of its genus. Making two classes of one camp
//! equivalent then moves no class to another camp, however much more follows, and so no contradiction can arise.

use super::Saturation;
use super::facts::Fact;
use super::forest::ContextId;
use super::rules::{Part, Rule};
use crate::concept::{Concept, Id, Node, Numbered, Store, Uses, sorted};

pub(in crate::reason) struct Camps<'c> {
    saturation: &'c Saturation,
    /// Per context, the number of its camp. The root's is 0.
    numbers: Vec<usize>,
}

impl<'c> Camps<'c> {
    /// Nothing where recognising an expression can bring a class into another camp.
    pub fn new(saturation: &'c Saturation) -> Option<Self> {
        let (rules, forest) = (&saturation.rules, &saturation.forest);
        let (mut camps, mut numbers) = (Numbered::<Vec<Fact>>::default(), Vec::<usize>::with_capacity(forest.len()));
        for id in (0..forest.len()).map(ContextId::at) {
            let own = saturation.known.state(id).listed.iter().copied().filter(|fact| rules.is_disjoint[fact.index()]);
            numbers.push(match numbers.get(forest.get(id).base.index()) {
                Some(&inherited) if own.clone().next().is_none() => inherited,
                Some(&inherited) => camps.insert_full(sorted(own.chain(camps[inherited].iter().copied()))).0,
                None => camps.insert_full(sorted(own)).0,
            });
        }
        let camps = Self { saturation, numbers };
        let offered = rules.on_found.iter().filter_map(|(_, rule)| match rule {
            Rule::Offers(offer) => Some(offer.fact),
            _ => None,
        });
        let joined = (0..rules.join_count).filter_map(|join| rules.joins.get(Id::at(join)).last().copied());
        let mut recognised = offered.chain(joined).chain(rules.domains.iter().map(|entry| *entry.1));
        (saturation.is_whole && !rules.has_loops && recognised.all(|fact| camps.is_harmless(fact))).then_some(camps)
    }

    /// Nothing for a fact without a context, or an unsatisfiable one.
    fn of(&self, fact: Fact) -> Option<usize> {
        let context = self.saturation.forest.of(fact);
        let is_known = (context != ContextId::ROOT || fact == Fact::TOP) && !self.saturation.is_empty(fact);
        is_known.then(|| self.numbers[context.index()])
    }

    fn is_harmless(&self, fact: Fact) -> bool {
        let rules = &self.saturation.rules;
        let leads_on = rules.on_found.get(fact).iter().any(|rule| matches!(rule, Rule::Implies(_) | Rule::Claims(_)));
        if !leads_on {
            return fact != Fact::BOTTOM;
        }
        let Some(camp) = self.of(fact) else { return false };
        let is_genus = |part: &Part| matches!(*part, Part::Fact(genus) if self.of(genus) == Some(camp));
        camp == 0 || (rules.is_conjunction[fact.index()] && rules.on_told.get(fact).iter().any(is_genus))
    }

    /// Whether making the class equivalent to the value surely empties nothing. Merging properties never does here.
    pub fn agree(&self, store: &Store<'_>, class: Concept, value: Concept) -> bool {
        let camp = |concept| self.of(self.saturation.fact(concept)?);
        // What a restriction brings is known to be harmless, if its filler can have a member.
        let is_plain = |atom: &Concept| matches!(store.node(*atom), Node::Some(_, filler) if camp(filler).is_some());
        let Some(own) = camp(class) else { return false };
        let (named, restrictions): (Vec<Concept>, Vec<Concept>) =
            store.atoms(&value).iter().partition(|atom| atom.as_name().is_some());
        store.uses(value).within(Uses::EL)
            && restrictions.iter().all(is_plain)
            && named.iter().all(|&name| camp(name).is_some_and(|camp| camp == own || camp == 0))
            && (own == 0 || named.iter().any(|&name| camp(name) == Some(own)))
    }
}
