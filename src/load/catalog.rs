//! XML catalogs, as Protégé and ROBOT write them and as the OASIS standard "XML Catalogs" has them.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use quick_xml::events::{BytesStart, Event};

use super::archive;
use super::paths::{comparable, existing};
use super::xml::{self, attribute};
use crate::concept::Set;
use crate::error::{Error, Result};
use crate::text_file;

/// A catalog file, and then those that it names as its `nextCatalog` or delegates to.
pub(super) struct Catalog {
    files: Vec<Entries>,
}

/// Where a catalog says that an ontology lies. There may be no such file.
pub(super) struct Target {
    pub catalog: PathBuf,
    pub file: PathBuf,
}

#[derive(Default)]
struct Entries {
    path: PathBuf,
    /// It is asked only for the IRIs that begin so.
    scope: String,
    uris: Vec<Entry>,
    /// In each of these three, the longest match comes first.
    rewrites: Vec<Entry>,
    suffixes: Vec<Entry>,
    delegates: Vec<Entry>,
    next: Vec<Entry>,
}

struct Entry {
    /// An IRI, or the beginning or end that a rule asks for.
    iri: String,
    base: Base,
    location: String,
}

/// The folder from which relative locations count. `None` for one on the web.
type Base = Option<PathBuf>;

/// `None` for an address on the web.
fn local_path(base: &Base, location: &str) -> Option<PathBuf> {
    let without = |text: &str, start: &str| {
        text.split_at_checked(start.len())
            .filter(|(own, _)| own.eq_ignore_ascii_case(start))
            .map(|(_, rest)| rest.to_owned())
    };
    let path = match without(location, "file:") {
        Some(rest) => without(&rest, "//localhost/")
            .map(|path| format!("/{path}"))
            .or_else(|| without(&rest, "//"))
            .unwrap_or(rest),
        None if location.contains("://") => return None,
        None => location.into(),
    };
    let path = percent_encoding::percent_decode_str(&path).decode_utf8_lossy().replace('\\', "/");
    let has_drive = cfg!(windows) && matches!(path.as_bytes(), [b'/', _, b':', ..]);
    let path = Path::new(&path[usize::from(has_drive)..]);
    if path.is_absolute() { Some(path.into()) } else { Some(base.as_ref()?.join(path)) }
}

/// A base that does not end in a slash names a file, and stands for its folder. People write folders so too.
fn inner_base(outer: &Base, location: &str) -> Base {
    let path = local_path(outer, location)?;
    let is_folder = location.is_empty() || location.ends_with(['/', '\\', '.']) || path.is_dir();
    if is_folder { Some(path) } else { path.parent().map(Path::to_owned) }
}

/// A catalog may lie in a zip archive, as may those that it names.
fn text_of(path: &Path) -> Option<Result<String>> {
    existing(path).map(|file| text_file::read(&file)).or_else(|| archive::read_inside(path))
}

/// The catalogs that this one names. There may be no such files.
pub(crate) fn next_catalogs(path: &Path) -> Vec<PathBuf> {
    let entries = text_of(path).and_then(|text| Entries::parse(path, text.ok()?).ok());
    entries.iter().flat_map(Entries::further).map(|(path, _)| path).collect()
}

impl Catalog {
    pub fn read(path: &Path) -> Result<Self> {
        Self::with_further(path, text_file::read(path)?)
    }

    /// `None` if there is no such file.
    pub fn read_if_present(path: &Path) -> Option<Result<Self>> {
        text_of(path).map(|text| Self::with_further(path, text?))
    }

    /// A further catalog that is missing is passed over, as the standard asks.
    fn with_further(path: &Path, text: String) -> Result<Self> {
        let (mut files, mut open, mut seen) =
            (Vec::new(), vec![(path.to_owned(), String::new(), text)], Set::default());
        while let Some((path, scope, text)) = open.pop() {
            if !seen.insert((path.canonicalize().unwrap_or_else(|_| text_file::plain_path(&path)), scope.clone())) {
                continue;
            }
            let entries = Entries::parse(&path, text).map_err(|error| error.in_file(path.display()))?;
            for (next, own_scope) in entries.further().into_iter().rev() {
                if let Some(text) = text_of(&next) {
                    open.push((next, if own_scope.is_empty() { &scope } else { own_scope }.into(), text?));
                }
            }
            files.push(Entries { scope, ..entries });
        }
        Ok(Self { files })
    }

    /// The one that the standard prescribes comes first.
    pub fn targets(&self, iri: &str) -> Vec<Target> {
        let asked = self.files.iter().filter(|entries| iri.starts_with(&entries.scope));
        asked.flat_map(|entries| entries.targets(iri)).collect()
    }
}

impl Entries {
    fn parse(path: &Path, text: String) -> Result<Self> {
        let text = xml::prepare(text)?;
        let mut reader = quick_xml::Reader::from_str(&text);
        let mut bases = vec![Some(path.parent().unwrap_or(Path::new("")).to_owned())];
        let mut entries = Self { path: path.into(), ..Self::default() };
        loop {
            let event = reader.read_event().map_err(|error| Error::new(format!("malformed catalog: {error}")))?;
            match &event {
                Event::Eof => break,
                Event::End(_) => _ = bases.pop(),
                Event::Start(element) | Event::Empty(element) => {
                    let outer = bases.last().cloned().flatten();
                    let base = attribute(element, "xml:base").map_or(outer.clone(), |base| inner_base(&outer, &base));
                    entries.add(element, &base);
                    if matches!(event, Event::Start(_)) {
                        bases.push(base);
                    }
                }
                _ => {}
            }
        }
        for rules in [&mut entries.rewrites, &mut entries.suffixes, &mut entries.delegates] {
            rules.sort_by_key(|rule| Reverse(rule.iri.len()));
        }
        Ok(entries)
    }

    /// Protégé puts `duplicate:` before an IRI that several files claim. Such an entry matches no import.
    fn add(&mut self, element: &BytesStart<'_>, base: &Base) {
        let located = |iri, to| Some(Entry { iri, base: base.clone(), location: attribute(element, to)? });
        let entry = |from, to| located(attribute(element, from)?, to);
        match element.local_name().as_ref() {
            b"uri" => self.uris.extend(entry("name", "uri")),
            b"rewriteURI" => self.rewrites.extend(entry("uriStartString", "rewritePrefix")),
            b"uriSuffix" => self.suffixes.extend(entry("uriSuffix", "uri")),
            b"delegateURI" => self.delegates.extend(entry("uriStartString", "catalog")),
            b"nextCatalog" => self.next.extend(located(String::new(), "catalog")),
            _ => {}
        }
    }

    /// The catalogs that it names, each with the beginning of the IRIs that it is for.
    fn further(&self) -> Vec<(PathBuf, &str)> {
        let named = self.delegates.iter().chain(&self.next);
        named.filter_map(|entry| Some((local_path(&entry.base, &entry.location)?, entry.iri.as_str()))).collect()
    }

    fn targets(&self, iri: &str) -> Vec<Target> {
        let (wanted, file) = (comparable(iri), |entry: &Entry| local_path(&entry.base, &entry.location));
        let exact = self.uris.iter().filter(|entry| entry.iri == iri);
        let alike = self.uris.iter().filter(|entry| entry.iri != iri && comparable(&entry.iri) == wanted);
        let rewritten = self.rewrites.iter().find_map(|rule| {
            let rest = iri.strip_prefix(&rule.iri)?;
            local_path(&rule.base, &format!("{}{rest}", rule.location))
        });
        let by_suffix = self.suffixes.iter().find(|rule| iri.ends_with(&rule.iri)).and_then(file);
        let files = exact.chain(alike).filter_map(file).chain(rewritten).chain(by_suffix);
        files.map(|file| Target { catalog: self.path.clone(), file }).collect()
    }
}
