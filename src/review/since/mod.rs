//! A baseline from the inputs as they were at a git revision.
//!
//! The old files are written to a temporary folder that mirrors the file system, so that links, imports and catalogs
//! resolve as they did. The working tree and the repository are not touched.

mod git;
mod mirror;

use std::path::{Path, PathBuf};

use self::git::Revision;
use self::mirror::{Mirror, Untracked};
use super::decisions::Decisions;
use super::run::Request;
use crate::audit::{Baseline, Designation, Settings};
use crate::error::{Error, Result};
use crate::load;
use crate::terminology::{Gaps, Terminology};

/// The run that is to be compared with the revision.
pub(crate) struct Present<'p> {
    pub inputs: &'p [PathBuf],
    pub options: &'p load::Options,
    pub terminology: &'p Terminology,
    /// As they were read, before loading took any out.
    pub decisions: &'p Decisions,
    pub request: &'p Request,
}

pub(crate) struct Past {
    /// `None` if none of the inputs existed at the revision.
    pub baseline: Option<Baseline>,
    /// For the inputs in which no change can be seen.
    pub warnings: Vec<String>,
}

pub(crate) fn baseline(revision: &str, present: &Present<'_>) -> Result<Past> {
    let with_option = |error: Error| Error::new(format!("--since {revision}: {error}"));
    let old = Revision::open(revision, present.inputs).map_err(with_option)?;
    let own = present.terminology.sources.iter().filter(|source| !source.imported).flat_map(|source| &source.path);
    let (unknown, known): (Vec<&PathBuf>, Vec<&PathBuf>) = own.partition(|file| !old.follows(file));
    let folder = tempfile::Builder::new()
        .prefix("owltwin-")
        .tempdir()
        .map_err(|error| Error::io(&std::env::temp_dir(), &error))?;
    let mut mirror = Mirror::new(old, folder.path());
    let root = format!("{}/", mirror.root().display());
    let own_paths = |error: Error| Error::new(error.to_string().replace(&root, ""));
    let baseline = audit_mirror(&mut mirror, present).map_err(own_paths).map_err(with_option)?;
    // Compared with itself, an ontology would always pass.
    let is_blind = known.is_empty() && !mirror.has_old_input();
    let warning = |first: &&PathBuf| {
        let others = if unknown.len() > 1 { format!(" and {} more", unknown.len() - 1) } else { String::new() };
        let effect = if is_blind { "there is no earlier version" } else { "no change in it counts as new" };
        format!("--since: {}{others} is ignored by git or outside the repository, so {effect}", first.display())
    };
    Ok(Past { baseline: baseline.filter(|_| !is_blind), warnings: unknown.first().map(warning).into_iter().collect() })
}

fn audit_mirror(mirror: &mut Mirror<'_>, present: &Present<'_>) -> Result<Option<Baseline>> {
    let inputs = old_inputs(mirror, present)?;
    if inputs.is_empty() {
        return Ok(None);
    }
    let designation = &present.request.settings.designation;
    let variable_files = mirror.place_all(&designation.files, Untracked::IsNew)?;
    let catalogs = mirror.place_catalogs(&present.options.catalogs)?;
    let options = load::Options { catalogs, ..present.options.clone() };
    let load = || {
        let mut decisions = present.decisions.clone();
        super::load(&inputs, &options, &mut decisions, true).map(|loaded| (loaded, decisions))
    };
    let (mut loaded, mut decisions) = load()?;
    if may_lack_a_file(&loaded.terminology.gaps, &present.terminology.gaps) {
        mirror.place_everything()?;
        (loaded, decisions) = load()?;
    }
    let audit = |designation: Designation| {
        let settings = Settings { designation, focus: Vec::new(), ..present.request.settings.clone() };
        let request = Request { settings, fail_on: Vec::new(), baseline: None, ..present.request.clone() };
        super::audit(&loaded, &decisions, request, &())
    };
    // A name or file that designates variables may be younger than the revision.
    let review = audit(Designation { files: variable_files, ..designation.clone() })
        .or_else(|_| audit(Designation::default()))?;
    Ok(Some(review.report.into_baseline()))
}

/// At first only the files that are read today are mirrored, and the revision may have imported others.
fn may_lack_a_file(then: &Gaps, now: &Gaps) -> bool {
    then.missing_imports.keys().any(|iri| !now.missing_imports.contains_key(iri))
        || then.warnings.len() > now.warnings.len()
        || then.notes.len() > now.notes.len()
}

/// Mirrors the inputs and what they import today, and returns the inputs that existed, wherever they then lay.
fn old_inputs(mirror: &mut Mirror<'_>, present: &Present<'_>) -> Result<Vec<PathBuf>> {
    let (sources, gaps) = (&present.terminology.sources, &present.terminology.gaps);
    mirror.expect(sources.iter().filter_map(|source| source.path.clone()), gaps.skipped_files.iter().map(Path::new));
    for source in sources {
        let untracked = if source.imported { Untracked::IsOld } else { Untracked::IsNew };
        // The name may lead through a link, or into an archive.
        let name = Some(PathBuf::from(&source.name)).filter(|name| name.is_file());
        mirror.place_all(name.or_else(|| source.path.clone()).as_slice(), untracked)?;
    }
    let mut inputs = Vec::new();
    for input in present.inputs {
        if let Some(old) = mirror.place_input(input)? {
            inputs.push(old);
            continue;
        }
        for moved in mirror.former_paths(input)? {
            inputs.extend(mirror.place_input(&moved.then)?);
        }
    }
    Ok(inputs)
}
