//! `owltwin unify`

use std::io::IsTerminal;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::options::TextOrJson;
use super::{Status, console};
use crate::api::{Limits, Ontology, Problem};
use crate::error::{Error, Result};
use crate::report::answers;

#[derive(Args)]
#[command(after_help = "A problem file has lines like these. An OWL file whose variables end in _var is a problem too.
  logic: fl0
  axiom: A and C SubClassOf B
  goal: (r only ?X) and A EquivalentTo ?Y and (r only (s only A))
  goal: ?Y NotEquivalentTo Thing
A goal has EquivalentTo, SubClassOf, StrictSubClassOf, NotEquivalentTo or NotSubClassOf.

Examples:
  owltwin unify problems/*.unif --format json
  owltwin unify --goal '?X and ?Y EquivalentTo A and B' --unifiers 10
  owltwin unify --logic flreg --goal '?X SubClassOf A and (r only ?X)'
  owltwin unify --ontology family.ofn --goal 'DaughtersOnly EquivalentTo ?X and (child only ?X)'")]
pub(super) struct Unify {
    /// Problem files; - or none reads standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// A goal of a problem given inline; repeatable
    #[arg(long = "goal", value_name = "GOAL")]
    pub goals: Vec<String>,
    /// A flat axiom for the inline problem; repeatable
    #[arg(long = "axiom", value_name = "AXIOM", requires = "goals")]
    pub axioms: Vec<String>,
    /// The logic of the inline problem [default: the smallest that fits]
    #[arg(long, value_parser = ["fl0", "flreg", "aln", "el"], requires = "goals")]
    pub logic: Option<String>,
    /// Solve the goals under the axioms of this file or folder, with its names; repeatable
    #[arg(long, value_name = "FILE")]
    pub ontology: Vec<PathBuf>,
    /// List up to this many unifiers, smallest first and no two equivalent, and say whether they are all
    #[arg(long, value_name = "N", value_parser = count)]
    pub unifiers: Option<usize>,
    /// How to print the answers; json gives one line per problem
    #[arg(long, value_enum, default_value = "text")]
    pub format: TextOrJson,
    #[command(flatten)]
    pub limits: LimitOptions,
}

#[derive(Args)]
pub(super) struct LimitOptions {
    /// Answer "unknown" after this long on one problem or class
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    timeout: Duration,
    /// Answer "unknown" when a solver's tables grow beyond this
    #[arg(long, value_name = "MB", default_value = "2048")]
    memory: usize,
}

impl LimitOptions {
    pub fn limits(&self) -> Limits {
        Limits::default().with_timeout(self.timeout).with_memory(self.memory.saturating_mul(1 << 20))
    }
}

fn count(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&count| count > 0).ok_or("expected a whole number above zero")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds > 0.0).ok_or("expected a number above zero")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

pub(super) fn run(mut arguments: Unify) -> Result<Status> {
    let ontology = (!arguments.ontology.is_empty()).then(|| Ontology::load(&arguments.ontology)).transpose()?;
    ontology.iter().flat_map(Ontology::warnings).for_each(|warning| console::warn(&warning));
    if arguments.files.is_empty() && arguments.goals.is_empty() {
        if std::io::stdin().is_terminal() {
            return Err(Error::new("no problem: give a file or --goal, or pipe one in"));
        }
        arguments.files.push("-".into());
    }
    // All are read before any is solved, so that there is an answer for each file or for none.
    let read = |path: &PathBuf| Ok((path.display().to_string(), Problem::read(path, ontology.as_ref())?));
    let mut problems = arguments.files.iter().map(read).collect::<Result<Vec<_>>>()?;
    if !arguments.goals.is_empty() {
        problems.push(("inline".into(), inline(&arguments, ontology.as_ref())?));
    }
    for (name, problem) in &problems {
        let limits = arguments.limits.limits();
        let answer = match (arguments.unifiers, arguments.format) {
            (None, TextOrJson::Text) => answers::verdict_text(name, &problem.solve(limits)),
            (None, TextOrJson::Json) => answers::verdict_json(name, &problem.solve(limits)),
            (Some(most), TextOrJson::Text) => answers::unifiers_text(name, &problem.unifiers(most, limits)),
            (Some(most), TextOrJson::Json) => answers::unifiers_json(name, &problem.unifiers(most, limits)),
        };
        if !console::print(&answer, arguments.format == TextOrJson::Text)? {
            break;
        }
    }
    Ok(Status::Done)
}

/// An error points at the option and at the column within it.
fn inline(arguments: &Unify, ontology: Option<&Ontology>) -> Result<Problem> {
    let keyed =
        |key, values: &[String]| values.iter().map(|value| (key, value.replace(['\n', '\r'], " "))).collect::<Vec<_>>();
    let lines = [
        keyed("goal", &arguments.goals),
        keyed("axiom", &arguments.axioms),
        keyed("logic", arguments.logic.as_slice()),
    ]
    .concat();
    let text: String = lines.iter().map(|(key, value)| format!("{key}:{value}\n")).collect();
    ontology.map_or_else(|| Problem::parse(&text), |ontology| Problem::parse_with(&text, ontology)).map_err(|error| {
        let Some((key, _)) = error.line().and_then(|line| lines.get(line - 1)) else { return error };
        error.shifted(if *key == "goal" { 0 } else { arguments.goals.len() }, key.len() + 1).in_file(format!("--{key}"))
    })
}
