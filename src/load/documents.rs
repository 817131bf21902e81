//! Files that have been read and not yet merged.

use std::path::{Path, PathBuf};

use horned_owl::model::{AnnotatedComponent, ForIRI};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC};
use rayon::prelude::*;

use super::draft::Draft;
use super::vocabulary::Vocabulary;
use super::{archive, merge, obo, paths};
use crate::concept::{MAX_NESTING, Map, with_stack};
use crate::error::{Error, Result};
use crate::syntax;
use crate::terminology::{Conventions, Gaps, Kind, Source, Syntax, Terminology};
use crate::text_file;

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub catalogs: Vec<PathBuf>,
    pub no_imports: bool,
    pub vocabulary: Vocabulary,
    pub conventions: Conventions,
    /// Texts to read in place of the files at these canonical paths.
    pub replaced: Map<PathBuf, String>,
}

pub(super) struct Document {
    pub source: Source,
    drafts: Vec<Draft>,
}

#[derive(Default)]
pub(crate) struct Documents {
    pub(super) documents: Vec<Document>,
    pub(super) gaps: Gaps,
    pub(super) vocabulary: Vocabulary,
    pub conventions: Conventions,
}

/// Reads one ontology from text, without its imports.
pub(crate) fn read_text(name: &str, text: String) -> Result<Documents> {
    let source = Source { name: name.into(), ..Source::default() };
    parse(source, text, &Vocabulary::default()).map(Documents::of)
}

/// Takes one ontology from horned-owl's model, without its imports.
pub(crate) fn from_horned<'c, A: ForIRI + 'c>(
    name: &str,
    components: impl IntoIterator<Item = &'c AnnotatedComponent<A>>,
    vocabulary: &Vocabulary,
) -> Result<Documents> {
    let mut draft = Draft::new(vocabulary, name);
    with_stack(|| components.into_iter().for_each(|axiom| syntax::horned::read(&axiom.component, &mut draft)));
    if draft.store.stored().any(|concept| draft.store.depth(concept) > MAX_NESTING) {
        return Err(syntax::too_deep().in_file(name));
    }
    let document = Document::new(Source { name: name.into(), ..Source::default() }, vec![draft]);
    Ok(Documents::of(document))
}

pub(super) fn read_files(files: &[PathBuf], options: &Options, gaps: &mut Gaps) -> Result<Vec<Document>> {
    // Collected in two steps, so that the error is that of the first bad file on every run.
    let read: Vec<Result<Documents>> = files.par_iter().map(|path| read_file(path, options)).collect();
    let mut documents = Vec::new();
    for one in read {
        let one = one?;
        documents.extend(one.documents);
        gaps.skipped_files.extend(one.gaps.skipped_files);
    }
    Ok(documents)
}

fn read_file(path: &Path, options: &Options) -> Result<Documents> {
    let vocabulary = &options.vocabulary;
    let source = Source { name: text_file::display_name(path), path: path.canonicalize().ok(), ..Source::default() };
    if let Some(text) = source.path.as_ref().and_then(|path| options.replaced.get(path)) {
        return parse(source, text.clone(), vocabulary).map(Documents::of);
    }
    let bytes = text_file::read_bytes(path)?;
    if !archive::is_zip(&bytes) {
        return decode_and_parse(source, bytes, vocabulary).map(Documents::of);
    }
    let refuse = |cause: String| Error::new(cause).in_file(&source.name);
    let contents = archive::unpack(&bytes).map_err(|error| refuse(format!("cannot unzip it: {error}")))?;
    if contents.ontologies.is_empty() {
        return Err(refuse("the zip archive holds no ontology".into()));
    }
    let inside = |member: &str| format!("{}/{member}", source.name);
    let read = |member: archive::Member| {
        decode_and_parse(Source { name: inside(&member.name), ..source.clone() }, member.bytes, vocabulary)
    };
    let documents: Vec<Result<Document>> = contents.ontologies.into_par_iter().map(read).collect();
    let gaps = Gaps { skipped_files: contents.skipped.iter().map(|name| inside(name)).collect(), ..Gaps::default() };
    Ok(Documents { documents: documents.into_iter().collect::<Result<_>>()?, gaps, ..Documents::default() })
}

/// The text of a source, read again.
pub(crate) fn text_of(source: &Source) -> Result<String> {
    let path = source.path.as_ref().filter(|path| path.is_file());
    let path =
        path.ok_or_else(|| Error::new("only a file can be edited; save it, and give its name").in_file(&source.name))?;
    let mut bytes = text_file::read_bytes(path)?;
    if archive::is_zip(&bytes) {
        let members = archive::unpack(&bytes).map_err(|error| Error::io(path, &error))?.ontologies.into_iter();
        let own = members
            .filter(|member| source.name.ends_with(&format!("/{}", member.name)))
            .max_by_key(|member| member.name.len());
        bytes = own.map_or(Vec::new(), |member| member.bytes);
    }
    Ok(text_file::decode(bytes))
}

fn decode_and_parse(source: Source, bytes: Vec<u8>, vocabulary: &Vocabulary) -> Result<Document> {
    let doubtful = text_file::has_doubtful_encoding(&bytes);
    let mut document = parse(source, text_file::decode(bytes), vocabulary)?;
    if doubtful && let Some(draft) = document.drafts.first_mut() {
        draft.warnings.push("it was read as Windows-1252, but looks like another code page; save it as UTF-8".into());
    }
    Ok(document)
}

/// Relative IRIs are resolved against a file's name alone, so that they are the same in every checkout.
pub(crate) fn base_of(name: &str) -> String {
    const NOT_IN_IRI: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_');
    let file_name = Path::new(name).file_name().unwrap_or_default().to_string_lossy();
    format!("file:///{}", percent_encoding::utf8_percent_encode(paths::unpacked_name(&file_name), NOT_IN_IRI))
}

fn parse(source: Source, text: String, vocabulary: &Vocabulary) -> Result<Document> {
    let read = syntax::read(&text, &base_of(&source.name), &|| Draft::new(vocabulary, &source.name));
    let (syntax, mut drafts) = read.map_err(|error| error.in_file(&source.name))?;
    if syntax == Syntax::Obo {
        obo::finish(&text, &mut drafts);
    }
    Ok(Document::new(Source { syntax, ..source }, drafts))
}

impl Document {
    pub fn new(mut source: Source, drafts: Vec<Draft>) -> Self {
        source.ontology_iris = drafts.iter().flat_map(|draft| draft.ontology_iris.clone()).collect();
        source.imports = drafts.iter().flat_map(|draft| draft.imports.clone()).collect();
        Self { source, drafts }
    }
}

impl Documents {
    pub(super) fn of(document: Document) -> Self {
        Self { documents: vec![document], ..Self::default() }
    }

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

    /// The values that these annotation properties have on a name: IRIs in full, or strings.
    pub fn annotation_values(&self, iri: &str, properties: &[&str]) -> Vec<String> {
        let mut all = Vec::new();
        for draft in self.drafts() {
            let Some(name) = draft.names.find(iri) else { continue };
            let own =
                draft.annotations.iter().filter(|(subject, _)| *subject == name).map(|(_, annotation)| annotation);
            let wanted = own.filter(|own| properties.contains(&draft.property_iris.text(own.property)));
            all.extend(wanted.map(|own| draft.buffer[own.start as usize..][..own.len as usize].to_owned()));
        }
        all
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
        let mut terminology = merge::merge(sources, drafts, self.gaps);
        terminology.learn_texts(&self.conventions, &|property| self.vocabulary.text_kind(property));
        terminology.conventions = self.conventions;
        terminology
    }
}
