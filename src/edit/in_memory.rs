//! A merge without files, for fuzzing.

use super::files::edit_texts;
use super::plan::Plan;
use super::survivors::NamedPair;
use crate::concept::{NameId, with_stack};
use crate::error::Result;
use crate::load;
use crate::review::decisions::Decisions;
use crate::syntax::Document;
use crate::terminology::Kind;

/// Each pair of numbers picks the class or property to keep and the one to retire,
/// modulo their count. Text in a syntax that is not edited comes back as it is.
pub(crate) fn merge_text(text: &str, pairs: &[(usize, usize)]) -> Result<String> {
    let terminology = load::read_text("text", text.into())?.into_terminology();
    let is_live =
        |&name: &NameId| terminology.is(name, Kind::CLASS | Kind::PROPERTY) && !terminology.is(name, Kind::DEPRECATED);
    let names: Vec<NameId> = terminology.names.ids().filter(is_live).collect();
    let editable = terminology.sources.iter().find(|source| Document::can_edit(source.syntax));
    let Some(source) = editable.filter(|_| !names.is_empty()) else { return Ok(text.into()) };
    let pair = |&(keep, retire): &(usize, usize)| NamedPair {
        keep: names[keep % names.len()],
        retire: names[retire % names.len()],
    };
    let plan = Plan::new(&terminology, &Decisions::default(), &pairs.iter().map(pair).collect::<Vec<_>>())?;
    with_stack(|| Ok(edit_texts(&plan, &[(source, text)])?.0.concat()))
}
