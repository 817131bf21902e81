//! Turns inclusions into rules that fire only where they must.
//!
//! Each formula has a *term*, which implies it. Many also have a *trigger*, an atom that the rules give to whatever
//! meets the formula. An inclusion `C ⊑ D` says that nothing meets all conjuncts of `C ⊓ ¬D`. The triggers of those
//! conjuncts become the premises of a rule, and only the rest becomes a disjunction. This is the partial absorption of
//! Steigmiller, Glimm and Liebig, "Optimised Absorption for Expressive Description Logics".
//!
//! ```text
//!   formula       its trigger t is given by         exact if
//!   A, {a}, Self  the term itself                   always
//!   C ⊓ D         t(C) ⊓ t(D) → t                   both are
//!   C ⊔ D         t(C) → t,  t(D) → t               both are
//!   ≥n R.C        t(C) → ∀R⁻.t                      n = 1 and C is
//! ```
//!
//! An *exact* trigger implies its formula too, which then needs no disjunct. Both directions of a definition are
//! inclusions, so in a finished graph a class has just the nodes that it labels.

use super::automata::{Automata, State};
use super::formula::{Formula, Formulas, Shape};
use super::role_box::RoleBox;
use super::rules::{Bound, Join, Kind, Rules, Term};
use super::translate::{Inclusion, Translation};
use crate::concept::{Concept, Id, Lists, Map, NameId, Set, Store, sorted};
use crate::reason::axiom::Axiom;
use crate::reason::effort::NotReasoned;
use crate::reason::roles::RoleId;
use crate::terminology::Terminology;

const COUNTED_CHAINS: &str = "transitive or chained properties in a place where OWL 2 DL forbids them";
const IRREGULAR: &str = "properties whose chains are circular or too many";

pub(in crate::reason) struct Compiled {
    pub rules: Rules,
    /// Per expression that was asked about, a term that implies it and one that implies its complement.
    pub asked: Vec<[Term; 2]>,
    /// Where this has an entry, a model of the rules need not be one of the axioms.
    pub not_reasoned: NotReasoned,
}

pub(in crate::reason) fn compile(
    terminology: &Terminology,
    store: &Store<'_>,
    axioms: &[Axiom<'_>],
    asked: &[Concept],
) -> Compiled {
    let mut translation = Translation::new(terminology, store, axioms);
    let asked: Vec<Formula> = asked.iter().map(|&concept| translation.class(concept)).collect();
    let edge_roles = translation.edge_roles(&asked);
    let Translation { formulas, mut roles, inclusions, different, mut not_reasoned, .. } = translation;
    roles.finish();

    let mut absorber = Absorber::new(formulas, &roles, Automata::new(&roles, &edge_roles));
    inclusions.iter().for_each(|&inclusion| absorber.include(inclusion));
    let asked = asked.iter().map(|&formula| [absorber.term(formula), absorber.term(!formula)]).collect();
    let different =
        different.iter().map(|group| group.iter().map(|&member| absorber.individual(member)).collect()).collect();

    let Absorber { automata, mut need_simple, parts, .. } = absorber;
    need_simple.extend(roles.in_disjoint_pairs());
    let counted =
        sorted(need_simple.iter().filter(|&&role| roles.is_composite(role)).map(|&role| role.min(roles.inverse(role))));
    let counts = [(COUNTED_CHAINS, counted.len()), (IRREGULAR, automata.cut_short.len())];
    not_reasoned.extend(counts.into_iter().filter(|count| count.1 > 0));
    Compiled { rules: parts.into_rules(roles, different), asked, not_reasoned }
}

/// The rules while they grow.
#[derive(Default)]
struct Parts {
    kinds: Vec<Kind>,
    implied: Vec<(Term, Term)>,
    joins: Vec<(Term, Join)>,
    universal: Vec<Term>,
    at_end: Vec<(RoleId, Term)>,
    states: Vec<State>,
    rows: Vec<Term>,
    individuals: Vec<Term>,
}

impl Parts {
    fn make(&mut self, kind: Kind) -> Term {
        self.kinds.push(kind);
        Term::at(self.kinds.len() - 1)
    }

    fn into_rules(self, roles: RoleBox, different: Vec<Vec<usize>>) -> Rules {
        let Self { kinds, implied, joins, universal, at_end, states, rows, individuals } = self;
        let (mut is_counted, mut loops, mut classes) =
            (vec![false; kinds.len()], Vec::new(), Map::<NameId, _>::default());
        for (place, kind) in kinds.iter().enumerate() {
            match *kind {
                Kind::AtMost(bound) => is_counted[bound.filler.index()] = true,
                Kind::Loop(role) => loops.push((role, Term::at(place))),
                Kind::Class(name) => _ = classes.insert(name, Term::at(place)),
                _ => {}
            }
        }
        let (implied, joins, at_end) = (Lists::new(implied), Lists::new(joins), Lists::new(at_end));
        Rules {
            kinds,
            implied,
            joins,
            is_counted,
            universal,
            at_end,
            states,
            rows,
            loops,
            individuals,
            different,
            roles,
            classes,
        }
    }
}

#[derive(Clone, Copy)]
struct Trigger {
    /// `Term::TOP` if nothing short of a disjunction tells the formula.
    term: Term,
    is_exact: bool,
}

struct Absorber<'a> {
    formulas: Formulas,
    roles: &'a RoleBox,
    automata: Automata<'a>,
    parts: Parts,
    terms: Map<Formula, Term>,
    triggers: Map<Formula, Term>,
    exact: Map<Formula, bool>,
    pairs: Map<[Term; 2], Term>,
    /// The trigger of `∃R.t`.
    links: Map<(RoleId, Term), Term>,
    /// Per role, the place of its automaton among the states.
    first_states: Map<RoleId, usize>,
    /// The roles whose links are counted or ruled out, which only works for single edges.
    need_simple: Set<RoleId>,
}

impl<'a> Absorber<'a> {
    fn new(formulas: Formulas, roles: &'a RoleBox, automata: Automata<'a>) -> Self {
        let (terms, triggers, exact, pairs, links, first_states, need_simple) = Default::default();
        let parts = Parts { kinds: vec![Kind::Atom], ..Parts::default() };
        Self { formulas, roles, automata, parts, terms, triggers, exact, pairs, links, first_states, need_simple }
    }

    fn include(&mut self, Inclusion { lower, upper }: Inclusion) {
        let (cases, demands) = (self.formulas.conjuncts(!lower), self.formulas.conjuncts(upper));
        if cases.len() != 1 {
            return cases.iter().for_each(|&case| self.include(Inclusion { lower: !case, upper }));
        }
        if !self.is_exact(lower) {
            return self.forbid(lower, !upper);
        }
        for upper in demands {
            // A disjoint class is best a premise. As a conclusion it would be in the label of every subclass.
            if upper.is_negated() && matches!(self.formulas.shape(upper), Shape::Class(_) | Shape::And(_)) {
                self.forbid(lower, !upper);
            } else {
                let (premise, conclusion) = (self.trigger(lower).term, self.term(upper));
                self.rule(vec![premise], conclusion);
            }
        }
    }

    fn forbid(&mut self, one: Formula, other: Formula) {
        let both = self.formulas.and([one, other]);
        if both != Formula::BOTTOM {
            let (premises, conclusion) = self.against(both);
            self.rule(premises, conclusion);
        }
    }

    /// A rule whose premises whatever meets the formula has, and whose conclusion then refutes it.
    fn against(&mut self, formula: Formula) -> (Vec<Term>, Term) {
        let (mut premises, mut disjuncts) = (Vec::new(), Vec::new());
        for conjunct in self.formulas.conjuncts(formula) {
            let trigger = self.trigger(conjunct);
            premises.extend(Some(trigger.term).filter(|&term| term != Term::TOP));
            if !trigger.is_exact {
                disjuncts.push(self.term(!conjunct));
            }
        }
        let is_everywhere = premises.is_empty();
        (premises, self.or(disjuncts, is_everywhere))
    }

    fn or(&mut self, mut disjuncts: Vec<Term>, is_everywhere: bool) -> Term {
        // What asks least of a model is tried first. A child outside a class asks less than a class does, unless that
        // child has the same choice again.
        let kinds = &self.parts.kinds;
        disjuncts.sort_by_key(|&term| match kinds[term.index()] {
            _ if term.is_negated() => 0,
            Kind::Along { .. } | Kind::AtMost(_) | Kind::Values(_) => 1,
            Kind::AtLeast(bound) if bound.filler.is_negated() && !is_everywhere => 2,
            Kind::Atom | Kind::Class(_) | Kind::And(_) | Kind::Or(_) => 3,
            Kind::AtLeast(_) | Kind::Loop(_) | Kind::Nominal(_) => 4,
        });
        match disjuncts[..] {
            _ if disjuncts.contains(&Term::TOP) => Term::TOP,
            [] => Term::BOTTOM,
            [only] => only,
            _ => self.parts.make(Kind::Or(disjuncts.into())),
        }
    }

    fn rule(&mut self, premises: Vec<Term>, conclusion: Term) {
        if conclusion == Term::TOP {
            return;
        }
        match &sorted(premises.into_iter().filter(|&premise| premise != Term::TOP))[..] {
            [] => self.parts.universal.push(conclusion),
            &[only] => self.parts.implied.push((only, conclusion)),
            [others @ .., last] => {
                let others = self.all_of(others);
                self.join([others, *last], conclusion);
            }
        }
    }

    fn join(&mut self, [one, other]: [Term; 2], conclusion: Term) {
        self.parts.joins.push((one, Join { partner: other, conclusion }));
        self.parts.joins.push((other, Join { partner: one, conclusion }));
    }

    /// An atom that whatever has all these triggers gets.
    fn all_of(&mut self, triggers: &[Term]) -> Term {
        let both = |all: Term, next: Term| {
            if all == next {
                return all;
            }
            self.pairs.get(&[all, next]).copied().unwrap_or_else(|| {
                let both = self.parts.make(Kind::Atom);
                self.join([all, next], both);
                self.pairs.insert([all, next], both);
                both
            })
        };
        triggers.iter().copied().filter(|&trigger| trigger != Term::TOP).reduce(both).unwrap_or(Term::TOP)
    }

    fn is_exact(&mut self, formula: Formula) -> bool {
        match (self.formulas.shape(formula), formula.is_negated()) {
            (Shape::Top | Shape::Class(_) | Shape::Fresh(_) | Shape::Individual(_) | Shape::Loop(_), false) => true,
            (&Shape::AtLeast(1, _, filler), false) => self.is_exact(filler),
            (Shape::And(_), _) if self.exact.contains_key(&formula) => self.exact[&formula],
            (Shape::And(parts), is_union) => {
                let is_exact = parts.clone().into_iter().all(|part| self.is_exact(if is_union { !part } else { part }));
                self.exact.insert(formula, is_exact);
                is_exact
            }
            _ => false,
        }
    }

    fn trigger(&mut self, formula: Formula) -> Trigger {
        let is_exact = self.is_exact(formula);
        if let Some(&term) = self.triggers.get(&formula) {
            return Trigger { term, is_exact };
        }
        let term = match (self.formulas.shape(formula).clone(), formula.is_negated()) {
            (Shape::Class(_) | Shape::Fresh(_) | Shape::Individual(_), false) => self.term(formula),
            (Shape::Loop(role), false) => {
                self.need_simple.insert(role);
                self.term(formula)
            }
            (Shape::And(parts), false) => {
                let triggers = sorted(parts.iter().map(|&part| self.trigger(part).term));
                self.all_of(&triggers)
            }
            (Shape::And(parts), true) => {
                let cases: Vec<Term> = parts.iter().map(|&part| self.trigger(!part).term).collect();
                let any = if cases.contains(&Term::TOP) { Term::TOP } else { self.parts.make(Kind::Atom) };
                cases.into_iter().for_each(|case| self.rule(vec![case], any));
                any
            }
            (Shape::AtLeast(_, role, filler), false) => {
                let filler = self.trigger(filler).term;
                self.link_trigger(role, filler)
            }
            _ => Term::TOP,
        };
        self.triggers.insert(formula, term);
        Trigger { term, is_exact }
    }

    fn link_trigger(&mut self, role: RoleId, filler: Term) -> Term {
        if let Some(&known) = self.links.get(&(role, filler)) {
            return known;
        }
        let trigger = self.parts.make(Kind::Atom);
        self.links.insert((role, filler), trigger);
        let back = self.only(self.roles.inverse(role), trigger);
        match self.parts.kinds[back.index()] {
            // Everything has the `∀`, so it need be in no label: each edge takes its first step.
            Kind::Along { state, row } if filler == Term::TOP => {
                let Parts { states, rows, at_end, .. } = &mut self.parts;
                at_end.extend(
                    states[state as usize].moves.iter().map(|&(edge, next)| (edge, rows[(row + next) as usize])),
                );
            }
            _ => self.rule(vec![filler], back),
        }
        trigger
    }

    /// `∀role.target`, as a term for each state of the role's automaton.
    fn only(&mut self, role: RoleId, target: Term) -> Term {
        let automaton = self.automata.of(role);
        if target == Term::TOP || automaton[0].is_dead_end() {
            return Term::TOP;
        }
        let states = &mut self.parts.states;
        let first = *self.first_states.entry(role).or_insert_with(|| {
            states.extend_from_slice(&automaton);
            states.len() - automaton.len()
        });
        let row = self.parts.rows.len();
        for (place, state) in automaton.iter().enumerate() {
            let mut term = target;
            if !state.is_dead_end() {
                term = self.parts.make(Kind::Along { state: (first + place) as u32, row: row as u32 });
                self.parts.implied.extend(state.accepts.then_some((term, target)));
            }
            self.parts.rows.push(term);
        }
        self.parts.rows[row]
    }

    /// `≤ count role.filler`. Where no trigger tells which neighbours count, each must decide: the *choose* rule.
    fn at_most(&mut self, count: u64, role: RoleId, filler: Formula) -> Term {
        self.need_simple.insert(role);
        let trigger = self.trigger(filler);
        if trigger.is_exact {
            return self.parts.make(Kind::AtMost(Bound { count, role, filler: trigger.term }));
        }
        let [counted, other] = [filler, !filler].map(|side| self.term(side));
        let choice = self.or(vec![other, counted], false);
        let choice = self.provided(vec![trigger.term], choice);
        let both = [self.only(role, choice), self.parts.make(Kind::AtMost(Bound { count, role, filler: counted }))];
        self.parts.make(Kind::And(both.into()))
    }

    /// A term that gives the conclusion to whatever has the premises too.
    fn provided(&mut self, mut premises: Vec<Term>, conclusion: Term) -> Term {
        if conclusion == Term::TOP || premises.iter().all(|&premise| premise == Term::TOP) {
            return conclusion;
        }
        let term = self.parts.make(Kind::Atom);
        premises.push(term);
        self.rule(premises, conclusion);
        term
    }

    fn individual(&mut self, formula: Formula) -> usize {
        let term = self.term(formula);
        let Kind::Nominal(place) = self.parts.kinds[term.index()] else {
            unreachable!("it is an individual's formula")
        };
        place
    }

    fn term(&mut self, formula: Formula) -> Term {
        if let Some(&known) = self.terms.get(&formula) {
            return known;
        }
        let term = match (self.formulas.shape(formula).clone(), formula.is_negated()) {
            (Shape::Values(_), _) => {
                self.parts.make(Kind::Values(self.formulas.as_values(formula).unwrap_or_default()))
            }
            (Shape::And(parts), false) => {
                let parts = parts.iter().map(|&part| self.term(part)).collect();
                self.parts.make(Kind::And(parts))
            }
            (Shape::And(_), true) => {
                let (premises, conclusion) = self.against(!formula);
                self.provided(premises, conclusion)
            }
            (Shape::AtLeast(count, role, filler), false) => {
                // More than one link of a chain may be asked for: edges of the role itself will do.
                let filler = self.term(filler);
                self.parts.make(Kind::AtLeast(Bound { count, role, filler }))
            }
            (Shape::AtLeast(1, role, filler), true) => {
                let target = self.term(!filler);
                self.only(role, target)
            }
            (Shape::AtLeast(count, role, filler), true) => self.at_most(count - 1, role, filler),
            (shape, true) => {
                self.need_simple.extend(if let Shape::Loop(role) = shape { Some(role) } else { None });
                !self.term(!formula)
            }
            (Shape::Top, false) => Term::TOP,
            (Shape::Class(name), false) => self.parts.make(Kind::Class(name)),
            (Shape::Fresh(_) | Shape::Opaque(_), false) => self.parts.make(Kind::Atom),
            (Shape::Loop(role), false) => self.parts.make(Kind::Loop(role)),
            (Shape::Individual(_), false) => {
                let term = self.parts.make(Kind::Nominal(self.parts.individuals.len()));
                self.parts.individuals.push(term);
                term
            }
        };
        self.terms.insert(formula, term);
        term
    }
}
