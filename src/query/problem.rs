//! Reads a problem, solves it, and words the answer.

use std::fmt;
use std::sync::Arc;

use super::problem_file::{self, LOGICS, Statement, Written};
use super::scope::Scope;
use super::theory::{self, Definitions, Theory};
use super::{Limits, Reason, Unifier, Unifiers, Verdict};
use crate::concept::parse::Position;
use crate::concept::{
    Budget, FlatAxiom, Limit, Naming, Reasoner, RoleAxioms, Set, Store, TBox, Uses, manchester, sorted, with_stack,
    with_stack_unless,
};
use crate::error::Error;
use crate::reason::{Background, Effort, Meanings};
use crate::solve::{
    Doubt, Exclusion, Goal, Listing, Logic, NESTED_INHERITANCE, Obstacle, Outcome, Question, SHORTENING, SpareNames,
    Substitution, Variables,
};
use crate::terminology::Terminology;
use crate::{load, text_file};

/// A unifier with more names and restrictions than this is not written out.
const LARGEST_UNIFIER: usize = 200_000;

/// Goals with the axioms that hold meanwhile, ready to be solved.
pub(crate) struct Problem {
    scope: Scope,
    store: Store<'static>,
    tbox: TBox,
    meanings: Meanings,
    logic: Logic,
    /// The logic that the problem names, if it does.
    given_logic: Option<Logic>,
    statements: Vec<Statement>,
    axioms: Vec<FlatAxiom>,
    /// Why a failure of the solvers would prove nothing, whatever the goals are.
    doubt: Option<Doubt>,
    spare: SpareNames,
    is_small: bool,
}

impl Problem {
    /// `name` stands for the text in the errors of an OWL file.
    pub fn new(text: &str, name: &str, ontology: Option<&Arc<Terminology>>) -> Result<Self, Error> {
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
                Some(terminology) => {
                    // The axioms decide how definitions unfold, and the goals must then join those in their store.
                    let background = Background::with_axioms(terminology, &written.axioms, &());
                    let unfolding = background.unfolding(terminology, Set::default());
                    store = unfolding.store;
                    written = read(&mut store)?;
                    (unfolding.tbox, unfolding.meanings)
                }
            };
            let logic =
                logic_of(&written, &mut Reasoner::new(Store::over(&store), &tbox, Budget::steps(u64::MAX)), &meanings)?;
            let spare = spare_names(&written, &mut scope);
            let doubt = if scope.has_built_in {
                Some(Doubt::BuiltInNames)
            } else {
                written.has_other_axioms.then_some(Doubt::OtherAxioms)
            };
            let Written { logic: given_logic, axioms, goals: statements, .. } = written;
            Ok(Self { scope, store, tbox, meanings, logic, given_logic, statements, axioms, doubt, spare, is_small })
        })
    }

    /// Decides the problem, and lists up to `most` of its solutions.
    pub fn answer(&self, most: Option<usize>, limits: Limits) -> Unifiers {
        let budget = limits.start();
        let answer = with_stack_unless(self.is_small && most.is_none(), || self.answer_within(most, budget.clone()));
        if self.is_small && answer.verdict == Verdict::Unknown(Reason(Doubt::Limit(Limit::Depth))) {
            return with_stack(|| self.answer_within(most, budget));
        }
        answer
    }

    fn answer_within(&self, most: Option<usize>, budget: Budget) -> Unifiers {
        let reasoner = &mut Reasoner::new(Store::over(&self.store), &self.tbox, budget);
        let question = self.question(reasoner);
        let (outcome, listing) = if let Some(terminology) = &self.scope.ontology {
            let theory = Theory::new(terminology, &self.meanings, &self.axioms, Effort::default());
            let (outcome, unifiers) = theory::solve(reasoner, &theory, &question, self.given_logic, most);
            (outcome, Listing::partial(unifiers))
        } else {
            let outcome = question.decide(reasoner);
            let most = most.filter(|_| matches!(outcome, Outcome::Solved(_)));
            (outcome, most.map(|most| question.list(reasoner, most)).unwrap_or_default())
        };
        let is_unproved = matches!(outcome, Outcome::Unsolvable(_)) || !question.exclusions.is_empty();
        match self.doubt {
            Some(doubt) if is_unproved && !matches!(outcome, Outcome::Unknown(_)) => {
                self.worded(reasoner, Outcome::Unknown(doubt), Listing::default(), 0)
            }
            _ => self.worded(reasoner, outcome, listing, most.unwrap_or(0)),
        }
    }

    fn question(&self, reasoner: &mut Reasoner<'_>) -> Question {
        let variables =
            |wanted| sorted(self.scope.variables.iter().filter(|entry| entry.1 == wanted).map(|entry| entry.0));
        let in_axioms = self.axioms.iter().flat_map(|axiom| axiom.body.iter().copied().chain([axiom.head]));
        let mut question = Question {
            logic: self.logic,
            goals: Vec::new(),
            exclusions: Vec::new(),
            variables: Variables { classes: variables(Position::Class), roles: variables(Position::Property) },
            names: in_axioms.map(|name| self.tbox.classes.representative(name)).collect(),
            roles: Vec::new(),
            spare: self.spare.clone(),
        };
        for (number, statement) in self.statements.iter().enumerate() {
            let (left, relation, right) = statement.parts;
            let normal = (reasoner.normal(left), relation, reasoner.normal(right));
            question.goals.extend(Goal::from_statement(normal, number));
            question.exclusions.extend(Exclusion::from_statement(normal, number));
        }
        let sides: Vec<_> =
            self.statements.iter().flat_map(|statement| [statement.parts.0, statement.parts.2]).collect();
        question.add_names(reasoner, &sides);
        question
    }

    fn worded(&self, reasoner: &Reasoner<'_>, outcome: Outcome, listing: Listing, most: usize) -> Unifiers {
        let mut listed: Vec<Unifier> = listing.unifiers.iter().map(|found| self.unifier(reasoner, found)).collect();
        listed.retain(|unifier| !unifier.is_too_large());
        let is_whole = self.doubt.is_none() && !listed.is_empty() && listed.len() == listing.unifiers.len();
        let verdict = match outcome {
            Outcome::Solved(found) => {
                let is_rough = [SHORTENING, NESTED_INHERITANCE].iter().any(|cap| reasoner.budget.noted().contains(cap));
                Verdict::Unifiable(Unifier { is_rough, ..self.unifier(reasoner, &found) })
            }
            Outcome::TooLarge => Verdict::Unifiable(Unifier { values: None, is_rough: false }),
            Outcome::Unsolvable(obstacle) => Verdict::NotUnifiable(self.describe(obstacle)),
            Outcome::Unknown(doubt) => Verdict::Unknown(Reason(doubt)),
        };
        // The one solution that is known may need a spare name, or a limit may have ended the listing.
        if let Verdict::Unifiable(only) = &verdict
            && listed.is_empty()
            && most > 0
            && !only.is_too_large()
        {
            listed.push(only.clone());
        }
        let is_refuted = matches!(verdict, Verdict::NotUnifiable(_));
        Unifiers {
            verdict,
            listed,
            is_complete: is_refuted || (is_whole && listing.is_complete),
            are_smallest: is_refuted || (is_whole && listing.is_smallest),
        }
    }

    fn unifier(&self, reasoner: &Reasoner<'_>, found: &Substitution) -> Unifier {
        if found.size(&reasoner.store) > LARGEST_UNIFIER {
            return Unifier { values: None, is_rough: false };
        }
        let write = if self.logic == Logic::Aln { manchester::aln_text } else { manchester::text };
        let classes = found.classes.iter().map(|&(name, value)| (name, write(&reasoner.store, &self.scope, value)));
        let roles = found.roles.iter().map(|&(name, role)| (name, manchester::role_text(&self.scope, role).into()));
        let values = classes.chain(roles).map(|(name, text)| (self.scope.written(name).into_owned(), text));
        Unifier { values: Some(sorted(values)), is_rough: false }
    }

    fn describe(&self, obstacle: Obstacle) -> String {
        let Some(goal) = self.statements.get(obstacle.source) else { return "the goals cannot be met".into() };
        let place =
            goal.line.filter(|_| self.statements.len() > 1).map_or(String::new(), |line| format!(" on line {line}"));
        let others = if self.statements.len() > 1 { " together with the others" } else { "" };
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

/// A class for each negative goal, and, if there is such a goal, a property for each role variable.
fn spare_names(written: &Written, scope: &mut Scope) -> SpareNames {
    let negative = written.goals.iter().filter_map(|goal| Exclusion::from_statement(goal.parts, 0)).count();
    let role_variables = scope.variables.iter().filter(|entry| entry.1 == Position::Property).count();
    let roles = if negative == 0 { 1 } else { role_variables.max(1) };
    SpareNames {
        classes: (0..negative.max(1)).map(|_| scope.fresh("Fresh")).collect(),
        roles: (0..roles).map(|_| scope.fresh("fresh")).collect(),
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
