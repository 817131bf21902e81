//! Which candidates are findings, and in what order they and their families stand.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use super::family::{Lesson, Question};
use super::patterns::join_equivalents;
use super::priority::{self, Priority};
use crate::audit::candidates::entailed;
use crate::audit::context::Context;
use crate::audit::context::checks::Checks;
use crate::audit::context::entity::{Sort, sort_of};
use crate::audit::evidence::breakage::Breakage;
use crate::audit::evidence::{About, FITTED, Judge, Reasons, Signal, Supports, Tallies, action, score, sentences};
use crate::audit::outcome::describe;
use crate::audit::outcome::finding::{Family, Finding, WORTH_A_LOOK};
use crate::audit::pair::batch::judged_pairs;
use crate::audit::pair::{Candidate, Entry, Proof};
use crate::audit::search::Search;
use crate::audit::settings::Settings;
use crate::concept::{Map, Numbered, Pair, Set, sorted};

/// Without a shared text or a proof, a pair is reported from this chance on.
const LEAST_CHANCE: f64 = 0.02;
/// Under a limit of at least [`LEAST_LIMIT_TO_SHARE`], each of this many first families has a finding within it.
const FIRST_FAMILIES: usize = 50;
const LEAST_LIMIT_TO_SHARE: usize = 1000;

#[derive(Clone, Copy)]
pub(in crate::audit) struct Ranked<'c> {
    pub score: f64,
    pub checks: Checks,
    pub candidate: &'c Candidate,
    /// What the finding claims: the candidate's proof, unless its substitution is not believable.
    pub proof: Option<&'c Proof>,
    is_individual: bool,
    /// The key of its question.
    family: u64,
    /// How many findings its family has, where no decision bears on it.
    unasked: Option<usize>,
}

/// All that is known for and against one candidate.
struct Assessment<'r> {
    reasons: Reasons<'r>,
    lesson: Option<Lesson>,
    /// By the reasons alone, and whether or not the two are imported.
    chance: f64,
    /// Whether it is a finding whatever the pair test gave.
    stands_on_wording: bool,
}

impl Assessment<'_> {
    fn score(&self) -> f64 {
        score(self.taught(), &self.reasons)
    }

    fn taught(&self) -> f64 {
        self.lesson.map_or(self.chance, |lesson| lesson.apply(self.chance))
    }
}

impl<'c> Ranked<'c> {
    /// The substitution that it is reported with.
    pub fn entries(&self) -> &'c [Entry] {
        self.proof.map_or(&[], |proof| &proof.entries)
    }

    fn claim(&self) -> (Pair, Option<&'c Proof>) {
        (self.candidate.pair, self.proof)
    }

    /// That of its family, if it is the best there.
    fn priority(&self) -> Priority {
        Priority::new(self.score, self.checks, self.is_individual, self.unasked)
    }
}

pub(in crate::audit) struct Ranking<'r> {
    context: &'r Context<'r>,
    settings: &'r Settings,
    candidates: &'r [Candidate],
    tallies: &'r Tallies,
    supports: &'r Supports,
    /// By the key of a question.
    lessons: Map<u64, Lesson>,
    decided: Set<Pair>,
    /// It is costly, and so is asked only about the findings that are shown.
    breakage: Mutex<Breakage<'r>>,
}

impl<'r> Ranking<'r> {
    pub fn new(context: &'r Context<'r>, settings: &'r Settings, search: &'r Search) -> Self {
        let (candidates, tallies, supports) = (&search.candidates[..], &search.tallies, &search.pool.supports);
        let decided = judged_pairs(context, settings).map(|judged| judged.0).collect();
        let breakage = Mutex::new(Breakage::new(context, false));
        let ranking =
            Self { context, settings, candidates, tallies, supports, lessons: Map::default(), decided, breakage };
        Self { lessons: ranking.learn(), ..ranking }
    }

    pub fn breakage(&self) -> MutexGuard<'_, Breakage<'r>> {
        self.breakage.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn judge(&self) -> Judge<'_> {
        Judge::new(self.context, self.tallies, self.supports, self.settings.imports_last)
    }

    fn learn(&self) -> Map<u64, Lesson> {
        let (mut lessons, mut judge) = (Map::<u64, Lesson>::default(), self.judge());
        for (pair, accepted) in judged_pairs(self.context, self.settings) {
            // An accepted pair is told to be equivalent now, and so is no candidate.
            let untested = Candidate::new(self.context, pair, None);
            let tested = self.candidates.binary_search_by_key(&pair, |candidate| candidate.pair);
            let candidate = tested.map_or(&untested, |place| &self.candidates[place]);
            let renaming =
                candidate.renaming().or_else(|| self.context.slots.renaming(pair).filter(|_| tested.is_err()));
            let question = Question::of(self.context, self.tallies, candidate, renaming, &judge.reasons(candidate));
            for key in sorted(candidate.difference.into_iter().chain([question.key])) {
                let lesson = lessons.entry(key).or_default();
                lesson.decided += 1;
                lesson.accepted += u32::from(accepted);
            }
        }
        lessons
    }

    fn assess<'j>(&self, judge: &mut Judge<'j>, candidate: &Candidate, breaks: bool) -> Assessment<'j> {
        let mut reasons = judge.without_proof(candidate.pair);
        let stands_on_wording = self.stands_on_wording(candidate, &reasons);
        judge.add_proof(candidate, &mut reasons);
        if breaks && !reasons.has(Signal::Disjoint) {
            reasons.note(Signal::Breaks, About::Nothing);
        }
        let lesson = self.lesson(candidate, &reasons);
        Assessment { chance: FITTED.chance(&reasons), reasons, lesson, stands_on_wording }
    }

    fn question<'j>(&self, candidate: &Candidate, reasons: &Reasons<'j>) -> Question<'j> {
        Question::of(self.context, self.tallies, candidate, candidate.renaming(), reasons)
    }

    fn lesson(&self, candidate: &Candidate, reasons: &Reasons<'_>) -> Option<Lesson> {
        if self.lessons.is_empty() {
            return None;
        }
        // A fault is one, whatever was said of the pairs that have none.
        let keys =
            [Some(self.question(candidate, reasons).key), candidate.difference.filter(|_| reasons.fault().is_none())];
        keys.into_iter().flatten().find_map(|key| self.lessons.get(&key)).copied()
    }

    /// With designated variables, a mere likeness is no finding.
    fn stands_on_wording(&self, candidate: &Candidate, reasons: &Reasons<'_>) -> bool {
        let designated = self.context.designated;
        let shares_a_text = reasons.0.iter().any(|reason| match reason.about {
            About::Shared(shared) => shared.is_firm() || (!designated && shared.holders == 2 && shared.is_plain()),
            _ => matches!(
                reason.signal,
                Signal::Mapping | Signal::RetiredLabel | Signal::NeverDescribed | Signal::StereoChild
            ),
        });
        !candidate.checks.is_empty() || shares_a_text || (!designated && FITTED.chance(reasons) >= LEAST_CHANCE)
    }

    /// Accepting a finding accepts its substitution. So a pair that may be accepted for other reasons gets only a
    /// believable one. A weak pair that has nothing else keeps its own, since that is all it says.
    fn claimed<'c>(
        &self,
        judge: &mut Judge<'_>,
        candidate: &'c Candidate,
        assessment: &Assessment<'_>,
    ) -> Option<&'c Proof> {
        let is_weak = !assessment.stands_on_wording && assessment.chance.max(assessment.taught()) < WORTH_A_LOOK;
        let mut may_stay = |entry: &Entry| if is_weak { judge.allows(entry) } else { judge.believes(entry) };
        let own = || {
            candidate.proof.as_ref().filter(|proof| self.context.designated || proof.entries.iter().all(&mut may_stay))
        };
        candidate.pooled.as_deref().or_else(own)
    }

    fn stands(&self, claimed: Option<&Proof>, assessment: &Assessment<'_>) -> bool {
        let designated = self.context.designated;
        let is_proved = claimed.is_some_and(|proof| {
            designated || proof.entries.is_empty() || (proof.entries.len() == 1 && proof.shared > 0)
        });
        let is_likely = assessment.chance.max(assessment.taught()) >= LEAST_CHANCE;
        assessment.stands_on_wording || is_proved || (!designated && is_likely)
    }

    /// The candidates that are findings.
    pub fn best_first(&self) -> Vec<Ranked<'r>> {
        let scored = self.candidates.par_chunks(1024).flat_map_iter(|candidates| {
            let mut judge = self.judge();
            candidates.iter().filter_map(move |candidate| {
                let assessment = self.assess(&mut judge, candidate, false);
                let proof = self.claimed(&mut judge, candidate, &assessment);
                self.stands(proof, &assessment).then(|| Ranked {
                    proof,
                    score: assessment.score(),
                    checks: candidate.checks,
                    candidate,
                    is_individual: sort_of(self.context.terminology, candidate.pair.0) == Some(Sort::Individual),
                    family: self.question(candidate, &assessment.reasons).key,
                    unasked: assessment.lesson.is_none().then_some(1),
                })
            })
        });
        let mut ranked: Vec<Ranked<'r>> = scored.collect();
        ranked.par_sort_by(|a, b| b.score.total_cmp(&a.score));
        let mut sizes = Map::<u64, usize>::default();
        ranked.iter().for_each(|entry| *sizes.entry(entry.family).or_default() += 1);
        for entry in &mut ranked {
            entry.unasked = entry.unasked.map(|_| sizes[&entry.family]);
        }
        self.lower_what_breaks(&mut ranked);
        self.make_room_for_families(&mut ranked);
        ranked
    }

    /// The places of the findings that no reviewer has decided.
    fn open(&self, ranked: &[Ranked<'_>]) -> impl Iterator<Item = usize> {
        (0..ranked.len()).filter(move |&place| !self.decided.contains(&ranked[place].candidate.pair))
    }

    /// Moves the best finding of each of the first families to the last places within the limit, if it lies beyond.
    /// A few large families would otherwise fill the report.
    fn make_room_for_families(&self, ranked: &mut [Ranked<'r>]) {
        let limit = self.settings.limit.filter(|&limit| limit >= LEAST_LIMIT_TO_SHARE);
        let Some(start) = limit.and_then(|limit| self.open(ranked).nth(limit - 2 * FIRST_FAMILIES)) else { return };
        let mut seen = Set::default();
        let mut bests: Vec<(Priority, usize)> = (self.open(ranked))
            .filter(|&place| seen.insert(ranked[place].family))
            .map(|place| (ranked[place].priority(), place))
            .collect();
        bests.sort_by(|a, b| a.0.descending(&b.0));
        let beyond = bests.iter().take(FIRST_FAMILIES).map(|best| best.1).filter(|&place| place >= start);
        let beyond = sorted(beyond);
        let end = limit.and_then(|limit| self.open(ranked).nth(limit)).unwrap_or(ranked.len());
        // Each that comes in pushes out the last of the others.
        let mut room = end;
        for &place in beyond.iter().filter(|&&place| place >= end) {
            room = (start..room)
                .rev()
                .find(|&last| !beyond.contains(&last) && !self.decided.contains(&ranked[last].candidate.pair))
                .unwrap_or(start);
            ranked.swap(room, place);
        }
        let (within, rest) = ranked.split_at_mut(end);
        for part in [&mut within[start..], rest] {
            part.sort_by(|a, b| b.score.total_cmp(&a.score));
        }
    }

    /// Lowers the findings within the limit that would break something, and then those that take their places.
    fn lower_what_breaks(&self, ranked: &mut [Ranked<'r>]) {
        let (mut breakage, mut judge) = (self.breakage(), self.judge());
        loop {
            let shown: Vec<usize> = self.open(ranked).take(self.settings.limit.unwrap_or(usize::MAX)).collect();
            if !breakage.check(shown.iter().map(|&place| ranked[place].claim())) {
                return;
            }
            for place in shown {
                let entry = &mut ranked[place];
                if breakage.breaks(entry.candidate.pair) {
                    entry.score = self.assess(&mut judge, entry.candidate, true).score();
                }
            }
            ranked.sort_by(|a, b| b.score.total_cmp(&a.score));
        }
    }

    pub fn is_finding(&self, candidate: &Candidate) -> bool {
        let judge = &mut self.judge();
        let assessment = self.assess(judge, candidate, false);
        self.stands(self.claimed(judge, candidate, &assessment), &assessment)
    }

    fn worded(
        &self,
        candidate: &Candidate,
        proof: Option<&Proof>,
        assessment: &Assessment<'_>,
        breakage: &Breakage<'_>,
    ) -> Finding {
        let (pair, reasons) = (candidate.pair, &assessment.reasons);
        let mut evidence = sentences(self.context, pair, reasons, proof.is_some());
        if let Some(fault) = entailed::fault(self.context, pair).filter(|_| reasons.has(Signal::Equivalent)) {
            evidence.insert(0, fault);
        }
        if let Some(lesson) = assessment.lesson {
            let is_for = assessment.taught() > assessment.chance;
            evidence.insert(if is_for { 0 } else { evidence.len() }, lesson.sentence());
        }
        evidence.extend(breakage.sentence(pair));
        Finding {
            empties: breakage.empties(pair),
            ..describe::finding(
                self.context,
                candidate,
                proof,
                action(self.context, pair, reasons),
                evidence,
                assessment.score(),
            )
        }
    }

    /// With its proof, believable or not.
    pub fn finding(&self, candidate: &Candidate) -> Finding {
        let mut breakage = self.breakage();
        breakage.check([(candidate.pair, candidate.proof.as_ref())]);
        let assessment = self.assess(&mut self.judge(), candidate, breakage.breaks(candidate.pair));
        self.worded(candidate, candidate.proof.as_ref(), &assessment, &breakage)
    }

    /// A finding for each of these, in their order, and their families in the order in which to review them.
    pub fn describe(&self, chosen: &[Ranked<'_>]) -> (Vec<Finding>, Vec<Family>) {
        self.breakage().check(chosen.iter().map(Ranked::claim));
        let breakage = &*self.breakage();
        let described = chosen.par_chunks(64).flat_map_iter(|chosen| {
            let mut judge = self.judge();
            chosen.iter().map(move |&Ranked { candidate, proof, .. }| {
                let assessment = self.assess(&mut judge, candidate, breakage.breaks(candidate.pair));
                let question = self.question(candidate, &assessment.reasons);
                let finding = self.worded(candidate, proof, &assessment, breakage);
                let question = question.with_action(finding.action);
                (finding, (candidate.pair, question))
            })
        });
        let (findings, mut asked): (Vec<Finding>, Vec<(Pair, Question<'_>)>) = described.unzip();
        join_equivalents(self.context, &mut asked);
        let families = self.families(chosen, &findings, &asked);
        (findings, families)
    }

    fn families(&self, chosen: &[Ranked<'_>], findings: &[Finding], asked: &[(Pair, Question<'_>)]) -> Vec<Family> {
        let (mut keys, mut members) = (Numbered::default(), Vec::<Vec<usize>>::new());
        for (place, (_, question)) in asked.iter().enumerate() {
            let number = keys.insert_full(question.key).0;
            members.resize(keys.len(), Vec::new());
            members[number].push(place);
        }
        priority::sort(&mut members, |members| (chosen[members[0]].priority(), findings[members[0]].action));
        let family = |members: &Vec<usize>| {
            let (first, question) = (&findings[members[0]], asked[members[0]].1);
            let text = match members.len() {
                1 => format!("{} / {}", first.label_a, first.label_b),
                _ => question.text(self.context, first),
            };
            Family {
                id: question.id(first),
                text,
                action: first.action,
                findings: members.iter().map(|&place| findings[place].id.clone()).collect(),
            }
        };
        members.iter().map(family).collect()
    }
}
