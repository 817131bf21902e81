//! `owltwin merge`

use std::path::{Path, PathBuf};

use clap::Args;

use super::config::Options;
use super::options::{Loading, Reviewing};
use super::{Status, console, inputs, reviewed};
use crate::edit::{self, Edited, Objection, Subject, Trial};
use crate::error::{Error, Result};
use crate::in_place::{Change, Lock};
use crate::load;
use crate::report::output;
use crate::review::Loaded;
use crate::review::decisions::Decisions;
use crate::terminology::Terminology;

#[derive(Args)]
#[command(
    after_help = "It edits every syntax but JSON-LD and OBO Graphs. For those, see `owltwin export --format sparql`.
A merge that is refused ends with exit status 1.

Examples:
  owltwin merge edit.obo --decisions report | git apply
  owltwin merge edit.obo --pair ENVO:00000081 'mountain peak' -o merged.obo
  owltwin merge src/ --decisions reviewed.csv --in-place"
)]
pub(super) struct Merge {
    #[command(flatten)]
    pub merging: Merging,
    /// Write the merged file here instead of printing a diff
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Replace the inputs instead of printing a diff
    #[arg(long, conflicts_with = "output")]
    pub in_place: bool,
    #[command(flatten)]
    pub loading: Loading,
}

/// What is to be merged.
#[derive(Args)]
pub(super) struct Merging {
    /// Keep the first and retire the second, each by label, CURIE or IRI; repeatable
    #[arg(long, num_args = 2, value_names = ["KEEP", "RETIRE"])]
    pub pair: Vec<String>,
    /// Merge accepted pairs even if a term was rewritten since, or classes become unsatisfiable or equivalent. With --pair, that is only a warning anyway
    #[arg(long)]
    pub force: bool,
    #[command(flatten)]
    pub reviewing: Reviewing,
}

impl Merging {
    /// The options with those of the configuration, and the decisions. Beside `--pair`, only the decisions that the
    /// command line names count.
    pub fn gather(&self, loading: Loading) -> Result<(Loading, Decisions)> {
        let reviewing = Reviewing { decisions: self.reviewing.decisions.clone() };
        let Options { loading, reviewing, reporting, .. } =
            Options { loading, reviewing, ..Options::default() }.with_config()?;
        if self.pair.is_empty() && reviewing.decisions.is_empty() && reporting.out_dir.is_none() {
            return Err(Error::new("no decisions: give a reviewed file with --decisions, or a pair with --pair"));
        }
        super::start_threads(loading.jobs)?;
        let decisions = if self.pair.is_empty() {
            Decisions::gather(&reviewing.decisions, reporting.out_dir.as_deref())?
        } else {
            Decisions::gather(&self.reviewing.decisions, None)?
        };
        Ok((loading, decisions))
    }

    /// Carries the merge out in memory. `None` if it is refused, which the user has then been told.
    pub fn try_out<'t>(
        &self,
        subject: &Subject<'t>,
        decisions: &Decisions,
        loaded: &Loaded,
    ) -> Result<Option<Trial<'t>>> {
        let pairs = edit::named_pairs(subject.terminology, &self.pair)?;
        let trial = Trial::new(subject, decisions, &loaded.changed, &pairs, self.force)?;
        trial.plan.warnings.iter().for_each(|warning| console::warn(warning));
        if !trial.is_refused() {
            return Ok(Some(trial));
        }
        let binding = trial.objections.iter().filter(|objection| objection.binds);
        binding.for_each(|objection| tell(objection, |text| console::error(&Error::new(text))));
        console::note(
            "refused",
            "nothing was changed. Mend the cause, accept the pairs as they are now, or give --force",
        );
        Ok(None)
    }
}

pub(super) fn subject<'s>(loaded: &'s Loaded, loading: &'s Loading, options: &'s load::Options) -> Subject<'s> {
    Subject {
        terminology: &loaded.terminology,
        inputs: &loading.input,
        options,
        effort: loading.effort(),
        needs_edits: true,
    }
}

pub(super) fn run(arguments: Merge) -> Result<Status> {
    let Merge { merging, output, in_place, loading } = arguments;
    let (loading, mut decisions) = merging.gather(loading)?;
    let lock = in_place.then(|| Lock::take(&loading.input, &console::warn));
    let mut load = || inputs::load(&loading, &mut decisions, false);
    let loaded = if let Some(lock) = &lock { lock.read(load) } else { load() }?;
    if let Some(file) = inputs::output_file(output.clone()) {
        if loaded.protect(&loading, &file).is_err() {
            return Err(Error::new("it is an input; only --in-place changes the inputs").in_file(file.display()));
        }
        reviewed::protect(&file)?;
    }
    loaded.warn(&loading);
    let (terminology, options) = (&loaded.terminology, loading.options()?);
    let trial = merging.try_out(&subject(&loaded, &loading, &options), &decisions, &loaded)?;
    let Some(Trial { plan, edits, objections }) = trial else { return Ok(Status::Failed) };
    edits.warnings.iter().for_each(|warning| console::warn(warning));
    match (output, lock) {
        (Some(file), _) => write_merged(terminology, &edits.files, &file)?,
        (None, Some(lock)) => replace_all(lock, &edits.files)?,
        (None, None) => console::print_bytes(&edit::diff(&edits.files))?,
    }
    if !loading.quiet {
        plan.summary().iter().for_each(|line| console::note("merged", line));
    }
    edits.losses.iter().for_each(|loss| console::note("left out", loss));
    objections.iter().for_each(|objection| tell(objection, console::warn));
    if edits.files.is_empty() && !loading.quiet {
        console::note("note", "there is nothing left to merge");
    }
    Ok(Status::Done)
}

pub(super) fn tell(objection: &Objection, headline: impl Fn(&str)) {
    headline(&objection.text);
    objection.because.iter().for_each(|axiom| console::note("  because", axiom));
}

/// Writes the one file that changes, or the only input as it is.
fn write_merged(terminology: &Terminology, files: &[Edited], target: &Path) -> Result<()> {
    let inputs: Vec<&PathBuf> =
        terminology.sources.iter().filter(|source| !source.imported).flat_map(|source| &source.path).collect();
    let bytes = match (files, &inputs[..]) {
        ([only], _) => only.new.clone(),
        ([], [only]) => std::fs::read(only).map_err(|error| Error::io(only, &error))?,
        ([], _) => return Err(Error::new("no input changes, so there is no merged file for -o to take")),
        _ => {
            let names: Vec<&str> = files.iter().map(|file| file.name.as_str()).collect();
            return Err(Error::new(format!(
                "-o takes one file, and the merge changes {}; use --in-place, or the diff",
                names.join(" and ")
            )));
        }
    };
    match inputs::output_file(Some(target.into())) {
        Some(file) => output::write_all(&[(file, bytes)]),
        None => console::print_bytes(&bytes),
    }
}

fn replace_all(lock: Lock<'_>, files: &[Edited]) -> Result<()> {
    let changes = files.iter().map(|Edited { name, path, old, new, .. }| Change { name, path, old, new });
    lock.replace(&changes.collect::<Vec<_>>())
}
