//! Resolves imports without a network: by catalog, then by the ontology IRIs of nearby files, then by file name.

use std::path::{Path, PathBuf};

use super::catalog::{Catalog, Target};
use super::documents::{Documents, Options, read_files};
use super::paths::{comparable, existing, unpacked_name};
use super::{folder, syntax};
use crate::concept::{Map, Set};
use crate::error::Result;
use crate::in_place;
use crate::terminology::Gaps;
use crate::text_file::{self, display_name};

/// How far below the importing file's folder, and through how many files, the search for its imports goes.
const DEEPEST: usize = 3;
const MOST_FILES: usize = 2_000;
/// How many folders above the importing file may hold a path that the import's IRI ends in.
const HIGHEST: usize = 6;

/// An ontology's file, and its comparable IRIs.
type Neighbour = (PathBuf, Vec<String>);

#[derive(Default)]
struct Finder {
    given: Vec<Catalog>,
    catalogs: Map<PathBuf, Option<Catalog>>,
    /// Per folder, the ontologies near it.
    neighbours: Map<PathBuf, Vec<Neighbour>>,
    /// The names of the documents that have been read. A catalog may point at one inside an archive.
    read: Set<PathBuf>,
}

fn folder_of(name: &str) -> PathBuf {
    Path::new(name).parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new(".")).into()
}

pub(super) fn follow(all: &mut Documents, options: &Options) -> Result<()> {
    let given = options.catalogs.iter().map(|path| Catalog::read(path)).collect::<Result<_>>()?;
    let mut finder = Finder { given, ..Finder::default() };
    let top = all.documents.first().map(|document| folder_of(&document.source.name)).unwrap_or_default();
    let (mut done, mut known, mut paths) = (0, Set::default(), Set::default());
    while done < all.documents.len() {
        let fresh = &all.documents[done..];
        known.extend(fresh.iter().flat_map(|document| &document.source.ontology_iris).map(|iri| comparable(iri)));
        paths.extend(fresh.iter().map(|document| document.source.path.clone()));
        finder.read.extend(fresh.iter().map(|document| text_file::plain_path(Path::new(&document.source.name))));
        let mut files = Vec::new();
        for document in fresh {
            let folders = [folder_of(&document.source.name), top.clone()];
            for iri in &document.source.imports {
                if known.contains(&comparable(iri)) {
                    continue;
                }
                match finder.find(iri, &folders, document.source.path.as_deref(), &mut all.gaps) {
                    Some(file) => {
                        known.insert(comparable(iri));
                        files.extend((file.is_file() && paths.insert(file.canonicalize().ok())).then_some(file));
                    }
                    None => {
                        _ = all.gaps.missing_imports.entry(iri.clone()).or_insert_with(|| document.source.name.clone())
                    }
                }
            }
        }
        done = all.documents.len();
        in_place::check_settled(&files)?;
        let imported = read_files(&files, options, &mut all.gaps)?;
        all.documents.extend(imported);
        all.documents[done..].iter_mut().for_each(|document| document.source.imported = true);
    }
    all.gaps.missing_imports.retain(|iri, _| !known.contains(&comparable(iri)));
    Ok(())
}

impl Finder {
    fn find(&mut self, iri: &str, folders: &[PathBuf], importer: Option<&Path>, gaps: &mut Gaps) -> Option<PathBuf> {
        let mut targets: Vec<Target> = self.given.iter().flat_map(|catalog| catalog.targets(iri)).collect();
        for folder in folders {
            if targets.iter().all(|target| self.file_at(&target.file).is_none()) {
                targets.extend(self.catalog_in(folder, &mut gaps.warnings).iter().flat_map(|found| found.targets(iri)));
            }
        }
        let listed = targets.iter().find_map(|target| self.file_at(&target.file));
        let found = listed.or_else(|| self.guess(iri, folders, importer, gaps));
        if let Some(Target { catalog, file }) = targets.first().filter(|first| self.file_at(&first.file).is_none()) {
            let [catalog, file] = [catalog, file].map(|path| display_name(path));
            let fault = format!("{catalog}: it gives {file} for <{iri}>, and there is no such file");
            match &found {
                Some(other) => gaps.warnings.push(format!("{fault}; {} is read in its place", display_name(other))),
                // The missing import is a warning of its own.
                None if !gaps.notes.contains(&fault) => gaps.notes.push(fault),
                None => {}
            }
        }
        found
    }

    fn file_at(&self, path: &Path) -> Option<PathBuf> {
        existing(path).or_else(|| {
            let plain = text_file::plain_path(path);
            if self.read.contains(&plain) { Some(plain) } else { existing(&plain) }
        })
    }

    fn guess(&mut self, iri: &str, folders: &[PathBuf], importer: Option<&Path>, gaps: &mut Gaps) -> Option<PathBuf> {
        let wanted = comparable(iri);
        let segments: Vec<&str> =
            wanted.split(['/', '\\', ':']).filter(|segment| !matches!(*segment, "" | "." | "..")).collect();
        let file_name = *segments.last()?;
        let is_other = |file: &&PathBuf| file.canonicalize().ok().as_deref() != importer;
        let stem = |name: &str| unpacked_name(name).rsplit_once('.').map_or(name, |(stem, _)| stem).to_owned();
        let name = |file: &Path| file.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let named = |file: &Path, exactly: bool| {
            name(file) == file_name || (!exactly && [file_name, &stem(file_name)].contains(&&*stem(&name(file))))
        };
        let nearby = |finder: &mut Self, fits: &dyn Fn(&Neighbour) -> bool| {
            folders.iter().find_map(|folder| {
                finder.near(folder).iter().filter(|near| fits(near)).map(|near| &near.0).find(is_other).cloned()
            })
        };
        nearby(self, &|near| near.1.contains(&wanted))
            .or_else(|| by_path(&folders[0], &segments).filter(|file| is_other(&file)))
            .or_else(|| {
                let file = nearby(self, &|near| named(&near.0, true))
                    .or_else(|| nearby(self, &|near| named(&near.0, false)))?;
                gaps.notes.push(format!("{} is taken for the import <{iri}>, by its name alone", display_name(&file)));
                Some(file)
            })
    }

    fn catalog_in(&mut self, folder: &Path, warnings: &mut Vec<String>) -> Option<&Catalog> {
        let read = || {
            let catalog = Catalog::read_if_present(&folder.join("catalog-v001.xml"))?;
            catalog.map_err(|error| warnings.push(format!("{error}; the catalog is not used"))).ok()
        };
        self.catalogs.entry(folder.into()).or_insert_with(read).as_ref()
    }

    fn near(&mut self, folder: &Path) -> &[Neighbour] {
        self.neighbours.entry(folder.into()).or_insert_with(|| {
            let identify = |file: PathBuf| {
                let head = text_file::head(&file).ok().filter(|head| syntax::is_ontology(head))?;
                Some((file, syntax::ontology_iris(head).iter().map(|iri| comparable(iri)).collect()))
            };
            folder::files_below(folder, DEEPEST, MOST_FILES)
                .unwrap_or_default()
                .into_iter()
                .filter_map(identify)
                .collect()
        })
    }
}

/// A file whose path from this folder, or from one above it, is the end of the IRI. Only here is a bare name enough.
fn by_path(folder: &Path, segments: &[&str]) -> Option<PathBuf> {
    let folders: Vec<PathBuf> = folder.canonicalize().ok()?.ancestors().take(HIGHEST + 1).map(Path::to_owned).collect();
    (0..segments.len().saturating_sub(1)).find_map(|start| {
        let mut files = folders.iter().filter_map(|folder| existing(&folder.join(segments[start..].join("/"))));
        files.find(|file| text_file::head(file).is_ok_and(|head| syntax::is_ontology(&head)))
    })
}
