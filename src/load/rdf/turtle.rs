//! TriG, of which Turtle and N-Triples are parts, and N-Quads.

use oxttl::{NQuadsParser, TriGParser, TurtleSyntaxError};

use super::collector::Collector;
use crate::error::{Error, Result, excerpt};
use crate::load::draft::Draft;
use crate::load::vocabulary::Vocabulary;
use crate::terminology::{Syntax, iri};

/// The parser reads an unfinished string again with each new line. Past so many bytes, it gets many lines at once.
const LONG_STATEMENT: usize = 1 << 14;

/// Gives the syntax too, since only the parsing tells these apart.
pub(in crate::load) fn read(text: &str, base: &str, vocabulary: &Vocabulary) -> Result<(Syntax, Vec<Draft>)> {
    let (syntax, collector) = collect(text, base, vocabulary);
    Ok((syntax.map_err(|error| malformed(text, &error))?, collector.finish()?))
}

/// The ontology's IRIs, from the beginning of a file.
pub(in crate::load) fn ontology_iris(head: &str) -> Vec<String> {
    collect(head, "file:///", &Vocabulary::default()).1.draft.ontology_iris
}

type Parsed = Result<Syntax, TurtleSyntaxError>;

/// Of two failures, the one that came further is the file's.
fn collect<'v>(text: &str, base: &str, vocabulary: &'v Vocabulary) -> (Parsed, Collector<'v>) {
    let mut triples = Collector::new(vocabulary);
    let error = match trig(text, base, &mut triples) {
        Ok(syntax) => return (Ok(syntax), triples),
        Err(error) => error,
    };
    let mut quads = Collector::new(vocabulary);
    match n_quads(text, &mut quads) {
        Err(other) if other.location().start.line <= error.location().start.line => (Err(error), triples),
        parsed => (parsed, quads),
    }
}

fn malformed(text: &str, error: &TurtleSyntaxError) -> Error {
    let at_end = error.location().end.offset as usize + 1 >= text.trim_end().len();
    let hint = if at_end { "; the file may be cut off" } else { "" };
    Error::new(format!("malformed Turtle: {}{hint}", excerpt(error.message())))
        .at(text, error.location().start.offset as usize)
}

/// The parser gets one line at a time, since it does not tell where a triple stands.
fn trig(text: &str, base: &str, collector: &mut Collector<'_>) -> Parsed {
    let based = TriGParser::new().lenient().with_base_iri(base).unwrap_or_else(|_| TriGParser::new().lenient());
    let declare =
        |parser: TriGParser, &(prefix, iri): &(&str, &str)| parser.clone().with_prefix(prefix, iri).unwrap_or(parser);
    let mut parser = iri::STANDARD_PREFIXES.iter().fold(based, declare).low_level();
    let (mut syntax, mut lines) = (Syntax::Turtle, text.split_inclusive('\n').zip(1u32..));
    // The bytes since the last triple, those of them that the parser has not seen, and the last line without indent.
    let (mut waiting, mut unseen, mut statement_line) = (0, 0, None);
    let mut more = true;
    while more {
        if let Some((line, number)) = lines.next() {
            parser.extend_from_slice(line.as_bytes());
            (waiting, unseen) = (waiting + line.len(), unseen + line.len());
            if !line.starts_with([' ', '\t', '\n', '#', '@']) && !line.trim_end().ends_with(['.', '{']) {
                statement_line = Some(number);
            } else if !line.starts_with([' ', '\t', '\n', '#']) {
                statement_line = None;
            }
            collector.draft.line = statement_line.unwrap_or(number);
            if waiting > LONG_STATEMENT && 4 * unseen < waiting {
                continue;
            }
        } else {
            parser.end();
            more = false;
        }
        unseen = 0;
        while let Some(quad) = parser.parse_next().transpose()? {
            if !quad.graph_name.is_default_graph() {
                syntax = Syntax::TriG;
            }
            collector.add(quad.subject.as_ref(), quad.predicate.as_str(), quad.object.as_ref());
            waiting = 0;
            if quad.subject.is_named_node() {
                statement_line = None;
            }
        }
    }
    collector.draft.prefixes.extend(parser.prefixes().map(|(prefix, namespace)| (prefix.into(), namespace.into())));
    Ok(syntax)
}

fn n_quads(text: &str, collector: &mut Collector<'_>) -> Parsed {
    let mut parser = NQuadsParser::new().lenient().low_level();
    let mut lines = text.split_inclusive('\n');
    let mut more = true;
    while more {
        if let Some(line) = lines.next() {
            parser.extend_from_slice(line.as_bytes());
            collector.draft.line += 1;
        } else {
            parser.end();
            more = false;
        }
        while let Some(quad) = parser.parse_next().transpose()? {
            collector.add(quad.subject.as_ref(), quad.predicate.as_str(), quad.object.as_ref());
        }
    }
    Ok(Syntax::NQuads)
}
