//! The ways in which the search can go on from one task.

use super::{Search, Step, Task, of};
use crate::concept::{Concept, NameId, Node, Numbered, Premise, Reasoner, Role};
use crate::solve::{Goal, Variables};

const SOLVED: Step = Step::Decompose(Premise::None);

impl Search<'_> {
    pub(super) fn steps(&mut self, reasoner: &mut Reasoner<'_>, task: Task) -> Vec<Step> {
        match task {
            Task::Below(lower, need) => self.below(reasoner, lower, need),
            Task::BelowAnOperand(lower, union) => {
                let operands = reasoner.store.children(union);
                if operands.iter().any(|&upper| reasoner.subsumed(lower, upper)) {
                    return vec![SOLVED];
                }
                let possible = operands.into_iter().filter(|&upper| self.relaxed.below(reasoner, lower, upper));
                possible.map(|upper| Step::Decompose(Premise::Below(lower, upper))).collect()
            }
            Task::NotTop(name) if of(&self.atoms, name).next().is_some() => vec![SOLVED],
            Task::NotTop(name) => {
                let atoms = self.atoms_to_offer(reasoner, name).into_iter();
                atoms
                    .filter(|&atom| self.may_extend(reasoner, name, atom))
                    .map(|atom| Step::Extend(name, atom))
                    .collect()
            }
        }
    }

    /// ```text
    /// … ⊓ ∃r.C ⊑ ∃r.D                … ⊓ X ⊑ D               C ⊑ B, with A₁ ⊓ … ⊓ Aₙ ⊑ B
    /// ─────────────── decompose     ─────────── extend      ──────────────────────────── backchain
    ///      C ⊑ D                    add D to X                   C ⊑ A₁  …  C ⊑ Aₙ
    /// ```
    fn below(&mut self, reasoner: &mut Reasoner<'_>, lower: Concept, need: Concept) -> Vec<Step> {
        let variables: Vec<NameId> =
            reasoner.store.atoms(&lower).iter().filter_map(|atom| atom.as_variable()).collect();
        if variables.iter().any(|&name| self.atoms.contains(&(name, need))) || reasoner.subsumed(lower, need) {
            return vec![SOLVED];
        }
        let mut steps = Vec::new();
        if need.is_complex() && !(reasoner.store.is_ground(lower) && reasoner.store.is_ground(need)) {
            self.decompositions(reasoner, lower, need, &mut steps);
        }
        for &name in &variables {
            steps.extend(self.may_extend(reasoner, name, need).then_some(Step::Extend(name, need)));
        }
        if let (Some(name), false) = (need.as_name(), variables.is_empty()) {
            let tbox = reasoner.tbox;
            reasoner.spend(tbox.conjunctive().len() / 16);
            let derive = tbox.conjunctive().iter().enumerate().filter(|(_, axiom)| {
                tbox.classes.is_below(axiom.head, name) && !axiom.body.iter().any(|&b| tbox.classes.is_below(b, name))
            });
            steps.extend(derive.map(|(number, _)| Step::Backchain(lower, number)));
        }
        steps
    }

    fn decompositions(&mut self, reasoner: &mut Reasoner<'_>, lower: Concept, need: Concept, steps: &mut Vec<Step>) {
        let node = reasoner.store.node(need).map_role(|role| self.resolve(role));
        let mut fillers = Vec::new();
        let mut bindings = Vec::new();
        let candidates = reasoner.own_and_inherited(lower, node);
        reasoner.spend(candidates.len() / 4);
        for have in candidates {
            let Some(rule) = reasoner.rule(have, need) else { continue };
            let roles = rule.subrole.map(|(low, up)| (self.resolve(low), self.resolve(up)));
            match (roles, rule.premise) {
                (Some((low, up)), _) if !reasoner.tbox.is_subrole(low, up) => {
                    let unbound = low.is_variable() || up.is_variable();
                    if unbound && (matches!(node, Node::Only(..)) || self.relaxed.premise(reasoner, rule.premise)) {
                        self.bindings_for(reasoner, low, up, &mut bindings);
                    }
                }
                (Some((low, up)), Premise::Below(filler, _)) if matches!(node, Node::Only(..)) => {
                    let resolved = reasoner.only(up, filler);
                    fillers.extend(reasoner.fillers_for(resolved, low));
                }
                (_, premise) => {
                    steps.extend(self.relaxed.premise(reasoner, premise).then_some(Step::Decompose(premise)))
                }
            }
        }
        steps.extend(bindings.into_iter().map(|(name, role)| Step::Bind(name, role)));
        // All that is said of a property's values holds at once, so `only` leaves no choice.
        if let Node::Only(_, filler) = node {
            let premise = Premise::Below(reasoner.conjoin(fillers), filler);
            steps.extend(self.relaxed.premise(reasoner, premise).then_some(Step::Decompose(premise)));
        }
    }

    fn bindings_for(&self, reasoner: &Reasoner<'_>, lower: Role, upper: Role, bindings: &mut Vec<(NameId, Role)>) {
        let tbox = reasoner.tbox;
        let (variable, other) = if upper.is_variable() { (upper, lower) } else { (lower, upper) };
        let fits =
            |role: &Role| if variable == upper { tbox.is_subrole(lower, *role) } else { tbox.is_subrole(*role, upper) };
        let own = (self.wishes.proper).then(|| tbox.canonical_role(Role::named(variable.name())));
        for role in [other].into_iter().chain(self.known_roles.iter().copied().chain(own).filter(fits)) {
            let binding = (variable.name(), role.inverted_if(variable.is_inverse()));
            let same_kind = !self.wishes.proper || tbox.is_data(variable) == tbox.is_data(role);
            if same_kind && !(role.is_variable() && role.name() == variable.name()) && !bindings.contains(&binding) {
                bindings.push(binding);
            }
        }
    }

    /// An atom is added only if the variable's lower bounds may imply it, and no value comes to contain itself.
    fn may_extend(&mut self, reasoner: &mut Reasoner<'_>, name: NameId, atom: Concept) -> bool {
        let Self { relaxed, lower_bounds, .. } = self;
        !(self.wishes.proper && atom == Concept::BOTTOM)
            && of(lower_bounds, name).all(|lower| relaxed.below(reasoner, lower, atom))
            && !self.depends_on(reasoner, atom, name)
    }

    fn depends_on(&self, reasoner: &mut Reasoner<'_>, atom: Concept, name: NameId) -> bool {
        if reasoner.store.is_ground(atom) {
            return false;
        }
        let mut reached: Numbered<NameId> = Variables::of(&reasoner.store, [atom]).classes.into_iter().collect();
        let mut next = 0;
        while let Some(&variable) = reached.get_index(next) {
            reached.extend(Variables::of(&reasoner.store, of(&self.atoms, variable)).classes);
            next += 1;
        }
        reasoner.spend(reached.len());
        reached.contains(&name)
    }

    /// What a variable could be, where the goals ask nothing of it. Any value but `Thing` implies one of these.
    fn atoms_to_offer(&self, reasoner: &mut Reasoner<'_>, name: NameId) -> Numbered<Concept> {
        let bounds: Vec<Concept> = of(&self.lower_bounds, name).collect();
        let mut atoms: Numbered<Concept> = bounds.iter().flat_map(|&bound| reasoner.store.conjuncts(bound)).collect();
        if !bounds.iter().any(|&bound| reasoner.store.is_ground(bound)) {
            atoms.extend(reasoner.store.subconcepts(Goal::sides(self.goals)));
        }
        let names = reasoner.store.and(atoms.iter().copied().filter(|atom| atom.as_name().is_some()));
        atoms.extend(reasoner.tbox.classes.ancestors(reasoner.saturated_names(names)).into_iter().map(Concept::name));
        for index in 0..atoms.len() {
            if let Node::Some(role, _) = reasoner.store.node(atoms[index]) {
                atoms.insert(reasoner.store.make(Node::Some(role, Concept::TOP)));
            }
        }
        reasoner.spend(atoms.len());
        // A value holds no data range, which cannot stand for a class, and no name that is itself being replaced.
        let ranges =
            reasoner.store.subconcepts(Goal::sides(self.goals)).into_iter().map(|part| reasoner.store.node(part));
        let ranges = ranges.filter(|node| node.role().is_some_and(|role| reasoner.tbox.is_data(role)));
        let ranges = reasoner.store.subconcepts(ranges.filter_map(Node::filler));
        atoms.retain(|atom| match reasoner.store.node(*atom) {
            Node::Top | Node::Bottom | Node::And | Node::Variable(_) => false,
            Node::Name(name) if self.variables.contains(&name) => false,
            _ => !ranges.contains(atom),
        });
        atoms
    }
}
