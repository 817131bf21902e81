//! `owltwin export`

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::config::Options;
use super::console::{self, Rendered};
use super::options::{Loading, Reviewing};
use super::{Status, inputs, reviewed};
use crate::error::{Error, Result};
use crate::report::export;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum ExportFormat {
    /// A mapping for `robot rename --allow-duplicates true`
    RobotRename,
    /// KGCL commands that obsolete each retired name
    Kgcl,
    /// An ontology of equivalence axioms, in functional syntax
    Owl,
    /// SSSOM mappings, with rejected pairs negated
    Sssom,
}

#[derive(Args)]
#[command(after_help = "Examples:
  owltwin export plant.owl --decisions reviewed.csv --format robot-rename -o mappings.csv
  owltwin export plant.owl --decisions report/reviewed --format owl -o accepted.ofn")]
pub(super) struct Export {
    /// What to write
    #[arg(long, value_enum)]
    pub format: ExportFormat,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub reviewing: Reviewing,
    #[command(flatten)]
    pub loading: Loading,
}

pub(super) fn run(arguments: Export) -> Result<Status> {
    let Export { format, output, reviewing, loading } = arguments;
    let Options { loading, reviewing, reporting, .. } =
        Options { loading, reviewing, ..Options::default() }.with_config()?;
    if reviewing.decisions.is_empty() && reporting.out_dir.is_none() {
        return Err(Error::new("no decisions: give a reviewed file with --decisions"));
    }
    super::start_threads(loading.jobs)?;
    let mut decisions = reviewed::gather(&reviewing.decisions, reporting.out_dir.as_deref())?;
    // Only the OWL export passes the axioms on as they are, so only there must they be shown to parse.
    let (loaded, output) =
        (inputs::load(&loading, &mut decisions, format == ExportFormat::Owl)?, inputs::output_file(output));
    output.iter().try_for_each(|file| loaded.protect(&loading, file).and_then(|()| reviewed::protect(file)))?;
    loaded.warn(&loading);
    let (terminology, expansions) = (&loaded.terminology, export::expansions(&decisions));
    if decisions.accepted().is_empty() && !loading.quiet {
        console::warn("no decision accepts anything");
    }
    if expansions > 0 && format != ExportFormat::Owl {
        console::warn(&format!(
            "this format cannot hold a replacement by an expression, so {expansions} left out; --format owl has all"
        ));
    }
    let text = match format {
        ExportFormat::RobotRename => {
            export::robot_rename(terminology, &decisions, inputs::ending(output.as_ref()) == "tsv")
        }
        ExportFormat::Kgcl => {
            let (commands, prefixes) = export::kgcl(terminology, &decisions);
            prefixes.iter().filter(|_| !loading.quiet).for_each(|prefix| console::note("prefix", prefix));
            commands
        }
        ExportFormat::Owl => export::owl(terminology, &decisions),
        ExportFormat::Sssom => export::sssom(terminology, &decisions),
    };
    Rendered::Plain(text).send(output).map(|()| Status::Done)
}
