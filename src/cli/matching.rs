//! `owltwin match`

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::config::Options;
use super::console::{self, Rendered};
use super::options::Loading;
use super::unify::LimitOptions;
use super::{Status, inputs, reviewed};
use crate::api::{Ontology, Pattern};
use crate::error::Result;
use crate::report::answers;
use crate::review::decisions::Decisions;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum MatchFormat {
    Text,
    Csv,
    Json,
}

#[derive(Args)]
#[command(after_help = "Examples:
  owltwin match 'child only ?X' family.ofn
  owltwin match \"pump and (moves some ?X)\" plant.owl --where \"?X SubClassOf 'process fluid'\" -o pumps.csv")]
pub(super) struct Match {
    /// A class expression in Manchester syntax, with variables such as ?X and labels in single quotes
    pub pattern: String,
    /// A side condition, such as '?X SubClassOf Liquid'; repeatable
    #[arg(long = "where", visible_alias = "condition", value_name = "CONDITION")]
    pub conditions: Vec<String>,
    /// Ask that the class be equivalent to the pattern, not only below it
    #[arg(long)]
    pub equivalent: bool,
    /// [default: by -o's ending, else text]
    #[arg(long, value_enum)]
    pub format: Option<MatchFormat>,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub limits: LimitOptions,
    #[command(flatten)]
    pub loading: Loading,
}

pub(super) fn run(arguments: Match) -> Result<Status> {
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
    let ontology = Ontology(loaded.terminology.into());
    let matches = pattern.within(loading.effort()).find_in(&ontology, arguments.limits.limits())?;
    for class in matches.undecided() {
        let label = ontology.0.names.find(class).map_or("", |name| ontology.0.label(name));
        console::warn(&format!("{label} <{class}> is undecided, and may have matches that are not listed"));
    }
    let loose = matches.iter().filter(|found| !found.is_least()).count();
    if loose > 0 {
        console::warn(&format!("rows whose bindings may not be least: {loose}; the text and JSON formats mark them"));
    }
    match (arguments.format, inputs::ending(output.as_ref()).as_str()) {
        (Some(MatchFormat::Csv), _) | (None, "csv") => Rendered::Csv(answers::matches_csv(&matches)),
        (Some(MatchFormat::Json), _) | (None, "json") => Rendered::Plain(answers::matches_json(&matches)),
        _ => Rendered::Styled(answers::matches_text(&matches)),
    }
    .send(output)?;
    Ok(Status::Done)
}
