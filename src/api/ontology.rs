use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::Error;
use crate::load;
use crate::terminology::Terminology;

/// An ontology in RDF/XML, Turtle, OWL/XML, functional, Manchester or OBO syntax. Cloning it is cheap.
#[derive(Clone)]
pub struct Ontology(pub(crate) Arc<Terminology>);

impl Ontology {
    /// Reads files and folders as one ontology, with the imports that lie near them.
    ///
    /// # Errors
    ///
    /// A file is missing, unreadable or malformed.
    pub fn load(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self, Error> {
        let paths: Vec<PathBuf> = paths.into_iter().map(|path| path.as_ref().into()).collect();
        Ok(Self(Arc::new(load::read(&paths, &load::Options::default())?.into_terminology())))
    }

    /// Reads one ontology from text, without its imports.
    ///
    /// ```
    /// let ontology = owltwin::Ontology::parse("Prefix: : <urn:zoo#> Ontology: Class: Cat SubClassOf: Animal")?;
    /// assert!(ontology.warnings().is_empty());
    /// assert!(owltwin::Ontology::parse("<html></html>").is_err());
    /// # Ok::<(), owltwin::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The text is no ontology, or is malformed.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Ok(Self(Arc::new(load::read_text("ontology", crate::text_file::decode(text.into()))?.into_terminology())))
    }

    /// The imports that were not found, and the statements that could not be read.
    pub fn warnings(&self) -> Vec<String> {
        self.0.gaps.messages(usize::MAX)
    }
}

impl fmt::Debug for Ontology {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.0.sources.iter().map(|source| &source.name)).finish()
    }
}
