//! Applies the rules to one context after another.
//!
//! A worker holds the facts of one path through the forest, as marks in an array. Going down to a context adds its
//! facts, and going back up takes them off. So a test for a fact is one look, and what a base has is worked out once
//! for all the contexts under it.

use std::ops::Range;

use super::facts::Fact;
use super::forest::{ContextId, Forest};
use super::known::{Known, Link, State, Totals};
use super::rules::{JoinId, Offer, Part, Rule, Rules};
use crate::concept::{Id, Set};
use crate::reason::roles::RoleId;

/// The marks of a fact: it holds; an axiom gave it; some join waits for it.
const FOUND: u8 = 1;
const TOLD: u8 = 2;
const AWAITED: u8 = 4;

/// How many facts have their rules applied together.
const BATCH: usize = 32;
/// From this depth on, it pays to ask whether a target's base has been read already.
const DEEP: u32 = 32;

/// All that a worker reads during one round.
#[derive(Clone, Copy)]
pub(super) struct Round<'r> {
    pub rules: &'r Rules,
    pub forest: &'r Forest,
    pub known: &'r Known<'r>,
    /// Further axioms `C ⊑ D`, which are on trial.
    pub assumed: &'r [(Fact, Fact)],
    /// Per context, whether what it reads has changed.
    pub is_stale: &'r [bool],
    pub number: u32,
}

/// A join that lacks the premise at `place`.
#[derive(Clone, Copy)]
struct Wait {
    premise: Fact,
    join: JoinId,
    place: u32,
    /// The wait for the same premise before this one, counted from 1.
    before: u32,
}

/// A context on the path, with the lengths of the worker's lists before it.
#[derive(Clone, Copy)]
struct Frame {
    context: ContextId,
    found: usize,
    told: usize,
    links: usize,
    waits: usize,
    loops: usize,
    totals: Totals,
    /// The round in which its state was handed in.
    handed_in: Option<u32>,
}

pub(super) struct Worker {
    marks: Vec<u8>,
    /// Per fact, its last wait, counted from 1.
    last_waits: Vec<u32>,
    path: Vec<Frame>,
    found: Vec<Fact>,
    told: Vec<Fact>,
    links: Vec<Link>,
    linked: Set<Link>,
    waits: Vec<Wait>,
    loops: Vec<RoleId>,
    /// Of the context at hand.
    listed: Vec<Fact>,
    offers: Vec<Offer>,
    fetched: Vec<(Fact, Rule)>,
    steps: u64,
}

impl Worker {
    pub fn new(facts: usize) -> Self {
        Self {
            marks: vec![0; facts],
            last_waits: vec![0; facts],
            path: Vec::new(),
            found: Vec::new(),
            told: Vec::new(),
            links: Vec::new(),
            linked: Set::default(),
            waits: Vec::new(),
            loops: Vec::new(),
            listed: Vec::new(),
            offers: Vec::new(),
            fetched: Vec::new(),
            steps: 0,
        }
    }

    /// Works out a stale context, and returns the steps that it took beyond its base.
    ///
    /// A stale base is worked out on the way. Its state and those below it are handed in too, since each is stored
    /// as a difference from the one above.
    pub fn work_out(&mut self, round: Round<'_>, id: ContextId, states: &mut Vec<(ContextId, State)>) -> u64 {
        let way: Vec<ContextId> = round.forest.upwards(id).take_while(|&id| !self.holds(round.forest, id)).collect();
        let Some(&highest) = way.last() else { return 0 };
        self.go_up(round.forest.get(highest).depth as usize);
        for &context in way.iter().rev() {
            let below_new = self.path.last().is_some_and(|base| base.handed_in == Some(round.number));
            let handed_in = (below_new || round.is_stale[context.index()]).then_some(round.number);
            let frame = self.go_down(round, context, handed_in);
            if handed_in.is_some() {
                states.push((context, self.state(round, &frame)));
            }
        }
        self.steps
    }

    /// Takes a context off the path, if it is there.
    pub fn forget(&mut self, forest: &Forest, id: ContextId) {
        if self.holds(forest, id) {
            self.go_up(forest.get(id).depth as usize);
        }
    }

    fn holds(&self, forest: &Forest, id: ContextId) -> bool {
        self.path.get(forest.get(id).depth as usize).is_some_and(|frame| frame.context == id)
    }

    fn go_up(&mut self, depth: usize) {
        let Some(&frame) = self.path.get(depth) else { return };
        self.path.truncate(depth);
        self.found.drain(frame.found..).for_each(|fact| self.marks[fact.index()] &= !FOUND);
        self.told.drain(frame.told..).for_each(|fact| self.marks[fact.index()] &= !TOLD);
        self.links.drain(frame.links..).for_each(|link| _ = self.linked.remove(&link));
        self.loops.truncate(frame.loops);
        for wait in self.waits.drain(frame.waits..).rev() {
            self.last_waits[wait.premise.index()] = wait.before;
            if wait.before == 0 {
                self.marks[wait.premise.index()] &= !AWAITED;
            }
        }
    }

    fn go_down(&mut self, round: Round<'_>, context: ContextId, handed_in: Option<u32>) -> Frame {
        let mut frame = Frame {
            context,
            found: self.found.len(),
            told: self.told.len(),
            links: self.links.len(),
            waits: self.waits.len(),
            loops: self.loops.len(),
            totals: self.path.last().map_or(Totals::default(), |base| base.totals),
            handed_in,
        };
        self.listed.clear();
        self.offers.clear();
        self.steps = 1;
        self.tell(round.forest.get(context).fact);
        // The proof that it is empty may have needed its own offers, which were not kept.
        if round.known.state(context).totals.is_empty {
            self.find(Fact::BOTTOM);
        }
        let (mut found, mut told, mut links) = (frame.found, frame.told, frame.links);
        while !self.has(Fact::BOTTOM) {
            if let Some(&fact) = self.told.get(told) {
                told += 1;
                self.take_apart(round, fact);
            } else if let Some(&link) = self.links.get(links) {
                links += 1;
                self.follow(round, link);
            } else if found < self.found.len() {
                let batch = found..self.found.len().min(found + BATCH);
                found = batch.end;
                self.apply_rules(round, batch);
            } else {
                break;
            }
        }
        let following = self.links[frame.links..].iter().filter(|link| round.rules.chains.follows(link.role));
        frame.totals = Totals {
            all: (self.found.len() + self.told.len() + self.links.len()) as u32,
            offered: frame.totals.offered + (self.offers.len() + following.count()) as u32,
            listed: frame.totals.listed + self.listed.len() as u32,
            is_empty: self.has(Fact::BOTTOM),
        };
        self.path.push(frame);
        frame
    }

    fn state(&self, round: Round<'_>, frame: &Frame) -> State {
        // An empty context stops wherever it finds `⊥`, so nothing else of it is worth keeping.
        if frame.totals.is_empty {
            return State { totals: Totals { all: u32::MAX, is_empty: true, ..Totals::default() }, ..State::default() };
        }
        let is_target = round.forest.get(frame.context).is_target;
        let mut offers: Box<[Offer]> = if is_target { self.offers[..].into() } else { Box::default() };
        offers.sort_unstable_by_key(|offer| offer.role);
        let mut links: Box<[Link]> = self.links[frame.links..].into();
        links.sort_unstable();
        State { listed: self.listed[..].into(), offers, links, totals: frame.totals }
    }

    #[inline]
    fn has(&self, fact: Fact) -> bool {
        self.marks[fact.index()] & FOUND != 0
    }

    #[inline]
    fn find(&mut self, fact: Fact) {
        if !self.has(fact) {
            self.marks[fact.index()] |= FOUND;
            self.found.push(fact);
        }
    }

    /// A told fact is taken apart even if it had been put together before, or the order of the rules would show.
    #[inline]
    fn tell(&mut self, fact: Fact) {
        if self.marks[fact.index()] & TOLD == 0 {
            self.find(fact);
            self.marks[fact.index()] |= TOLD;
            self.told.push(fact);
        }
    }

    #[inline]
    fn link(&mut self, role: RoleId, target: ContextId) {
        let link = Link { role, target };
        if self.linked.insert(link) {
            self.links.push(link);
        }
    }

    fn take_apart(&mut self, round: Round<'_>, fact: Fact) {
        for &part in round.rules.on_told.get(fact) {
            match part {
                Part::Fact(part) => self.tell(part),
                Part::Link(role, filler) => self.link(role, round.forest.of(filler)),
                Part::Loop(role) => self.link(role, ContextId::ITSELF),
            }
        }
    }

    /// Takes places in the list of found facts.
    fn apply_rules(&mut self, round: Round<'_>, batch: Range<usize>) {
        // The rules lie far apart in memory. Fetching them all first lets the processor wait for many at once.
        let mut rules = std::mem::take(&mut self.fetched);
        for &fact in &self.found[batch.clone()] {
            rules.extend(round.rules.on_found.get(fact).iter().map(|&rule| (fact, rule)));
        }
        self.steps += (batch.len() + rules.len()) as u64;
        for (fact, rule) in rules.drain(..) {
            match rule {
                Rule::Implies(upper) => self.tell(upper),
                Rule::Joins { next, join } if self.has(next) => self.go_on_with(round, join, 2),
                Rule::Joins { next, join } => self.wait(next, join, 1),
                Rule::Offers(offer) => self.offers.push(offer),
                Rule::Claims(group) if self.has(group) => self.find(Fact::BOTTOM),
                Rule::Claims(group) => self.find(group),
                Rule::Listed => self.listed.push(fact),
            }
        }
        self.fetched = rules;
        for place in batch {
            self.wake(round, self.found[place]);
        }
    }

    /// Goes on with the joins that wait for the fact, and applies the axioms on trial.
    fn wake(&mut self, round: Round<'_>, fact: Fact) {
        if self.marks[fact.index()] & AWAITED != 0 {
            let mut next = self.last_waits[fact.index()];
            while let Some(place) = next.checked_sub(1) {
                let wait = self.waits[place as usize];
                self.go_on_with(round, wait.join, wait.place + 1);
                next = wait.before;
            }
        }
        for &(lower, upper) in round.assumed {
            if lower == fact {
                self.tell(upper);
            }
        }
    }

    /// Looks at the premises from `place` on, and either concludes or waits for the first that is missing.
    fn go_on_with(&mut self, round: Round<'_>, join: JoinId, place: u32) {
        let Some((&conclusion, premises)) = round.rules.joins.get(join).split_last() else { return };
        self.steps += 1;
        match (place as usize..premises.len()).find(|&place| !self.has(premises[place])) {
            Some(missing) => self.wait(premises[missing], join, missing as u32),
            None => self.find(conclusion),
        }
    }

    #[inline]
    fn wait(&mut self, premise: Fact, join: JoinId, place: u32) {
        let last = &mut self.last_waits[premise.index()];
        self.waits.push(Wait { premise, join, place, before: *last });
        *last = self.waits.len() as u32;
        self.marks[premise.index()] |= AWAITED;
    }

    /// Takes what the link's target offers, and composes the link with those of the target.
    ///
    /// ```text
    /// X →r Y    Y ⊑ ⊥        X →r Y    Y →s Z    r ∘ s ⊑ t
    /// ───────────────        ─────────────────────────────
    ///      X ⊑ ⊥                        X →t Z
    /// ```
    fn follow(&mut self, round: Round<'_>, Link { role, target }: Link) {
        let Round { rules, forest, known, .. } = round;
        rules.domains.get(role).iter().for_each(|&fact| self.find(fact));
        if target == ContextId::ITSELF {
            return self.follow_loop(rules, role);
        }
        for place in 0..self.loops.len() {
            rules.chains.compose(self.loops[place], role).for_each(|composed| self.link(composed, target));
        }
        let totals = known.state(target).totals;
        if totals.is_empty {
            return self.find(Fact::BOTTOM);
        }
        if !rules.reads[role.index()] || totals.offered == 0 {
            return;
        }
        let (above, leads) = (rules.roles.above(role), rules.chains.leads(role));
        for holder in forest.upwards(target) {
            // A loop of the base says more of the target than it says of the base.
            let may_be_read = holder != target && forest.get(holder).depth >= DEEP && !rules.has_loops;
            if may_be_read && self.linked.contains(&Link { role, target: holder }) {
                break;
            }
            let state = known.state(holder);
            self.take_offers(&state.offers, above);
            if leads {
                self.steps += state.links.len() as u64;
                for next in &state.links {
                    let end = if next.target == ContextId::ITSELF { target } else { next.target };
                    rules.chains.compose(role, next.role).for_each(|composed| self.link(composed, end));
                }
            }
        }
    }

    #[inline]
    fn take_offers(&mut self, offers: &[Offer], roles: &[RoleId]) {
        self.steps += 1 + offers.len() as u64;
        let mut roles = roles.iter().peekable();
        for offer in offers {
            while roles.next_if(|&&role| role < offer.role).is_some() {}
            match roles.peek() {
                Some(&&role) if role == offer.role => self.find(offer.fact),
                Some(_) => {}
                None => break,
            }
        }
    }

    /// A loop is a link that starts and ends here, so it goes before each link and after each other loop.
    fn follow_loop(&mut self, rules: &Rules, role: RoleId) {
        if let Some(fact) = rules.loops[role.index()] {
            self.tell(fact);
        }
        self.loops.push(role);
        for place in 0..self.links.len() {
            let next = self.links[place];
            rules.chains.compose(role, next.role).for_each(|composed| self.link(composed, next.target));
        }
        for place in 0..self.loops.len() {
            rules.chains.compose(self.loops[place], role).for_each(|composed| self.link(composed, ContextId::ITSELF));
        }
    }
}
