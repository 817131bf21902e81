//! `owltwin audit`

use std::path::{Path, PathBuf};

use super::config::Options;
use super::console::{self, Rendered};
use super::inputs::{self, Loaded, same_file};
use super::options::{Format, Loading, Reporting, Reviewing};
use super::progress::Progress;
use super::{Status, args, reviewed};
use crate::audit::{Baseline, Observer, Settings};
use crate::edit;
use crate::error::{Error, Result};
use crate::report::terminal::{self, View};
use crate::report::{ci, csv, html, json, markdown, output, overview, sssom};
use crate::review::decisions::Decisions;
use crate::review::decisions::files::REVIEW_FILES;
use crate::review::gate::Condition;
use crate::review::{DEFAULT_LIMIT, Done, Job, Request, Review, baseline};

/// `findings.json` comes last: it is the usual baseline, and must not run ahead of what reviewers get to see.
const OUT_DIR_FILES: [&str; 4] = [REVIEW_FILES[0], REVIEW_FILES[1], "report.html", "findings.json"];

pub(super) fn run(arguments: args::Audit) -> Result<Status> {
    let args::Audit { reporting, variables, reviewing, loading } = arguments;
    let mut view = view(&loading, &reviewing, &reporting);
    let Options { mut loading, variables, reviewing, mut reporting } =
        Options { loading, variables, reviewing, reporting }.with_config()?;
    super::start_threads(loading.jobs)?;
    reporting.output = inputs::output_file(reporting.output);
    let title = title(if loading.input.is_empty() { &reporting.focus } else { &loading.input });
    loading.input.extend(reporting.focus.iter().cloned());
    let targets = targets(&reporting);
    reporting.output.iter().try_for_each(|file| reviewed::protect(file))?;
    let decisions = Decisions::gather(&reviewing.decisions, reporting.out_dir.as_deref())?;
    let mut request = request(&reporting, variables.settings(loading.effort()));
    if let Some(path) = &reporting.baseline {
        request.baseline = read_baseline(path, &targets, loading.quiet)?;
    }

    let progress = Progress::new(loading.quiet);
    let (inputs, since) = (inputs::given(&loading)?.to_vec(), reporting.since.clone());
    let job = Job { inputs, loading: loading.options()?, strict: loading.strict, decisions, since, request };
    let Done { loaded, decisions, mut review } = job.run(&progress)?;
    targets.iter().try_for_each(|target| loaded.protect(&loading, target))?;
    if let Some(revision) = reporting.since.as_ref().filter(|_| !review.report.has_baseline && !loading.quiet) {
        progress.aside(|| console::note("note", &format!("no input exists at {revision}, so every finding is new")));
    }
    review.report.title = title;
    progress.aside(|| loaded.warn(&loading));
    if review.report.summary.is_reasoning_cut_short() && !loading.quiet {
        progress.aside(|| console::warn(overview::REASONING_CUT_SHORT));
    }

    progress.stage("writing", None);
    fit_view(&mut view, &reporting);
    let writer = Writer { review: &review, loaded: &loaded, decisions: &decisions, view };
    let kept = writer.write_files(&reporting)?;
    progress.finish(reporting.timings);
    kept.iter().filter(|_| !loading.quiet).for_each(|copy| {
        console::note("note", &format!("the review was kept as {}, which later runs read", copy.display()))
    });
    writer.print(&reporting, loading.quiet)?;
    let status = if review.failures.is_empty() { Status::Done } else { Status::Failed };
    // The process ends now, and freeing a large terminology piece by piece would only delay that.
    std::mem::forget(loaded);
    Ok(status)
}

fn format(reporting: &Reporting) -> Format {
    reporting.format.unwrap_or(match inputs::ending(reporting.output.as_ref()).as_str() {
        "csv" => Format::Csv,
        "json" => Format::Json,
        "md" | "markdown" => Format::Markdown,
        "html" | "htm" => Format::Html,
        "tsv" | "sssom" => Format::Sssom,
        "sarif" => Format::Sarif,
        _ => Format::Text,
    })
}

fn request(reporting: &Reporting, settings: Settings) -> Request {
    let fail_on: Vec<Condition> = reporting.fail_on.iter().filter_map(|when| when.0).collect();
    // As text the limit counts items, and one item may hold many findings.
    let counts_items = format(reporting) == Format::Text && reporting.out_dir.is_none();
    let limit = reporting.limit.filter(|&limit| !counts_items || limit == 0 || limit > DEFAULT_LIMIT);
    let (focus, all_pairs, imports_last) = (reporting.focus.clone(), reporting.all_pairs, !reporting.rank_imported);
    Request {
        settings: Settings { focus, all_pairs, imports_last, ..settings },
        limit,
        min_score: reporting.min_score,
        select: reporting.select.clone(),
        entities: reporting.entity.clone(),
        fail_on,
        baseline: None,
    }
}

/// Takes the command line alone: a suggested command reads the configuration as this one did.
fn view(loading: &Loading, reviewing: &Reviewing, reporting: &Reporting) -> View {
    let text = |path: &PathBuf| path.display().to_string();
    let flagged = |flag: &str, paths: Vec<&PathBuf>| -> Vec<String> {
        paths.into_iter().flat_map(|path| [flag.into(), text(path)]).collect()
    };
    let mut inputs: Vec<String> = loading.input.iter().chain(&reporting.focus).map(text).collect();
    inputs.extend(flagged("--config", loading.config.iter().collect()));
    inputs.extend(flagged("--catalog", loading.catalog.iter().collect()));
    let decisions = flagged("--decisions", reviewing.decisions.iter().chain(&reporting.out_dir).collect());
    View { inputs, decisions, ..View::default() }
}

fn fit_view(view: &mut View, reporting: &Reporting) {
    let is_selected = !reporting.select.is_empty();
    view.items = reporting.limit.or(is_selected.then_some(0)).map(|limit| if limit == 0 { usize::MAX } else { limit });
    view.is_complete = view.items == Some(usize::MAX);
    view.width = console::width();
    view.verbose = reporting.verbose;
    view.out_dir.clone_from(&reporting.out_dir);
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
fn read_baseline(path: &Path, targets: &[PathBuf], quiet: bool) -> Result<Option<Baseline>> {
    let note = |text: &str| {
        if !quiet {
            console::note("note", &format!("{} {text}", path.display()));
        }
    };
    if !path.exists() && targets.iter().any(|target| same_file(target, path)) {
        note("does not exist yet, so every finding is new");
        return Ok(None);
    }
    let baseline = baseline::read(path)?;
    if baseline.snapshot.is_none() {
        note("has no snapshot of the ontology, so what is new is estimated; a findings.json of this release has one");
    }
    Ok(Some(baseline))
}

/// In GitHub Actions, paths count from the workspace, whichever folder a step runs in.
fn checkout(loaded: &Loaded) -> ci::Checkout {
    let working = Path::new(".").canonicalize().unwrap_or_default();
    let workspace = std::env::var_os("GITHUB_WORKSPACE").and_then(|folder| Path::new(&folder).canonicalize().ok());
    ci::Checkout {
        root: workspace.filter(|root| working.starts_with(root)).unwrap_or_else(|| working.clone()),
        working,
        first_file: loaded.terminology.sources.first().map(|source| source.name.clone()).unwrap_or_default(),
    }
}

struct Writer<'w> {
    review: &'w Review,
    loaded: &'w Loaded,
    decisions: &'w Decisions,
    view: View,
}

impl Writer<'_> {
    fn render(&self, format: Format, width: usize) -> Rendered {
        let (review, report) = (self.review, &self.review.report);
        match format {
            Format::Text => {
                let mut inputs = self.loaded.terminology.sources.iter().filter(|own| !own.imported && !own.assumed);
                let is_read_only = !inputs.all(edit::can_edit);
                Rendered::Styled(terminal::report(review, &View { width, is_read_only, ..self.view.clone() }))
            }
            Format::Csv => Rendered::Csv(csv::findings(report, self.decisions)),
            Format::Json => Rendered::Plain(json::document(review)),
            Format::Markdown => Rendered::Plain(markdown::report(review)),
            Format::Html => Rendered::Plain(html::report(review, self.loaded, self.decisions)),
            Format::Sssom => Rendered::Plain(sssom::findings(&self.loaded.terminology, report)),
            Format::Sarif => Rendered::Plain(ci::sarif(review, &checkout(self.loaded))),
            Format::Github => Rendered::Plain(ci::github(review, &checkout(self.loaded))),
        }
    }

    /// Returns the reviewed files that were kept.
    fn write_files(&self, reporting: &Reporting) -> Result<Vec<PathBuf>> {
        let for_file = |format| self.render(format, console::WIDEST).for_file();
        let (mut files, mut kept) = (Vec::new(), Vec::new());
        if let Some(folder) = &reporting.out_dir {
            std::fs::create_dir_all(folder).map_err(|error| Error::io(folder, &error))?;
            let renamings = Rendered::Csv(csv::renamings(&self.review.report, self.decisions)).for_file();
            let contents = [for_file(Format::Csv), renamings, for_file(Format::Html), for_file(Format::Json)];
            files = reviewed::copies(folder)?;
            kept = files.iter().map(|copy| copy.0.clone()).collect();
            files.extend(OUT_DIR_FILES.map(|name| folder.join(name)).into_iter().zip(contents.map(String::into_bytes)));
        }
        if let Some(file) = &reporting.output {
            reviewed::protect(file)?;
            files.push((file.clone(), for_file(format(reporting)).into_bytes()));
        }
        output::write_all(&files)?;
        Ok(kept)
    }

    /// Whatever else is printed, and however quiet the run, what fails the gate is named.
    fn print(&self, reporting: &Reporting, quiet: bool) -> Result<()> {
        let failures = || terminal::failures(self.review, &self.view);
        let wants_summary = reporting.out_dir.is_some() && reporting.format.is_none();
        if reporting.output.is_some() || (wants_summary && quiet) {
            return Rendered::Styled(failures()).print();
        }
        if wants_summary {
            return Rendered::Styled(terminal::summary(self.review, &self.view)).print();
        }
        let format = format(reporting);
        self.render(format, self.view.width).print()?;
        // These are read by programs, and often go to a file while a person reads the log.
        if !matches!(format, Format::Text | Format::Github) && !quiet {
            console::aside(&failures());
        }
        Ok(())
    }
}
