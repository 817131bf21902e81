//! `owltwin explain`

use super::args::{self, TextOrJson};
use super::config::Options;
use super::console::Rendered;
use super::{Status, inputs, reviewed};
use crate::audit;
use crate::error::Result;
use crate::report::{explanation, json};

pub(super) fn run(arguments: args::Explain) -> Result<Status> {
    let args::Explain { pair, format, variables, reviewing, loading } = arguments;
    let Options { loading, variables, reviewing, reporting } =
        Options { loading, variables, reviewing, ..Options::default() }.with_config()?;
    super::start_threads(loading.jobs)?;
    let mut decisions = reviewed::gather(&reviewing.decisions, reporting.out_dir.as_deref())?;
    let loaded = inputs::load(&loading, &mut decisions, true)?;
    let settings = audit::Settings { imports_last: !reporting.rank_imported, ..variables.settings() };
    let explained = audit::explain(&loaded.terminology, &settings, [&pair[0], &pair[1]])?;
    loaded.warn(&loading);
    match format {
        TextOrJson::Text => Rendered::Styled(explanation::text(&explained)),
        TextOrJson::Json => Rendered::Plain(json::document(&explained)),
    }
    .print()?;
    Ok(Status::Done)
}
