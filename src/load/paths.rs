//! What the names of files and the IRIs of ontologies tell.

use std::path::{Component, Path, PathBuf};

use super::syntax;

const ONTOLOGY_ENDINGS: [&str; 11] = ["owl", "obo", "ttl", "ofn", "omn", "owx", "rdf", "nt", "rdfs", "trig", "nq"];

/// An IRI without what differs between two mentions of one ontology.
pub(super) fn comparable(iri: &str) -> String {
    let iri = percent_encoding::percent_decode_str(iri).decode_utf8_lossy().to_lowercase();
    iri.trim_end_matches(['#', '/']).trim_start_matches("https:").trim_start_matches("http:").into()
}

/// The file at this path, in whatever letter case it has.
pub(super) fn existing(path: &Path) -> Option<PathBuf> {
    let mut found = PathBuf::new();
    for component in path.components() {
        let next = found.join(component);
        found = match component {
            Component::Normal(name) if !next.exists() => {
                let entries = if found.as_os_str().is_empty() { Path::new(".") } else { &found }.read_dir().ok()?;
                entries
                    .flatten()
                    .filter(|entry| entry.file_name().eq_ignore_ascii_case(name))
                    .map(|entry| found.join(entry.file_name()))
                    .min()?
            }
            _ => next,
        };
    }
    found.is_file().then_some(found)
}

pub(super) fn lowercase_name(file: &Path) -> String {
    file.file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub(super) fn unpacked_name(name: &str) -> &str {
    [".gz", ".xz", ".zip"].iter().find_map(|ending| name.strip_suffix(ending)).unwrap_or(name)
}

/// Editors' backups count as hidden.
pub(super) fn is_hidden(name: &str) -> bool {
    name.starts_with('.') || name.ends_with('~')
}

pub(super) fn has_ontology_ending(file: &Path) -> bool {
    let name = lowercase_name(file);
    unpacked_name(&name).rsplit_once('.').is_some_and(|(_, ending)| ONTOLOGY_ENDINGS.contains(&ending))
}

/// Whether a file in a folder or an archive is to be read.
///
/// One that is named as an ontology and is none is read too, and fails, or a broken download would go unseen.
pub(super) fn is_wanted<E>(file: &Path, head: impl FnOnce() -> Result<String, E>) -> Result<bool, E> {
    let name = lowercase_name(file);
    let is_documentation = name.starts_with("readme")
        || [".md", ".rst", ".sparql", ".rq", ".ru"].iter().any(|ending| name.ends_with(ending));
    Ok(has_ontology_ending(file) || (!is_documentation && syntax::is_ontology(&head()?)))
}
