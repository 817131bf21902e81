//! XML catalogs, as Protégé and ROBOT write them.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use quick_xml::events::{BytesStart, Event};

use super::paths::{comparable, existing};
use super::xml::{self, attribute};
use crate::concept::Set;
use crate::error::{Error, Result};
use crate::text_file;

/// A catalog file, and then those that it names as its `nextCatalog`.
pub(super) struct Catalog {
    files: Vec<Entries>,
}

#[derive(Default)]
struct Entries {
    uris: Vec<Entry>,
    /// The longest beginning comes first.
    rewrites: Vec<Entry>,
    next: Vec<PathBuf>,
}

struct Entry {
    /// An IRI, or for a rewrite rule its beginning.
    iri: String,
    base: PathBuf,
    location: String,
}

fn local_path(base: &Path, location: &str) -> PathBuf {
    let location = location.strip_prefix("file://").or_else(|| location.strip_prefix("file:")).unwrap_or(location);
    base.join(percent_encoding::percent_decode_str(location).decode_utf8_lossy().replace('\\', "/"))
}

impl Catalog {
    /// A next catalog that is missing is passed over, as the standard asks.
    pub fn read(path: &Path) -> Result<Self> {
        let (mut files, mut open, mut seen) = (Vec::new(), vec![path.to_owned()], Set::default());
        while let Some(path) = open.pop() {
            if seen.insert(path.canonicalize().ok()) {
                let entries = Entries::read(&path).map_err(|error| error.in_file(path.display()))?;
                open.extend(entries.next.iter().rev().filter_map(|next| existing(next)));
                files.push(entries);
            }
        }
        Ok(Self { files })
    }

    pub fn find(&self, iri: &str) -> Option<PathBuf> {
        self.files.iter().find_map(|entries| entries.find(iri))
    }
}

impl Entries {
    fn read(path: &Path) -> Result<Self> {
        let text = xml::prepare(text_file::read(path)?)?;
        let mut reader = quick_xml::Reader::from_str(&text);
        let (mut bases, mut entries) = (vec![path.parent().unwrap_or(Path::new("")).to_owned()], Self::default());
        loop {
            let event = reader.read_event().map_err(|error| Error::new(format!("malformed catalog: {error}")))?;
            match &event {
                Event::Eof => break,
                Event::End(_) => _ = bases.pop(),
                Event::Start(element) | Event::Empty(element) => {
                    let outer = bases.last().cloned().unwrap_or_default();
                    let base = attribute(element, "xml:base").map_or(outer.clone(), |base| local_path(&outer, &base));
                    entries.add(element, &base);
                    if matches!(event, Event::Start(_)) {
                        bases.push(base);
                    }
                }
                _ => {}
            }
        }
        entries.rewrites.sort_by_key(|rule| Reverse(rule.iri.len()));
        Ok(entries)
    }

    /// Protégé puts `duplicate:` before an IRI that several files claim. Such an entry matches no import.
    fn add(&mut self, element: &BytesStart<'_>, base: &Path) {
        let entry = |from, to| {
            Some(Entry { iri: attribute(element, from)?, base: base.to_owned(), location: attribute(element, to)? })
        };
        match element.local_name().as_ref() {
            b"uri" => self.uris.extend(entry("name", "uri")),
            b"rewriteURI" => self.rewrites.extend(entry("uriStartString", "rewritePrefix")),
            b"nextCatalog" => self.next.extend(attribute(element, "catalog").map(|next| local_path(base, &next))),
            _ => {}
        }
    }

    fn find(&self, iri: &str) -> Option<PathBuf> {
        let wanted = comparable(iri);
        let exact = self.uris.iter().filter(|entry| entry.iri == iri);
        let alike = self.uris.iter().filter(|entry| comparable(&entry.iri) == wanted);
        let rewritten = self.rewrites.iter().find_map(|rule| {
            let rest = iri.strip_prefix(&rule.iri)?;
            Some(local_path(&rule.base, &format!("{}{rest}", rule.location)))
        });
        let named = exact.chain(alike).map(|entry| local_path(&entry.base, &entry.location));
        named.chain(rewritten).find_map(|path| existing(&path))
    }
}
