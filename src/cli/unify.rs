//! `owltwin unify`

use std::io::IsTerminal;

use super::args::{self, TextOrJson};
use super::{Status, console};
use crate::api::{Ontology, Problem};
use crate::error::{Error, Result};
use crate::report::answers;

pub(super) fn run(mut arguments: args::Unify) -> Result<Status> {
    let ontology = (!arguments.ontology.is_empty()).then(|| Ontology::load(&arguments.ontology)).transpose()?;
    ontology.iter().flat_map(Ontology::warnings).for_each(|warning| console::warn(&warning));
    if arguments.files.is_empty() && arguments.goals.is_empty() {
        if std::io::stdin().is_terminal() {
            return Err(Error::new("no problem: give a file or --goal, or pipe one in"));
        }
        arguments.files.push("-".into());
    }
    // All are read before any is solved, so that there is an answer for each file or for none.
    let read = |path: &std::path::PathBuf| Ok((path.display().to_string(), Problem::read(path, ontology.as_ref())?));
    let mut problems = arguments.files.iter().map(read).collect::<Result<Vec<_>>>()?;
    if !arguments.goals.is_empty() {
        problems.push(("inline".into(), inline(&arguments, ontology.as_ref())?));
    }
    for (name, problem) in &problems {
        let verdict = problem.solve(arguments.limits.limits());
        let as_text = arguments.format == TextOrJson::Text;
        if !console::print(
            &if as_text { answers::verdict_text(name, &verdict) } else { answers::verdict_json(name, &verdict) },
            as_text,
        )? {
            break;
        }
    }
    Ok(Status::Done)
}

/// An error points at the option and at the column within it.
fn inline(arguments: &args::Unify, ontology: Option<&Ontology>) -> Result<Problem> {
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
