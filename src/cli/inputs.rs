//! Loads the inputs with the decisions that bear on them, and says what was left out.

use std::path::{Path, PathBuf};

use super::console;
use super::options::Loading;
use crate::error::{Error, Result};
pub(super) use crate::review::Loaded;
use crate::review::decisions::Decisions;
use crate::terminology::Kind;

/// Without `--list-unread`, this many unread statements are shown.
const UNREAD_SHOWN: usize = 3;

/// With `assume`, what the decisions accept is added as axioms.
pub(super) fn load(loading: &Loading, decisions: &mut Decisions, assume: bool) -> Result<Loaded> {
    let loaded = crate::review::load(given(loading)?, &loading.options()?, decisions, assume)?;
    if loading.strict {
        loaded.check_whole()?;
    }
    Ok(loaded)
}

pub(super) fn given(loading: &Loading) -> Result<&[PathBuf]> {
    if loading.input.is_empty() {
        return Err(Error::new("no input: give ontology files or folders, or set `input` in owltwin.toml"));
    }
    Ok(&loading.input)
}

impl Loaded {
    pub(super) fn warn(&self, loading: &Loading) {
        let gaps = &self.terminology.gaps;
        if loading.quiet && !loading.list_unread {
            return;
        }
        gaps.messages(if loading.list_unread { usize::MAX } else { UNREAD_SHOWN })
            .iter()
            .chain(&self.warnings)
            .for_each(|message| console::warn(message));
        gaps.notes.iter().for_each(|note| console::note("note", note));
        if loading.list_unread {
            gaps.skipped_files.iter().for_each(|file| console::note("skipped", &format!("{file}: not an ontology")));
            gaps.unused.iter().for_each(|(kind, count)| console::note("unused", &format!("{kind}: {count}")));
        } else if gaps.unread.len() > UNREAD_SHOWN {
            console::warn(&format!(
                "{} more statements were not read; --list-unread shows all",
                gaps.unread.len() - UNREAD_SHOWN
            ));
        }
        let is_audited = |kind: &Kind| kind.is(Kind::CLASS | Kind::SKOS_CONCEPT) && !kind.is(Kind::DEPRECATED);
        if !self.terminology.kinds.iter().any(is_audited) {
            console::warn("the inputs hold no class");
        }
    }

    /// Refuses to write over an ontology, a catalog or the configuration.
    pub(super) fn protect(&self, loading: &Loading, target: &Path) -> Result<()> {
        let ontologies = self.terminology.sources.iter().filter_map(|source| source.path.as_ref());
        if ontologies.chain(&loading.catalog).chain(&loading.config).any(|input| same_file(input, target)) {
            return Err(Error::new("it is an input, and inputs are never changed").in_file(target.display()));
        }
        Ok(())
    }
}

pub(super) fn same_file(one: &Path, other: &Path) -> bool {
    let full = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
    full(one).is_some() && full(one) == full(other)
}

/// `-o -` means standard output.
pub(super) fn output_file(output: Option<PathBuf>) -> Option<PathBuf> {
    output.filter(|path| path.as_os_str() != "-")
}

pub(super) fn ending(path: Option<&PathBuf>) -> String {
    path.and_then(|path| path.extension()).map_or(String::new(), |ending| ending.to_string_lossy().to_lowercase())
}
