//! `owltwin match`

use super::args::{self, MatchFormat};
use super::config::Options;
use super::console::{self, Rendered};
use super::{Status, inputs, reviewed};
use crate::api::{Ontology, Pattern};
use crate::error::Result;
use crate::report::answers;
use crate::review::decisions::Decisions;

pub(super) fn run(arguments: args::Match) -> Result<Status> {
    let Options { loading, .. } = Options { loading: arguments.loading, ..Options::default() }.with_config()?;
    super::start_threads(loading.jobs)?;
    let (loaded, output) =
        (inputs::load(&loading, &mut Decisions::default(), false)?, inputs::output_file(arguments.output));
    output.iter().try_for_each(|file| loaded.protect(&loading, file).and_then(|()| reviewed::protect(file)))?;
    loaded.warn(&loading);
    let pattern = arguments
        .conditions
        .iter()
        .fold(Pattern::new(&arguments.pattern), |pattern, condition| pattern.with_condition(condition));
    let pattern = if arguments.equivalent { pattern.equivalent() } else { pattern };
    let matches = pattern.find_in(&Ontology(loaded.terminology.into()), arguments.limits.limits())?;
    matches
        .undecided()
        .iter()
        .for_each(|class| console::warn(&format!("<{class}> is undecided, and may have matches that are not listed")));
    match (arguments.format, inputs::ending(output.as_ref()).as_str()) {
        (Some(MatchFormat::Csv), _) | (None, "csv") => Rendered::Csv(answers::matches_csv(&matches)),
        (Some(MatchFormat::Json), _) | (None, "json") => Rendered::Plain(answers::matches_json(&matches)),
        _ => Rendered::Styled(answers::matches_text(&matches)),
    }
    .send(output)?;
    Ok(Status::Done)
}
