//! The audit, for programs.

mod progress;
mod report;

use std::fmt;
use std::path::{Path, PathBuf};

use horned_owl::model::{AnnotatedComponent, ForIRI};
use regex::Regex;

use self::progress::Listener;
pub use self::progress::Progress;
pub use self::report::{Family, Finding, Replacement, Report, Summary, Term, Unsatisfiable};
use crate::audit::{Check, DEFAULT_PAIR_BUDGET, Designation, Entity, Settings};
use crate::concept::STACK_BYTES;
use crate::error::{Error, ErrorKind};
use crate::load::{self, Vocabulary};
use crate::review::decisions::Decisions;
use crate::review::{Done, Job, Request, baseline};
use crate::terminology::Conventions;

/// Finds what an ontology may define twice. It does what `owltwin audit` does, with the same defaults.
///
/// ```
/// use owltwin::{Audit, FindingKind};
///
/// let report = Audit::new().with_variable("Woman").run_files(["ontologies/family.ofn"])?;
/// let finding = &report.findings[0];
/// assert_eq!([&*finding.a.label, &*finding.b.label], ["DaughtersOnly", "MotherOfDaughters"]);
/// assert_eq!(finding.kind, FindingKind::Expansion);
/// assert_eq!(finding.substitution[0].text, "Female and Human");
/// # Ok::<(), owltwin::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Audit<'p> {
    limit: Option<usize>,
    min_score: Option<f64>,
    checks: Vec<Check>,
    entities: Vec<Entity>,
    conventions: Conventions,
    designation: Designation,
    patterns: Vec<String>,
    focus: Vec<PathBuf>,
    decisions: Vec<PathBuf>,
    baseline: Option<PathBuf>,
    catalogs: Vec<PathBuf>,
    languages: Vec<String>,
    no_imports: bool,
    strict: bool,
    rank_imported: bool,
    threads: usize,
    progress: Option<&'p dyn Progress>,
}

impl<'p> Audit<'p> {
    /// An audit with every option at its default.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reports the best `limit` findings, or all for 0. By default that is 1,000, and any further equivalences.
    pub fn with_limit(self, limit: usize) -> Self {
        Self { limit: Some(limit), ..self }
    }

    /// Reports only the findings with at least this score, from 0 to 1.
    pub fn with_min_score(self, score: f64) -> Self {
        Self { min_score: Some(score), ..self }
    }

    /// Reports only, and all, the findings that meet this check or another that was given.
    pub fn with_check(mut self, check: Check) -> Self {
        self.checks.push(check);
        self
    }

    /// Reports only the findings about this kind of entity, or another that was given.
    pub fn with_entity(mut self, entity: Entity) -> Self {
        self.entities.push(entity);
        self
    }

    /// Takes text definitions from this property too, given by label, CURIE or IRI.
    pub fn with_definition_property(mut self, name: &str) -> Self {
        self.conventions.definition_properties.push(name.into());
        self
    }

    /// Counts the terms of this OBO id space, prefix or namespace as the user's own.
    pub fn with_own(mut self, prefix: &str) -> Self {
        self.conventions.own.push(prefix.into());
        self
    }

    /// Lets this class or property be replaced. With no variable given, they are proposed pair by pair.
    pub fn with_variable(mut self, name: &str) -> Self {
        self.designation.names.push(name.into());
        self
    }

    /// Lets the classes and properties be replaced whose full IRI matches this regular expression.
    pub fn with_variable_pattern(mut self, pattern: &str) -> Self {
        self.patterns.push(pattern.into());
        self
    }

    /// Never replaces this class or property.
    pub fn with_constant(mut self, name: &str) -> Self {
        self.designation.constants.push(name.into());
        self
    }

    /// Reports only the pairs with a side from this file, which [`Self::run_files`] reads beside its inputs.
    pub fn with_focus(mut self, file: impl AsRef<Path>) -> Self {
        self.focus.push(file.as_ref().into());
        self
    }

    /// Heeds a reviewed `findings.csv` or `renamings.csv`.
    pub fn with_decisions(mut self, file: impl AsRef<Path>) -> Self {
        self.decisions.push(file.as_ref().into());
        self
    }

    /// Marks findings as new or known against an earlier report, such as [`Report::to_json`] gives.
    pub fn with_baseline(self, file: impl AsRef<Path>) -> Self {
        Self { baseline: Some(file.as_ref().into()), ..self }
    }

    /// Looks up imports in this XML catalog first.
    pub fn with_catalog(mut self, file: impl AsRef<Path>) -> Self {
        self.catalogs.push(file.as_ref().into());
        self
    }

    /// Prefers labels in this language, after those given before. The default is `en`.
    pub fn with_language(mut self, tag: &str) -> Self {
        self.languages.push(tag.into());
        self
    }

    /// Does not follow imports.
    pub fn without_imports(self) -> Self {
        Self { no_imports: true, ..self }
    }

    /// Makes a missing import, or a statement that cannot be read, an error and not a warning.
    pub fn strict(self) -> Self {
        Self { strict: true, ..self }
    }

    /// Ranks pairs of two imported names like any others.
    pub fn with_imported_ranked(self) -> Self {
        Self { rank_imported: true, ..self }
    }

    /// Uses this many threads of its own. The default, 0, is one per core. The result is the same for any number.
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Tells `progress` how far the audit has come, and lets it cancel.
    pub fn with_progress(self, progress: &'p dyn Progress) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// Audits files and folders as one ontology, with the imports that lie near them.
    ///
    /// # Errors
    ///
    /// A file is missing or malformed, an option cannot be met, or the audit was cancelled. [`Error::kind`] says which.
    pub fn run_files(&self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Report, Error> {
        let mut job = self.job()?;
        job.inputs = paths.into_iter().map(|path| path.as_ref().into()).chain(self.focus.iter().cloned()).collect();
        if job.inputs.is_empty() {
            return Err(Error::option("no input: give ontology files or folders"));
        }
        self.on_threads(|listener| job.run(listener))
    }

    /// Audits an ontology that horned-owl holds, without its imports. Chain their axioms on to include them.
    ///
    /// ```
    /// use owltwin::horned_owl::io::ofn::reader::read;
    /// use owltwin::horned_owl::model::RcStr;
    /// use owltwin::horned_owl::ontology::set::SetOntology;
    /// use owltwin::{Audit, Check};
    ///
    /// let text = "Prefix(:=<urn:plant#>) Ontology(SubClassOf(:Boiler :SteamRaiser) SubClassOf(:SteamRaiser :Boiler))";
    /// let (ontology, _): (SetOntology<RcStr>, _) = read(&mut text.as_bytes(), Default::default()).unwrap();
    /// let report = Audit::new().run_horned(&ontology)?;
    /// assert_eq!(report.findings[0].checks, [Check::Equivalent]);
    /// # Ok::<(), owltwin::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Self::run_files`].
    pub fn run_horned<'o, A: ForIRI + 'o>(
        &self,
        ontology: impl IntoIterator<Item = &'o AnnotatedComponent<A>>,
    ) -> Result<Report, Error> {
        let job = self.job()?;
        let mut documents = load::from_horned("ontology", ontology, &job.loading.vocabulary)?;
        documents.conventions = self.conventions.clone();
        self.on_threads(|listener| job.run_on(documents, listener))
    }

    fn job(&self) -> Result<Job, Error> {
        if self.min_score.is_some_and(|score| !(0.0..=1.0).contains(&score)) {
            return Err(Error::option("the least score must be from 0 to 1"));
        }
        let patterns = self.patterns.iter().map(|text| Regex::new(text).map_err(Error::option));
        let designation = Designation { patterns: patterns.collect::<Result<_, _>>()?, ..self.designation.clone() };
        let vocabulary = Vocabulary::new(&self.languages, &[], &[]).map_err(Error::option)?;
        let decisions = Decisions::gather(&self.decisions, None)?;
        let settings = Settings {
            designation,
            focus: self.focus.clone(),
            imports_last: !self.rank_imported,
            pair_budget: DEFAULT_PAIR_BUDGET,
            ..Settings::default()
        };
        let request = Request {
            settings,
            limit: self.limit,
            min_score: self.min_score,
            select: self.checks.clone(),
            entities: self.entities.clone(),
            baseline: self.baseline.as_deref().map(baseline::read).transpose()?,
            ..Request::default()
        };
        let (catalogs, no_imports) = (self.catalogs.clone(), self.no_imports);
        let loading = load::Options {
            catalogs,
            no_imports,
            vocabulary,
            conventions: self.conventions.clone(),
            ..load::Options::default()
        };
        Ok(Job { inputs: Vec::new(), loading, strict: self.strict, decisions, since: None, request })
    }

    /// The caller's threads may have too small a stack for the deepest expression that a file may hold.
    fn on_threads(&self, work: impl FnOnce(&Listener<'_>) -> Result<Done, Error> + Send) -> Result<Report, Error> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads).stack_size(STACK_BYTES).build();
        let pool =
            pool.map_err(|error| Error::new(format!("cannot start the threads: {error}")).of_kind(ErrorKind::Io))?;
        pool.install(|| work(&Listener(self.progress)).map(Report::new))
    }
}

impl fmt::Debug for Audit<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Audit").field("limit", &self.limit).field("checks", &self.checks).finish_non_exhaustive()
    }
}
