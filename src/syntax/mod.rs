//! Text to statements, and changes to statements back to text.
//!
//! Each syntax has one reader, which gives its statements as [trees](term) with their places to a [`Sink`]. One that
//! can be edited also has a printer, and a layout that turns [`Change`]s into splices. Nothing here knows why.

mod detect;
mod document;
pub(crate) mod functional;
mod grammar;
pub(crate) mod horned;
mod identity;
mod lines;
mod lists;
mod manchester;
mod obo;
mod obographs;
mod owl_xml;
mod pattern;
mod pieces;
pub(crate) mod rdf;
mod scanner;
mod sink;
mod splice;
mod term;
pub(crate) mod xml;

pub(crate) use self::detect::{detect, is_ontology, ontology_iris};
pub(crate) use self::document::{Change, Document, Entities};
pub(crate) use self::identity::Identity;
pub(crate) use self::sink::{Anchor, Link, Remark, Sink, too_deep};
pub(crate) use self::term::{Form, Head, Literal, Sort, Span, Statement, Term};
use crate::concept::with_stack;
use crate::error::{Error, Result};
use crate::terminology::Syntax;

/// Reads a text in any syntax. A large one may be read in pieces, each into a sink of its own.
///
/// Relative IRIs are resolved against `base`, unless the text gives its own.
pub(crate) fn read<S: Sink>(text: &str, base: &str, new_sink: &(impl Fn() -> S + Sync)) -> Result<(Syntax, Vec<S>)> {
    read_in_pieces(text, base, pieces::count(text.len()), new_sink)
}

pub(crate) fn read_in_pieces<S: Sink>(
    text: &str,
    base: &str,
    count: usize,
    new_sink: &(impl Fn() -> S + Sync),
) -> Result<(Syntax, Vec<S>)> {
    let (mut syntax, mut sink) = (detect(text).map_err(Error::new)?, new_sink());
    with_stack(|| {
        match syntax {
            Syntax::Obo => return Ok((syntax, obo::read(text, base, count, new_sink))),
            Syntax::Functional => return Ok((syntax, functional::read(text, base, count, new_sink)?.sinks)),
            Syntax::Manchester => manchester::read(text, base, &mut sink)?,
            Syntax::Turtle | Syntax::TriG | Syntax::NQuads => syntax = rdf::turtle::read(text, base, &mut sink)?.syntax,
            Syntax::RdfXml | Syntax::OwlXml => read_xml(syntax, text, base, &mut sink)?,
            Syntax::JsonLd => rdf::json_ld::read(text, base, &mut sink)?,
            Syntax::OboGraphs => obographs::read(text, &mut sink)?,
            Syntax::InMemory => {}
        }
        Ok((syntax, vec![sink]))
    })
}

fn read_xml(syntax: Syntax, text: &str, base: &str, sink: &mut dyn Sink) -> Result<()> {
    let expanded = xml::holds_markup_in_entities(text).then(|| xml::prepare(text.into())).transpose()?;
    let text = expanded.as_deref().unwrap_or(text);
    match syntax {
        Syntax::OwlXml => owl_xml::read(text, base, sink),
        _ => rdf::xml::read(&mut xml::Elements::new(text)?, base, sink).map(drop),
    }
}
