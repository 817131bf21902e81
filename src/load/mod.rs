//! Bytes to terminology: syntax, imports, and the merging of files.
//!
//! Each file, or each piece of a large one, is read into a [`draft::Draft`] of its own, in parallel.

mod catalog;
mod draft;
mod folder;
mod functional;
mod horned;
mod imports;
mod lines;
mod manchester;
mod merge;
mod obo;
mod owl_xml;
mod pattern;
mod pieces;
mod rdf;
mod resources;
mod scanner;
mod syntax;
#[cfg(test)]
mod tests;
mod vocabulary;
mod xml;

use std::path::{Path, PathBuf};

use horned_owl::model::{AnnotatedComponent, ForIRI};
use rayon::prelude::*;

pub(crate) use horned::is_guarded;
pub(crate) use syntax::is_ontology;
pub(crate) use vocabulary::Vocabulary;

use self::draft::Draft;
use crate::concept::{MAX_NESTING, with_stack};
use crate::error::{Error, Result};
use crate::terminology::{Gaps, Kind, Source, Syntax, Terminology};
use crate::text_file;

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub catalogs: Vec<PathBuf>,
    pub no_imports: bool,
    pub vocabulary: Vocabulary,
}

struct Document {
    source: Source,
    drafts: Vec<Draft>,
}

/// Files that have been read and not yet merged.
#[derive(Default)]
pub(crate) struct Documents {
    documents: Vec<Document>,
    gaps: Gaps,
}

/// Reads files and folders with their imports.
pub(crate) fn read(inputs: &[PathBuf], options: &Options) -> Result<Documents> {
    let mut all = Documents::default();
    let files = folder::expand(inputs, &mut all.gaps)?;
    all.documents = read_files(&files, options)?;
    if !options.no_imports {
        imports::follow(&mut all, options)?;
    }
    Ok(all)
}

/// Reads one ontology from text, without its imports.
pub(crate) fn read_text(name: &str, text: String) -> Result<Documents> {
    let source = Source { name: name.into(), ..Source::default() };
    Ok(Documents { documents: vec![parse(source, text, &Vocabulary::default())?], gaps: Gaps::default() })
}

/// Takes one ontology from horned-owl's model, without its imports.
pub(crate) fn from_horned<'c, A: ForIRI + 'c>(
    name: &str,
    components: impl IntoIterator<Item = &'c AnnotatedComponent<A>>,
    vocabulary: &Vocabulary,
) -> Result<Documents> {
    let mut draft = Draft::default();
    let mut converter = horned::Converter { draft: &mut draft, vocabulary, numbered: false };
    with_stack(|| components.into_iter().for_each(|axiom| converter.add(&axiom.component)));
    if draft.store.stored().any(|concept| draft.store.depth(concept) > MAX_NESTING) {
        return Err(draft::too_deep().in_file(name));
    }
    let document = Document::new(Source { name: name.into(), ..Source::default() }, vec![draft]);
    Ok(Documents { documents: vec![document], gaps: Gaps::default() })
}

fn read_files(files: &[PathBuf], options: &Options) -> Result<Vec<Document>> {
    let read_one = |path: &PathBuf| {
        let source =
            Source { name: text_file::display_name(path), path: path.canonicalize().ok(), ..Source::default() };
        let bytes = text_file::read_bytes(path)?;
        let doubtful = text_file::has_doubtful_encoding(&bytes);
        let mut document = parse(source, text_file::decode(bytes), &options.vocabulary)?;
        let warning = "it was read as Windows-1252, but looks like another code page; save it as UTF-8";
        document.drafts.iter_mut().take(doubtful.into()).for_each(|draft| draft.warnings.push(warning.into()));
        Ok(document)
    };
    // Collected in two steps, so that the error is that of the first bad file on every run.
    files.par_iter().map(read_one).collect::<Vec<_>>().into_iter().collect()
}

fn parse(mut source: Source, text: String, vocabulary: &Vocabulary) -> Result<Document> {
    // Relative IRIs are resolved against the file's name alone, so that they are the same in every checkout.
    let file_name = Path::new(&source.name).file_name().unwrap_or_default().to_string_lossy();
    let file_name = percent_encoding::utf8_percent_encode(file_name.trim_end_matches(".gz"), syntax::NOT_IN_IRI);
    let base = format!("file:///{file_name}");
    let read = || {
        source.syntax = syntax::detect(&text).map_err(Error::new)?;
        match source.syntax {
            Syntax::RdfXml => rdf::xml::read(&xml::prepare(text)?, &base, vocabulary),
            Syntax::Turtle | Syntax::TriG | Syntax::NQuads => {
                let drafts;
                (source.syntax, drafts) = rdf::turtle::read(&text, &base, vocabulary)?;
                Ok(drafts)
            }
            Syntax::OwlXml => owl_xml::read(&xml::prepare(text)?, &base, vocabulary),
            Syntax::Functional => functional::read(&text, &base, vocabulary),
            Syntax::Manchester => manchester::read(&text, &base, vocabulary),
            Syntax::Obo => Ok(obo::read(&text, &base, vocabulary)),
            Syntax::JsonLd | Syntax::OboGraphs | Syntax::InMemory => Err(Error::new("this syntax is not read")),
        }
    };
    let drafts = with_stack(read).map_err(|error| error.in_file(&source.name))?;
    Ok(Document::new(source, drafts))
}

impl Document {
    fn new(mut source: Source, mut drafts: Vec<Draft>) -> Self {
        resources::resolve(&mut drafts);
        source.ontology_iris = drafts.iter().flat_map(|draft| draft.ontology_iris.clone()).collect();
        source.imports = drafts.iter().flat_map(|draft| draft.imports.clone()).collect();
        Self { source, drafts }
    }
}

impl Documents {
    fn drafts(&self) -> impl Iterator<Item = &Draft> {
        self.documents.iter().flat_map(|document| &document.drafts)
    }

    /// What the files declare the IRI to be, or `None` where none mentions it. What its use implies is not known yet.
    pub fn kind(&self, iri: &str) -> Option<Kind> {
        // An axiom has the IRI with any spaces escaped.
        let unescaped = iri.replace("%20", " ");
        let find = |draft: &Draft| draft.names.find(iri).or_else(|| draft.names.find(&unescaped));
        let mut found = None;
        for draft in self.drafts() {
            if let Some(name) = find(draft) {
                found = Some(found.unwrap_or_default() | draft.kind(name));
            }
        }
        found
    }

    /// Whether some file mentions the IRI and none deprecates it.
    pub fn has_live(&self, iri: &str) -> bool {
        self.kind(iri).is_some_and(|kind| !kind.is(Kind::DEPRECATED))
    }

    /// Adds axioms in functional syntax, as though a file of this name held them.
    pub fn assume(&mut self, name: &str, axioms: &str) -> Result<()> {
        let mut assumed = read_text(name, format!("Ontology({axioms})"))?.documents;
        assumed.iter_mut().for_each(|document| document.source.assumed = true);
        self.documents.extend(assumed);
        Ok(())
    }

    pub fn into_terminology(self) -> Terminology {
        let (mut sources, mut drafts) = (Vec::new(), Vec::new());
        for document in self.documents {
            drafts.extend(document.drafts.into_iter().map(|draft| (sources.len(), draft)));
            sources.push(document.source);
        }
        merge::merge(sources, drafts, self.gaps)
    }
}
