use std::fmt;
use std::path::Path;

use super::definitions::Definitions;
use super::problem_file::{self, LOGICS, Statement, Written};
use super::scope::Scope;
use super::{Limits, Ontology, Reason, Unifier, Verdict};
use crate::concept::parse::Position;
use crate::concept::{
    Budget, Concept, Limit, NameId, Naming, Reasoner, RoleAxioms, Set, Store, TBox, Uses, manchester, with_stack,
    with_stack_unless,
};
use crate::error::Error;
use crate::reason::{Meanings, Unfolding, flat_tbox};
use crate::solve::{self, Doubt, Goal, Logic, Obstacle, Outcome, SpareNames, Substitution};
use crate::{load, text_file};

/// A unifier with more names and restrictions than this is not written out.
const LARGEST_UNIFIER: usize = 200_000;

/// Goals to solve, with the axioms that hold meanwhile.
///
/// A problem is written as `owltwin unify` reads it: `goal:` lines in Manchester syntax, in which a name that starts
/// with `?` is a variable, and optional `axiom:` and `logic:` lines.
///
/// Where one side of each goal has no variables, the answer is the least matcher:
///
/// ```
/// use owltwin::{Limits, Problem, Verdict};
///
/// let problem = Problem::parse(
///     "logic: aln
///      axiom: Cat SubClassOf Pet
///      axiom: Dog SubClassOf Pet
///      goal: (keeps only Cat) and (walks only Dog) and (walks max 2) SubClassOf (keeps only ?X) and (walks only ?X)",
/// )?;
/// let Verdict::Unifiable(matcher) = problem.solve(Limits::default()) else { panic!("it has a matcher") };
/// assert_eq!(matcher.get("?X"), Some("Pet"));
/// # Ok::<(), owltwin::Error>(())
/// ```
///
/// The logic bounds the values too. These goals need an infinite conjunction, which a property path can write:
///
/// ```
/// # use owltwin::{Limits, Problem, Verdict};
/// let goals = "goal: ?X SubClassOf Pure and (madeOf only ?X)";
/// let solve = |logic| Problem::parse(&format!("logic: {logic}\n{goals}")).map(|p| p.solve(Limits::default()));
/// assert!(matches!(solve("fl0")?, Verdict::NotUnifiable(_)));
/// assert!(matches!(solve("flreg")?, Verdict::Unifiable(least) if least.get("?X") == Some("madeOf* only Pure")));
/// # Ok::<(), owltwin::Error>(())
/// ```
pub struct Problem {
    scope: Scope,
    store: Store<'static>,
    tbox: TBox,
    meanings: Meanings,
    /// The defined names of which more is said than their definitions.
    recognised: Vec<NameId>,
    logic: Logic,
    statements: Vec<Statement>,
    spare: SpareNames,
    is_small: bool,
}

impl Problem {
    /// Reads a problem. It may also be an ontology in which each class whose IRI ends in `_var` is a variable, and
    /// each `SubClassOf` and `EquivalentClasses` axiom is a goal.
    ///
    /// ```
    /// let error = owltwin::Problem::parse("goal: A and EquivalentTo ?X").unwrap_err();
    /// assert_eq!((error.line(), error.column()), (Some(1), Some(13)));
    /// ```
    ///
    /// # Errors
    ///
    /// The text is malformed, or a goal lies outside the given logic.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::new(text, "problem", None)
    }

    /// Reads a problem whose names, definitions and flat TBox are those of an ontology.
    ///
    /// ```
    /// # use owltwin::{Limits, Ontology, Problem, Verdict};
    /// let ontology = Ontology::parse(
    ///     "Prefix: : <urn:clinic#> Ontology:
    ///      Class: HeadInjury EquivalentTo: Injury and (site some Head)",
    /// )?;
    /// let problem = Problem::parse_with("goal: HeadInjury EquivalentTo Injury and (site some ?Part)", &ontology)?;
    /// assert!(matches!(problem.solve(Limits::default()), Verdict::Unifiable(found) if found.get("?Part") == Some("Head")));
    /// # Ok::<(), owltwin::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Self::parse`], and where a name is not in the ontology.
    pub fn parse_with(text: &str, ontology: &Ontology) -> Result<Self, Error> {
        Self::new(text, "problem", Some(ontology))
    }

    pub(crate) fn read(path: &Path, ontology: Option<&Ontology>) -> Result<Self, Error> {
        let name = text_file::display_name(path);
        Self::new(&text_file::read(path)?, &name, ontology).map_err(|error| error.in_file(name))
    }

    fn new(text: &str, name: &str, ontology: Option<&Ontology>) -> Result<Self, Error> {
        let text = text_file::decode(text.into());
        let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#')).unwrap_or("");
        let is_owl = !["goal", "axiom", "logic"].iter().any(|key| first.starts_with(key))
            && (first.starts_with('<') || load::is_ontology(&text));
        let owl =
            is_owl.then(|| load::read_text(name, text.clone())).transpose()?.map(load::Documents::into_terminology);
        let is_small = text.len() < 1000 && ontology.is_none();
        with_stack_unless(is_small, || {
            let mut scope = Scope::new(ontology);
            let mut read = |store: &mut Store<'_>| match &owl {
                Some(file) => problem_file::from_owl(file, store, &mut scope),
                None => problem_file::from_lines(&text, store, &mut scope),
            };
            let mut store = Store::default();
            let mut written = read(&mut store)?;
            let (tbox, meanings) = match ontology {
                None => (TBox::new(Vec::new(), &written.axioms, &RoleAxioms::default()), Meanings::default()),
                Some(Ontology(terminology)) => {
                    // The axioms decide how definitions unfold, and the goals must then join those in their store.
                    let unfolding = Unfolding::new(
                        terminology,
                        flat_tbox(terminology, &RoleAxioms::default(), &written.axioms),
                        Set::default(),
                    );
                    store = unfolding.store;
                    written = read(&mut store)?;
                    (unfolding.tbox, unfolding.meanings)
                }
            };
            let logic =
                logic_of(&written, &mut Reasoner::new(Store::over(&store), &tbox, Budget::steps(u64::MAX)), &meanings)?;
            let spare = SpareNames { class: scope.fresh("Fresh"), role: scope.fresh("fresh") };
            let said_more_of = |name: &NameId| {
                let in_axiom = || tbox.conjunctive().iter().any(|axiom| axiom.body.contains(name));
                let meaning = meanings.of(&tbox, *name, false);
                meaning != Concept::name(*name)
                    && (tbox
                        .classes
                        .parents(*name)
                        .iter()
                        .any(|&parent| !store.atoms(&meaning).contains(&Concept::name(parent)))
                        || in_axiom())
            };
            let recognised =
                ontology.iter().flat_map(|ontology| ontology.0.live_classes()).filter(said_more_of).collect();
            Ok(Self { scope, store, tbox, meanings, recognised, logic, statements: written.goals, spare, is_small })
        })
    }

    /// Decides the problem within the limits.
    pub fn solve(&self, limits: Limits) -> Verdict {
        let budget = limits.start();
        match with_stack_unless(self.is_small, || self.solve_within(budget.clone())) {
            Verdict::Unknown(Reason(Doubt::Limit(Limit::Depth))) if self.is_small => {
                with_stack(|| self.solve_within(budget))
            }
            verdict => verdict,
        }
    }

    fn solve_within(&self, budget: Budget) -> Verdict {
        let reasoner = &mut Reasoner::new(Store::over(&self.store), &self.tbox, budget);
        let [mut lower, mut upper] =
            [true, false].map(|keep_names| Definitions::new(&self.meanings, Some(self.logic), keep_names));
        let mut goals: Vec<Goal> = self
            .statements
            .iter()
            .zip(0..)
            .flat_map(|(goal, number)| Goal::from_statement(goal.parts, number))
            .collect();
        // A name beside its own definition would make a goal look strict, so strictness is then tested afterwards.
        let tested_later: Vec<Goal> =
            goals.iter().copied().filter(|goal| goal.strict && !self.meanings.is_empty()).collect();
        for goal in &mut goals {
            goal.lower = lower.side(reasoner, goal.lower, &self.recognised);
            goal.upper = upper.side(reasoner, goal.upper, &[]);
            goal.strict &= self.meanings.is_empty();
        }
        if let Some(limit) = reasoner.budget.reached() {
            return Verdict::Unknown(Reason(Doubt::Limit(limit)));
        }
        let mut outcome = solve::solve(reasoner, &goals, self.logic, self.spare);
        for goal in &tested_later {
            let Outcome::Solved(found) = &outcome else { break };
            let [low, up] = [goal.lower, goal.upper].map(|side| found.apply(reasoner, side));
            let (up, low) = (lower.side(reasoner, up, &self.recognised), upper.side(reasoner, low, &[]));
            outcome = match (reasoner.subsumed(up, low), reasoner.budget.reached()) {
                (_, Some(limit)) => Outcome::Unknown(Doubt::Limit(limit)),
                (false, _) => continue,
                _ if self.scope.variables.is_empty() => {
                    Outcome::Unsolvable(Obstacle { source: goal.source, constant: None })
                }
                _ => Outcome::Unknown(Doubt::StrictWithVariables),
            };
        }
        match outcome {
            Outcome::TooLarge if !tested_later.is_empty() => Verdict::Unknown(Reason(Doubt::StrictWithVariables)),
            Outcome::Solved(found) if found.size(&reasoner.store) <= LARGEST_UNIFIER => {
                Verdict::Unifiable(self.unifier(reasoner, &found, &mut lower))
            }
            Outcome::Solved(_) | Outcome::TooLarge => Verdict::Unifiable(Unifier { values: None }),
            Outcome::Unsolvable(obstacle) => Verdict::NotUnifiable(self.describe(obstacle)),
            Outcome::Unknown(doubt) => Verdict::Unknown(Reason(doubt)),
        }
    }

    fn unifier(&self, reasoner: &mut Reasoner<'_>, found: &Substitution, definitions: &mut Definitions<'_>) -> Unifier {
        let mut values = Vec::new();
        for &(name, position) in &self.scope.variables {
            // A variable that normal form has removed may be anything, and `Nothing` is ALN's least.
            let text = if position == Position::Property {
                let role = found.roles.iter().find(|entry| entry.0 == name).map(|entry| entry.1);
                role.map_or(self.scope.written(self.spare.role).into(), |role| {
                    manchester::role_text(&self.scope, role).into()
                })
            } else {
                let value =
                    found.value(name).unwrap_or(if self.logic == Logic::Aln { Concept::BOTTOM } else { Concept::TOP });
                let value = if self.scope.ontology.is_some() { definitions.shorten(reasoner, value) } else { value };
                let write = if self.logic == Logic::Aln { manchester::aln_text } else { manchester::text };
                write(&reasoner.store, &self.scope, value)
            };
            values.push((self.scope.written(name).into_owned(), text));
        }
        values.sort();
        Unifier { values: Some(values) }
    }

    fn describe(&self, obstacle: Obstacle) -> String {
        let Some(goal) = self.statements.get(obstacle.source) else { return "the goals cannot be met".into() };
        let place =
            goal.line.filter(|_| self.statements.len() > 1).map_or(String::new(), |line| format!(" on line {line}"));
        let others = if self.statements.len() > 1 { " together with the others" } else { "" }.to_owned()
            + if self.scope.ontology.is_some() { ", by the ontology's definitions and flat TBox alone" } else { "" };
        match obstacle.constant {
            Some(name) => format!(
                "the constant {} in the goal{place} cannot be met{others}: {}",
                self.scope.written(name),
                goal.text
            ),
            None => format!("the goal{place} cannot be met{others}: {}", goal.text),
        }
    }
}

/// The logic that the problem gives, or the smallest that fits its goals with their definitions.
fn logic_of(written: &Written, reasoner: &mut Reasoner<'_>, meanings: &Meanings) -> Result<Logic, Error> {
    let mut all = Uses::NONE;
    for goal in &written.goals {
        let sides = [goal.parts.0, goal.parts.2];
        let at_goal = |error: Error| goal.line.map_or(error.clone(), |line| error.at_line(line));
        all = sides.iter().fold(all, |all, &side| all | reasoner.store.uses(side));
        if let Some((name, _)) = LOGICS.iter().find(|logic| Some(logic.1) == written.logic && !logic.1.admits(all)) {
            return Err(at_goal(Error::new(format!("the goal uses a constructor that {name} lacks: {}", goal.text))));
        }
        if Logic::smallest(all).is_none() {
            return Err(at_goal(Error::new("property paths can be combined with `and` and `only` alone")));
        }
    }
    let mut unfolded = all;
    for side in written
        .goals
        .iter()
        .flat_map(|goal| [goal.parts.0, goal.parts.2])
        .filter(|_| written.logic.is_none() && !meanings.is_empty())
    {
        let side = reasoner.rewrite(side, &mut Definitions::new(meanings, None, true));
        unfolded = unfolded | reasoner.store.uses(side);
    }
    Ok(written.logic.or(Logic::smallest(unfolded)).or(Logic::smallest(all)).unwrap_or(Logic::Mixed))
}

impl fmt::Debug for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.statements.iter().map(|goal| &goal.text)).finish()
    }
}
