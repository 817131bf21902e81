//! A consequence-based saturation, complete for what the ELK reasoner covers.
//!
//! Axioms become rules over numbered facts ([`compile`]). Each class and each filler gets a context ([`forest`]), and
//! the rules are applied to it ([`worker`]) until nothing that it reads has changed ([`rounds`]).
//!
//! What lies outside that fragment, such as `only`, is a fact that is equal to itself alone. That is sound.

mod camps;
mod chains;
mod compile;
mod facts;
mod forest;
mod known;
mod refine;
mod rounds;
mod rules;
mod taxonomy;
mod trial;
mod worker;

use std::sync::OnceLock;

pub(super) use self::camps::Camps;
use self::compile::Compiler;
use self::facts::{Fact, Facts};
use self::forest::{ContextId, Forest};
use self::known::Known;
use self::rounds::{Allowance, Rounds};
use self::rules::Rules;
pub(super) use self::trial::Trial;
use super::axiom::Axiom;
use crate::concept::{Concept, Id, Lists, Map, NameId, Observer, Store};

/// A saturation stops at these, which only a result that is itself quadratic reaches. Each has a part per fact.
const MOST_BYTES: usize = 1 << 30;
const MORE_BYTES_PER_FACT: usize = 512;
const MOST_STEPS: u64 = 4_000_000_000;
const MORE_STEPS_PER_FACT: u64 = 10_000;
/// Each worker has marks for all facts, so more of them would cost more memory than they save time.
const MOST_WORKERS: usize = 16;
/// With fewer contexts, one worker does it all.
const FEWEST_TO_SHARE: usize = 1_000;

/// What a saturation is to answer for.
#[derive(Clone, Copy, Default)]
pub(super) struct Questions<'q> {
    pub classes: &'q [NameId],
    /// Expressions that are classified like classes.
    pub expressions: &'q [Concept],
    /// Expressions of which only the subclasses matter.
    pub watched: &'q [Concept],
}

pub(super) struct Saturation {
    rules: Rules,
    forest: Forest,
    known: Known<'static>,
    of_class: Vec<Option<Fact>>,
    of_expression: Map<Concept, Fact>,
    /// Per fact, the classes that it stands for.
    classes: Lists<NameId, Fact>,
    individuals: Vec<Fact>,
    /// Per listed fact, the highest contexts that have it.
    holders: OnceLock<Lists<ContextId, Fact>>,
    /// False where a limit ended the work. What was found until then is true.
    pub is_whole: bool,
    /// The work that it took, which is the same in every run.
    pub steps: u64,
}

impl Saturation {
    pub fn new(store: &Store<'_>, axioms: &[Axiom<'_>], questions: Questions<'_>, observer: &dyn Observer) -> Self {
        observer.stage("indexing", None);
        let mut compiler = Compiler::new(Facts::new(store, axioms), axioms);
        let named: Vec<(Fact, NameId)> =
            questions.classes.iter().map(|&class| (compiler.list(Concept::name(class)), class)).collect();
        let mut of_expression: Map<Concept, Fact> =
            questions.expressions.iter().map(|&concept| (concept, compiler.list(concept))).collect();
        let classified: Vec<Fact> = named.iter().map(|entry| entry.0).chain(of_expression.values().copied()).collect();
        of_expression.extend(questions.watched.iter().map(|&concept| (concept, compiler.list(concept))));
        let individuals = std::mem::take(&mut compiler.individuals);
        let rules = compiler.finish();
        let mut forest = Forest::new(&rules, &classified, &individuals, &[]);
        let refinements = refine::refinements(&rules, &forest, &classified);
        if !refinements.is_empty() {
            forest = Forest::new(&rules, &classified, &individuals, &refinements);
        }

        observer.stage("saturation", Some(forest.len() as u64));
        let workers = if forest.len() < FEWEST_TO_SHARE { 1 } else { rayon::current_num_threads().min(MOST_WORKERS) };
        let mut rounds = Rounds::new(&rules, &forest, Known::new(forest.len()), workers);
        (0..forest.len()).for_each(|place| rounds.make_stale(ContextId::at(place)));
        let allowance = Allowance {
            steps: MOST_STEPS + MORE_STEPS_PER_FACT * rules.facts as u64,
            bytes: MOST_BYTES + MORE_BYTES_PER_FACT * rules.facts,
        };
        let is_whole = rounds.run(&[], allowance, observer);
        let Rounds { known, steps, .. } = rounds;

        let mut of_class = vec![None; questions.classes.iter().max().map_or(0, |last| last.index() + 1)];
        named.iter().for_each(|&(fact, class)| of_class[class.index()] = Some(fact));
        let classes = Lists::grouped(named.iter().copied());
        let holders = OnceLock::new();
        Self { rules, forest, known, of_class, of_expression, classes, individuals, holders, is_whole, steps }
    }

    fn fact(&self, concept: Concept) -> Option<Fact> {
        match concept {
            Concept::TOP => Some(Fact::TOP),
            _ => concept
                .as_name()
                .and_then(|class| *self.of_class.get(class.index())?)
                .or_else(|| self.of_expression.get(&concept).copied()),
        }
    }

    fn is_empty(&self, fact: Fact) -> bool {
        self.known.state(self.forest.of(fact)).totals.is_empty
    }

    fn holds(&self, context: ContextId, fact: Fact) -> bool {
        self.forest.upwards(context).any(|holder| self.known.state(holder).listed.contains(&fact))
    }

    /// Whether some class or expression may be unsatisfiable, with these axioms or with further equivalences.
    pub fn can_clash(&self) -> bool {
        self.rules.can_clash
    }

    pub fn is_inconsistent(&self) -> bool {
        self.individuals.iter().chain([&Fact::TOP]).any(|&fact| self.is_empty(fact))
    }

    /// Takes one of the questions' classes or expressions.
    pub fn is_unsatisfiable(&self, concept: Concept) -> bool {
        self.fact(concept).is_some_and(|fact| self.is_empty(fact))
    }

    /// Takes two of the questions' classes or expressions, or `Thing`.
    pub fn is_below(&self, lower: Concept, upper: Concept) -> bool {
        self.fact(lower).zip(self.fact(upper)).is_some_and(|(lower, upper)| {
            lower == upper || upper == Fact::TOP || self.is_empty(lower) || self.holds(self.forest.of(lower), upper)
        })
    }

    fn holders(&self) -> &Lists<ContextId, Fact> {
        self.holders.get_or_init(|| {
            let contexts = (0..self.forest.len()).map(ContextId::at);
            Lists::grouped(contexts.flat_map(|id| self.known.state(id).listed.iter().map(move |&fact| (fact, id))))
        })
    }

    fn classes_of(&self, context: ContextId) -> &[NameId] {
        self.classes.get(self.forest.get(context).fact)
    }

    /// Satisfiable classes below the expression. Every other one lies below one of these.
    pub fn highest_below(&self, upper: Concept) -> impl Iterator<Item = NameId> {
        let holders = self.fact(upper).map_or(&[][..], |fact| self.holders().get(fact));
        // `Thing` may have no name, and then the classes directly under it stand for it.
        let under_root = (1..self.forest.len()).map(ContextId::at).filter(|&id| self.forest.get(id).depth == 1);
        let under_root = holders.contains(&ContextId::ROOT).then_some(under_root).into_iter().flatten();
        holders.iter().copied().chain(under_root).flat_map(|id| self.classes_of(id).iter().copied())
    }
}
