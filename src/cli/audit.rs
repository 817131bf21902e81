//! `owltwin audit`

use std::path::{Path, PathBuf};

use super::config::Options;
use super::console::{self, Rendered};
use super::inputs::{self, Loaded, same_file};
use super::options::{DEFAULT_LIMIT, FailOn, Format, Reporting};
use super::progress::Progress;
use super::{Status, args, reviewed};
use crate::audit::{self, FindingKind, KnownPair, Observer, Report, Settings};
use crate::error::{Error, Result};
use crate::report::{csv, html, json, markdown, output, sssom, text};
use crate::review::baseline;
use crate::review::decisions::Decisions;

/// `findings.json` comes last: it is the usual baseline, and must not run ahead of what reviewers get to see.
const OUT_DIR_FILES: [&str; 4] = [reviewed::REVIEW_FILES[0], reviewed::REVIEW_FILES[1], "report.html", "findings.json"];

pub(super) fn run(arguments: args::Audit) -> Result<Status> {
    let args::Audit { reporting, variables, reviewing, loading } = arguments;
    let Options { mut loading, variables, reviewing, mut reporting } =
        Options { loading, variables, reviewing, reporting }.with_config()?;
    super::start_threads(loading.jobs)?;
    reporting.output = inputs::output_file(reporting.output);
    let title = title(if loading.input.is_empty() { &reporting.focus } else { &loading.input });
    loading.input.extend(reporting.focus.iter().cloned());
    let targets = targets(&reporting);
    reporting.output.iter().try_for_each(|file| reviewed::protect(file))?;
    let mut decisions = reviewed::gather(&reviewing.decisions, reporting.out_dir.as_deref())?;
    let baseline = reporting.baseline.as_ref().map(|path| read_baseline(path, &targets, loading.quiet)).transpose()?;

    let progress = Progress::new(loading.quiet);
    progress.stage("loading", None);
    let loaded = inputs::load(&loading, &mut decisions, true)?;
    targets.iter().try_for_each(|target| loaded.protect(&loading, target))?;
    let settings = Settings {
        focus: reporting.focus.clone(),
        limit: Some(reporting.limit.unwrap_or(DEFAULT_LIMIT)).filter(|&limit| limit > 0),
        min_score: reporting.min_score.unwrap_or(0.0),
        all_pairs: reporting.all_pairs,
        imports_last: !reporting.rank_imported,
        hidden: decisions.hidden(),
        judged: decisions.judged(),
        baseline,
        ..variables.settings()
    };
    let mut report = audit::audit(&loaded.terminology, &settings, &progress)?;
    (report.title, report.summary.stale_decisions) = (title, loaded.stale.len());
    progress.aside(|| loaded.warn(&loading));

    progress.stage("writing", None);
    let writer = Writer { report: &report, loaded: &loaded, decisions: &decisions };
    let (kept, printed) = writer.write_files(&reporting)?;
    progress.finish(reporting.timings);
    kept.iter().filter(|_| !loading.quiet).for_each(|copy| {
        console::note("note", &format!("the review was kept as {}, which later runs read", copy.display()))
    });
    printed
        .filter(|_| !loading.quiet || reporting.out_dir.is_none() || reporting.format.is_some())
        .map_or(Ok(()), Rendered::print)?;
    let fails = match reporting.fail_on.unwrap_or(FailOn::None) {
        FailOn::None => false,
        FailOn::New => report.summary.new_findings > 0,
        FailOn::Equivalent => report.findings.iter().any(|finding| finding.kind == FindingKind::Equivalent),
        FailOn::Any => report.summary.findings > 0,
    };
    // The process ends now, and freeing a large terminology piece by piece would only delay that.
    std::mem::forget(loaded);
    Ok(if fails { Status::Failed } else { Status::Done })
}

fn title(inputs: &[PathBuf]) -> String {
    let name = |path: &PathBuf| {
        path.canonicalize().ok().and_then(|path| Some(path.file_name()?.to_string_lossy().into_owned()))
    };
    let names: Vec<String> =
        inputs.iter().take(3).map(|path| name(path).unwrap_or_else(|| crate::text_file::display_name(path))).collect();
    names.join(", ") + &if inputs.len() > 3 { format!(" and {} more", inputs.len() - 3) } else { String::new() }
}

fn targets(reporting: &Reporting) -> Vec<PathBuf> {
    reporting
        .out_dir
        .iter()
        .flat_map(|folder| OUT_DIR_FILES.map(|name| folder.join(name)))
        .chain(reporting.output.clone())
        .collect()
}

/// On the first night, the baseline that this run will write is not there yet.
fn read_baseline(path: &Path, targets: &[PathBuf], quiet: bool) -> Result<Vec<KnownPair>> {
    if path.exists() || !targets.iter().any(|target| same_file(target, path)) {
        return baseline::read(path);
    }
    if !quiet {
        console::note("note", &format!("{} does not exist yet, so every finding is new", path.display()));
    }
    Ok(Vec::new())
}

struct Writer<'w> {
    report: &'w Report,
    loaded: &'w Loaded,
    decisions: &'w Decisions,
}

impl Writer<'_> {
    fn render(&self, format: Format) -> Rendered {
        match format {
            Format::Text => Rendered::Styled(text::report(self.report)),
            Format::Csv => Rendered::Csv(csv::findings(self.report, self.decisions)),
            Format::Json => Rendered::Plain(json::document(self.report)),
            Format::Markdown => Rendered::Plain(markdown::report(self.report)),
            Format::Html => Rendered::Plain(html::report(self.report, self.decisions)),
            Format::Sssom => Rendered::Plain(sssom::findings(&self.loaded.terminology, self.report)),
        }
    }

    /// Returns the reviewed files that were kept, and what is left for standard output.
    fn write_files(&self, reporting: &Reporting) -> Result<(Vec<PathBuf>, Option<Rendered>)> {
        let format = reporting.format.unwrap_or(match inputs::ending(reporting.output.as_ref()).as_str() {
            "csv" => Format::Csv,
            "json" => Format::Json,
            "md" | "markdown" => Format::Markdown,
            "html" | "htm" => Format::Html,
            "tsv" | "sssom" => Format::Sssom,
            _ => Format::Text,
        });
        let (mut files, mut kept) = (Vec::new(), Vec::new());
        if let Some(folder) = &reporting.out_dir {
            std::fs::create_dir_all(folder).map_err(|error| Error::io(folder, &error))?;
            let renamings = Rendered::Csv(csv::renamings(self.report, self.decisions));
            let contents = [self.render(Format::Csv), renamings, self.render(Format::Html), self.render(Format::Json)];
            files = reviewed::copies(folder)?;
            kept = files.iter().map(|copy| copy.0.clone()).collect();
            files.extend(OUT_DIR_FILES.map(|name| folder.join(name)).into_iter().zip(contents.map(Rendered::for_file)));
        }
        if let Some(file) = &reporting.output {
            reviewed::protect(file)?;
            files.push((file.clone(), self.render(format).for_file()));
        }
        output::write_all(&files)?;
        let printed = match (&reporting.output, &reporting.out_dir, reporting.format) {
            (Some(_), ..) => None,
            (None, Some(_), None) => Some(Rendered::Styled(text::summary(self.report))),
            _ => Some(self.render(format)),
        };
        Ok((kept, printed))
    }
}
