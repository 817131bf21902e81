//! XML catalogs, as Protégé and ROBOT write them.

use std::path::{Path, PathBuf};

use quick_xml::events::Event;

use super::imports::comparable;
use super::xml::{self, attribute};
use crate::error::{Error, Result};
use crate::text_file;

pub(super) struct Catalog {
    /// An IRI, or for a rewrite rule its beginning, with the file or folder that stands for it.
    entries: Vec<(String, bool, PathBuf)>,
}

fn local_path(base: &Path, location: &str) -> PathBuf {
    let location = location.strip_prefix("file://").or_else(|| location.strip_prefix("file:")).unwrap_or(location);
    base.join(percent_encoding::percent_decode_str(location).decode_utf8_lossy().replace('\\', "/"))
}

impl Catalog {
    pub fn read(path: &Path) -> Result<Self> {
        let text = xml::prepare(text_file::read(path)?).map_err(|error| error.in_file(path.display()))?;
        let mut reader = quick_xml::Reader::from_str(&text);
        let (mut bases, mut entries) = (vec![path.parent().unwrap_or(Path::new("")).to_owned()], Vec::new());
        loop {
            let event = reader
                .read_event()
                .map_err(|error| Error::new(format!("malformed catalog: {error}")).in_file(path.display()))?;
            match &event {
                Event::Eof => return Ok(Self { entries }),
                Event::End(_) => _ = bases.pop(),
                Event::Start(element) | Event::Empty(element) => {
                    let outer = bases.last().cloned().unwrap_or_default();
                    let base = attribute(element, "xml:base").map_or(outer.clone(), |base| local_path(&outer, &base));
                    for (from, to, rewrites) in [("name", "uri", false), ("uriStartString", "rewritePrefix", true)] {
                        if let Some((iri, location)) = attribute(element, from).zip(attribute(element, to)) {
                            entries.push((
                                iri.trim_start_matches("duplicate:").to_owned(),
                                rewrites,
                                local_path(&base, &location),
                            ));
                        }
                    }
                    bases.extend(matches!(event, Event::Start(_)).then_some(base));
                }
                _ => {}
            }
        }
    }

    pub fn find(&self, iri: &str) -> Option<PathBuf> {
        let wanted = comparable(iri);
        let candidates =
            self.entries.iter().filter_map(|(name, rewrites, path)| match iri.strip_prefix(name.as_str()) {
                Some(rest) if *rewrites => Some(local_path(path, rest)),
                _ => (comparable(name) == wanted).then(|| path.clone()),
            });
        candidates.into_iter().find_map(|path| super::imports::existing(&path))
    }
}
