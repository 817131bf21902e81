//! `owltwin export`

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::console::{self, Rendered};
use super::merge::{self, Merging};
use super::options::Loading;
use super::{Status, inputs, reviewed};
use crate::edit::{self, Plan, Subject};
use crate::error::{Error, Result};
use crate::report::export;
use crate::text_file;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum ExportFormat {
    /// The merge that `owltwin merge` does, for `robot query --update`
    Sparql,
    /// A mapping for `robot rename`, which renames and does not merge
    RobotRename,
    /// KGCL commands that obsolete each retired name
    Kgcl,
    /// An ontology of equivalence axioms, in functional syntax
    Owl,
    /// SSSOM mappings, with rejected pairs negated
    Sssom,
}

#[derive(Args)]
#[command(
    after_help = "The formats that merge are checked as `owltwin merge` is. A merge that is refused ends with exit status 1.

Examples:
  owltwin export plant.owl --decisions reviewed.csv --format sparql -o merge.ru
  owltwin export plant.owl --decisions report/reviewed --format owl -o accepted.ofn"
)]
pub(super) struct Export {
    /// What to write
    #[arg(long, value_enum)]
    pub format: ExportFormat,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub merging: Merging,
    #[command(flatten)]
    pub loading: Loading,
}

pub(super) fn run(arguments: Export) -> Result<Status> {
    let Export { format, output, merging, loading } = arguments;
    if !merging.pair.is_empty() && matches!(format, ExportFormat::Owl | ExportFormat::Sssom) {
        return Err(Error::new("this format records decisions, and takes no --pair"));
    }
    let (loading, mut decisions) = merging.gather(loading)?;
    // The check reads the inputs a second time.
    text_file::keep_standard_input();
    // Only the OWL export passes the axioms on as they are, so only there must they be shown to parse.
    let (loaded, output) =
        (inputs::load(&loading, &mut decisions, format == ExportFormat::Owl)?, inputs::output_file(output));
    output.iter().try_for_each(|file| loaded.protect(&loading, file).and_then(|()| reviewed::protect(file)))?;
    loaded.warn(&loading);
    let (terminology, expansions) = (&loaded.terminology, export::expansions(&decisions));
    if decisions.accepted().is_empty() && merging.pair.is_empty() && !loading.quiet {
        console::warn("no decision accepts anything");
    }
    if expansions > 0 && !matches!(format, ExportFormat::Owl | ExportFormat::Sparql) {
        console::warn(&format!(
            "this format cannot hold a replacement by an expression, so {expansions} left out; --format owl has all"
        ));
    }
    let text = if matches!(format, ExportFormat::Owl | ExportFormat::Sssom) {
        loaded.changed.iter().for_each(|row| console::warn(&row.text));
        if format == ExportFormat::Owl {
            export::owl(terminology, &decisions)
        } else {
            export::sssom(terminology, &decisions)
        }
    } else {
        let options = loading.options()?;
        let subject = Subject { needs_edits: false, ..merge::subject(&loaded, &loading, &options) };
        let Some(trial) = merging.try_out(&subject, &decisions, &loaded)? else { return Ok(Status::Failed) };
        trial.objections.iter().for_each(|objection| merge::tell(objection, console::warn));
        match format {
            ExportFormat::RobotRename => export::robot_rename(&trial.plan, inputs::ending(output.as_ref()) == "tsv"),
            ExportFormat::Kgcl => {
                let (commands, prefixes) = export::kgcl(terminology, &trial.plan);
                prefixes.iter().filter(|_| !loading.quiet).for_each(|prefix| console::note("prefix", prefix));
                commands
            }
            _ => sparql(&trial.plan)?,
        }
    };
    Rendered::Plain(text).send(output).map(|()| Status::Done)
}

fn sparql(plan: &Plan<'_>) -> Result<String> {
    let update = edit::sparql(plan)?;
    update.warnings.iter().for_each(|warning| console::warn(warning));
    update.losses.iter().for_each(|loss| console::note("left out", loss));
    Ok(update.text)
}
