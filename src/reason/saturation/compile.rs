//! Turns axioms into rules.

use super::chains::Chains;
use super::facts::{Fact, Facts, Operands, Shape};
use super::rules::{JoinId, Offer, Part, Rule, Rules};
use crate::concept::{Concept, Id, Lists, Map, Role, sorted};
use crate::reason::axiom::Axiom;
use crate::reason::roles::RoleId;

/// The sides of an axiom on which a fact stands, and whether the result lists it.
const LEFT: u8 = 1;
const RIGHT: u8 = 2;
const LISTED: u8 = 4;

pub(super) struct Compiler<'c> {
    pub facts: Facts<'c>,
    sides: Vec<u8>,
    /// The facts whose operands are still to be given their side.
    open: Vec<(Fact, u8)>,
    on_found: Vec<(Fact, Rule)>,
    on_told: Vec<(Fact, Part)>,
    /// Premises and conclusion.
    joins: Vec<(Operands, Fact)>,
    /// The existentials on left sides: role, filler, and the whole.
    asked: Vec<(RoleId, Fact, Fact)>,
    told_ranges: Map<RoleId, Vec<Fact>>,
    ranges: Map<RoleId, Fact>,
    looping: Vec<RoleId>,
    /// Those that something is asserted of.
    pub individuals: Vec<Fact>,
    can_clash: bool,
}

impl<'c> Compiler<'c> {
    pub fn new(facts: Facts<'c>, axioms: &[Axiom<'_>]) -> Self {
        let mut compiler = Self {
            facts,
            sides: Vec::new(),
            open: Vec::new(),
            on_found: Vec::new(),
            on_told: Vec::new(),
            joins: Vec::new(),
            asked: Vec::new(),
            told_ranges: Map::default(),
            ranges: Map::default(),
            looping: Vec::new(),
            individuals: Vec::new(),
            can_clash: false,
        };
        axioms.iter().for_each(|&axiom| compiler.add(axiom));
        compiler
    }

    /// Has the saturation recognise the expression, and list it wherever it holds.
    pub fn list(&mut self, concept: Concept) -> Fact {
        let fact = self.facts.of(concept);
        self.place(fact, LEFT);
        self.place(fact, RIGHT);
        self.place(fact, LISTED);
        fact
    }

    fn add(&mut self, axiom: Axiom<'_>) {
        match axiom {
            Axiom::Subclass(lower, upper) => {
                let (lower, upper) = (self.facts.of(lower), self.facts.of(upper));
                self.implies(lower, upper);
            }
            Axiom::Equivalent(name, other) => {
                let (one, other) = (self.facts.of_name(name), self.facts.of(other));
                self.implies(one, other);
                self.implies(other, one);
            }
            Axiom::Disjoint(group) => {
                let members: Vec<Fact> = group.iter().map(|&member| self.facts.of(member)).collect();
                self.disjoint(&members);
            }
            Axiom::Different(group) => {
                let members: Vec<Fact> = group.iter().map(|&one| self.facts.make(Shape::Individual(one))).collect();
                self.disjoint(&members);
            }
            Axiom::Reflexive(name) => {
                let looping = self.facts.has_self(Role::named(name));
                self.implies(Fact::TOP, looping);
            }
            Axiom::Domain(role, class) => self.domain(role, class),
            Axiom::Range(role, class) => self.domain(role.inverted_if(true), class),
            Axiom::Assertion(individual, class) => {
                let (individual, class) = (self.facts.make(Shape::Individual(individual)), self.facts.of(class));
                self.individuals.push(individual);
                self.implies(individual, class);
            }
            // The order of the roles has their axioms, and the rest lie beyond the saturation.
            _ => {}
        }
    }

    fn implies(&mut self, lower: Fact, upper: Fact) {
        self.place(lower, LEFT);
        self.place(upper, RIGHT);
        if lower != upper && upper != Fact::TOP {
            self.on_found.push((lower, Rule::Implies(upper)));
        }
    }

    /// Two members that are one fact claim the group twice, and so are empty.
    fn disjoint(&mut self, members: &[Fact]) {
        let group = self.facts.atom();
        for &member in members {
            self.place(member, LEFT);
            self.place(member, LISTED);
            self.on_found.push((member, Rule::Claims(group)));
        }
        self.can_clash = true;
    }

    /// The domain of a property is the range of its inverse.
    fn domain(&mut self, role: Role, class: Concept) {
        let (linked, class) = (self.facts.some(role, Fact::TOP), self.facts.of(class));
        self.implies(linked, class);
        let inverse = self.facts.roles.number(role.inverted_if(true));
        self.told_ranges.entry(inverse).or_default().push(class);
    }

    fn range(&mut self, role: RoleId) -> Fact {
        if let Some(&known) = self.ranges.get(&role) {
            return known;
        }
        let told = self.facts.roles.above(role).iter().filter_map(|upper| self.told_ranges.get(upper));
        let told: Vec<Fact> = told.flatten().copied().collect();
        let range = self.facts.and(told);
        self.ranges.insert(role, range);
        range
    }

    fn place(&mut self, fact: Fact, side: u8) {
        if self.sides.len() <= fact.index() {
            self.sides.resize(self.facts.len(), 0);
        }
        if self.sides[fact.index()] & side == 0 {
            self.sides[fact.index()] |= side;
            self.open.push((fact, side));
        }
    }

    fn settle(&mut self) {
        while let Some((fact, side)) = self.open.pop() {
            match side {
                LEFT => self.put_together(fact),
                RIGHT => self.take_apart(fact),
                _ => self.on_found.push((fact, Rule::Listed)),
            }
        }
    }

    fn put_together(&mut self, fact: Fact) {
        match self.facts.shape(fact).clone() {
            Shape::And(operands) => {
                operands.iter().for_each(|&operand| self.place(operand, LEFT));
                self.joins.push((operands, fact));
            }
            Shape::Or(operands) => {
                for operand in operands {
                    self.place(operand, LEFT);
                    self.on_found.push((operand, Rule::Implies(fact)));
                }
            }
            Shape::Some(role, filler) => {
                self.place(filler, LEFT);
                self.asked.push((role, filler, fact));
            }
            _ => {}
        }
    }

    fn take_apart(&mut self, fact: Fact) {
        match self.facts.shape(fact).clone() {
            Shape::And(operands) => operands.iter().for_each(|&operand| self.part(fact, operand)),
            Shape::Min(_, some) => self.part(fact, some),
            Shape::Some(role, filler) => {
                let range = self.range(role);
                let filler = self.facts.and([filler, range]);
                self.place(filler, RIGHT);
                self.on_told.push((fact, Part::Link(role, filler)));
            }
            Shape::HasSelf(role) => {
                let range = self.range(role);
                self.part(fact, range);
                self.on_told.push((fact, Part::Loop(role)));
                self.looping.push(role);
            }
            Shape::Not(inner) => {
                self.place(inner, LEFT);
                self.joins.push((Operands::from_slice(&[fact, inner]), Fact::BOTTOM));
                self.can_clash = true;
            }
            _ => self.can_clash |= fact == Fact::BOTTOM,
        }
    }

    fn part(&mut self, whole: Fact, part: Fact) {
        self.place(part, RIGHT);
        self.on_told.push((whole, Part::Fact(part)));
    }

    /// Gives each role that may link an individual to itself a fact, which implies those of the roles above it.
    fn loops(&mut self) -> Vec<Option<Fact>> {
        let mut loops = vec![None; self.facts.roles.len()];
        while let Some(role) = self.looping.pop() {
            if loops[role.index()].is_some() {
                continue;
            }
            let fact = self.facts.make(Shape::HasSelf(role));
            loops[role.index()] = Some(fact);
            for upper in self.facts.roles.above(role).to_vec() {
                let wider = self.facts.make(Shape::HasSelf(upper));
                self.implies(fact, wider);
            }
            self.settle();
            let closed = self.facts.roles.compositions.iter();
            let closed = closed.filter(|one| loops[one.first.index()].is_some() && loops[one.second.index()].is_some());
            self.looping.extend(closed.map(|composition| composition.implies));
        }
        loops
    }

    pub fn finish(mut self) -> Rules {
        self.settle();
        let loops = self.loops();
        let count = self.facts.roles.len();
        let (mut asked, mut linked) = (vec![false; count], vec![false; count]);
        self.asked.iter().for_each(|entry| asked[entry.0.index()] = true);
        for (_, part) in &self.on_told {
            if let Part::Link(role, _) | Part::Loop(role) = part {
                linked[role.index()] = true;
            }
        }
        // A left side may ask for `r Self`, which a chain can give.
        (0..count).for_each(|role| asked[role] |= loops[role].is_some());
        let chains = Chains::new(&self.facts.roles, &asked, &linked);
        let (domains, offered) = self.existentials(&chains, &loops);
        let joins = self.index_joins();
        let facts = self.facts.len();
        let is_conjunction = (0..facts).map(|fact| matches!(self.facts.shape(Fact::at(fact)), Shape::And(_))).collect();
        let mut is_disjoint = vec![false; facts];
        for (fact, _) in self.on_found.iter().filter(|entry| matches!(entry.1, Rule::Claims(_))) {
            is_disjoint[fact.index()] = true;
        }
        let roles = self.facts.roles;
        let reads: Vec<bool> =
            roles.ids().map(|role| roles.is_below_marked(role, &offered) || chains.leads(role)).collect();
        let inherited = |role| roles.above(role).iter().flat_map(|&upper| domains.get(upper));
        let domains = Lists::from_sorted(roles.ids().flat_map(|role| inherited(role).map(move |&fact| (role, fact))));
        self.on_told.retain(|(_, part)| match *part {
            Part::Link(role, _) => {
                self.can_clash || reads[role.index()] || chains.follows(role) || !domains.get(role).is_empty()
            }
            _ => true,
        });
        Rules {
            facts,
            on_found: Lists::grouped(self.on_found.iter().copied()),
            on_told: Lists::grouped(self.on_told.iter().copied()),
            is_conjunction,
            is_disjoint,
            join_count: self.joins.len(),
            joins,
            roles,
            chains,
            domains,
            reads,
            has_loops: loops.iter().any(Option::is_some),
            loops,
            can_clash: self.can_clash,
        }
    }

    /// Adds the rules that put existentials together. Returns each role's `∃r.⊤`, and marks the roles of the others.
    fn existentials(&mut self, chains: &Chains, loops: &[Option<Fact>]) -> (Lists<Fact, RoleId>, Vec<bool>) {
        let roles = &self.facts.roles;
        let transitive_below: Lists<RoleId, RoleId> = Lists::new(
            chains.handed_on.iter().flat_map(|&low| roles.above(low).iter().map(move |&up| (up, low))).collect(),
        );
        let (mut domains, mut offered) = (Vec::new(), vec![false; roles.len()]);
        // The list grows by the `∃t.C` that are handed on.
        while let Some((role, filler, fact)) = self.asked.pop() {
            if filler == Fact::TOP {
                domains.push((role, fact));
                continue;
            }
            offered[role.index()] = true;
            self.on_found.push((filler, Rule::Offers(Offer { role, fact })));
            if let Some(looping) = loops[role.index()] {
                self.joins.push((sorted([looping, filler]).into(), fact));
            }
            for &transitive in transitive_below.get(role) {
                let further = self.facts.make(Shape::Some(transitive, filler));
                self.on_found.push((further, Rule::Offers(Offer { role: transitive, fact })));
                self.place(further, LEFT);
                self.settle();
            }
        }
        (Lists::new(domains), offered)
    }

    /// A join waits at its rarest premise, so that a genus with a million differentiae starts none of them.
    fn index_joins(&mut self) -> Lists<Fact, JoinId> {
        let mut uses = vec![0u32; self.facts.len()];
        self.joins.iter().flat_map(|join| &join.0).for_each(|premise| uses[premise.index()] += 1);
        for (number, (premises, _)) in self.joins.iter_mut().enumerate() {
            premises.sort_unstable_by_key(|&premise| (uses[premise.index()], premise));
            let next = premises.get(1).copied().unwrap_or(Fact::TOP);
            self.on_found.push((premises[0], Rule::Joins { next, join: JoinId::at(number) }));
        }
        Lists::from_sorted(self.joins.iter().enumerate().flat_map(|(number, (premises, conclusion))| {
            premises.iter().chain([conclusion]).map(move |&fact| (JoinId::at(number), fact))
        }))
    }
}
