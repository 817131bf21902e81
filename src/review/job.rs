//! One audit from start to end. The command line and [`Audit`](crate::Audit) both fill this in and run it.

use std::path::PathBuf;

use super::decisions::Decisions;
use super::{Loaded, Request, Review, since};
use crate::concept::Observer;
use crate::error::{Error, Result};
use crate::load::{self, Documents};

pub(crate) struct Job {
    pub inputs: Vec<PathBuf>,
    pub loading: load::Options,
    /// Whether a missing import or an unread statement is an error.
    pub strict: bool,
    pub decisions: Decisions,
    /// The git revision that gives the baseline.
    pub since: Option<String>,
    pub request: Request,
}

pub(crate) struct Done {
    pub loaded: Loaded,
    /// Those that still bear on the ontology.
    pub decisions: Decisions,
    pub review: Review,
}

impl Job {
    pub fn run(self, observer: &dyn Observer) -> Result<Done> {
        observer.stage("loading", None);
        let documents = load::read(&self.inputs, &self.loading)?;
        self.run_on(documents, observer)
    }

    /// For documents that have been read already.
    pub fn run_on(self, documents: Documents, observer: &dyn Observer) -> Result<Done> {
        let Self { inputs, loading, strict, decisions: as_read, since, mut request } = self;
        let mut decisions = as_read.clone();
        let mut loaded = super::with_decisions(documents, &mut decisions, true)?;
        loaded.warnings.extend(loaded.changed.iter().filter(|row| row.is_grave).map(|row| row.text.clone()));
        if strict {
            loaded.check_whole()?;
        }
        Error::if_cancelled(observer.is_cancelled())?;
        if let Some(revision) = &since {
            observer.stage("baseline", None);
            let (options, terminology) = (&loading, &loaded.terminology);
            let present =
                since::Present { inputs: &inputs, options, terminology, decisions: &as_read, request: &request };
            let past = since::baseline(revision, &present)?;
            request.baseline = past.baseline;
            loaded.warnings.extend(past.warnings);
        }
        let review = super::audit(&loaded, &decisions, request, observer)?;
        Ok(Done { loaded, decisions, review })
    }
}
