//! The triples of Turtle, TriG, N-Triples and N-Quads, which are read by one grammar.

use super::tokens::Tokens;
use crate::concept::{Map, Numbered};
use crate::error::Result;
use crate::syntax::lines::Lines;
use crate::syntax::rdf::collector::{Collector, resource, unlabelled};
use crate::syntax::rdf::graph::{BlockId, Graph, Site};
use crate::syntax::rdf::statements::Origins;
use crate::syntax::{Remark, Sink, Span, Term, too_deep};
use crate::terminology::{Syntax, iri};

/// Some writers nest each cell of a list in the one before, so this is far above the limit for expressions.
const DEEPEST: usize = 10_000;

/// What was read, and what an edit needs to know of the text.
pub(in crate::syntax) struct Parsed {
    /// Only the reading tells these syntaxes apart.
    pub syntax: Syntax,
    pub(super) graph: Graph,
    pub(super) origins: Origins,
    pub(super) graph_names: Numbered<String>,
    /// The prefixes that mean one thing from before the first triple to the end.
    pub(super) prefixes: Vec<(String, String)>,
}

struct Reader<'r> {
    tokens: Tokens<'r>,
    lines: Lines<'r>,
    collector: Collector<'r>,
    syntax: Syntax,
    first_prefixes: Option<Map<String, String>>,
    depth: usize,
}

pub(in crate::syntax) fn read(text: &str, base: &str, sink: &mut dyn Sink) -> Result<Parsed> {
    let mut reader = Reader {
        tokens: Tokens { text, at: 0, base: base.into(), prefixes: Map::default() },
        lines: Lines::new(text),
        collector: Collector::new(sink),
        syntax: Syntax::Turtle,
        first_prefixes: None,
        depth: 0,
    };
    while reader.tokens.next_byte().is_some() {
        if !reader.directive()? {
            reader.first_prefixes.get_or_insert_with(|| reader.tokens.prefixes.clone());
            reader.graph_or_statement()?;
        }
    }
    let Reader { tokens, mut collector, syntax, first_prefixes, .. } = reader;
    let standard = iri::STANDARD_PREFIXES.into_iter().filter(|known| !tokens.prefixes.contains_key(known.0));
    for (prefix, namespace) in standard.chain(tokens.prefixes.iter().map(|own| (&**own.0, &**own.1))) {
        collector.sink.remark(Remark::Prefix(prefix, namespace));
    }
    let prefixes =
        first_prefixes.into_iter().flatten().filter(|own| tokens.prefixes.get(&own.0) == Some(&own.1)).collect();
    let graph_names = std::mem::take(&mut collector.graph_names);
    let (graph, origins) = collector.finish()?;
    Ok(Parsed { syntax, graph, origins, graph_names, prefixes })
}

impl Reader<'_> {
    /// Says whether there was one.
    fn directive(&mut self) -> Result<bool> {
        let tokens = &mut self.tokens;
        let has_dot = tokens.accept(b'@');
        if tokens.accept_keyword("prefix") {
            let word = tokens.word();
            let prefix = word.strip_suffix(':').ok_or_else(|| tokens.expected("a prefix"))?;
            tokens.at += word.len();
            let namespace = tokens.iri("an IRI")?;
            tokens.prefixes.insert(prefix.into(), namespace);
        } else if tokens.accept_keyword("base") {
            tokens.base = tokens.iri("an IRI")?;
        } else if has_dot && tokens.word() == "prefix:" {
            tokens.at += "prefix:".len();
            let namespace = tokens.iri("an IRI")?;
            tokens.prefixes.insert(String::new(), namespace);
        } else {
            return if has_dot { Err(tokens.expected("`prefix` or `base`")) } else { Ok(false) };
        }
        if has_dot {
            tokens.expect(b'.')?;
        }
        Ok(true)
    }

    fn graph_or_statement(&mut self) -> Result<()> {
        self.collector.current_graph = 0;
        let is_announced = self.tokens.accept_keyword("graph");
        self.tokens.next_byte();
        let start = self.tokens.at;
        let is_named = match self.tokens.next_byte() {
            Some(b'[') => self.tokens.accept(b'[') && self.tokens.accept(b']'),
            Some(b'{' | b'(') => false,
            _ => self.name("a subject").map(|_| true)?,
        };
        let name = &self.tokens.text[start..self.tokens.at];
        if !((is_named || name.is_empty()) && self.tokens.accept(b'{')) {
            if is_announced {
                return Err(self.tokens.expected("`{`"));
            }
            self.tokens.at = start;
            return self.statement(false);
        }
        if is_named {
            self.collector.enter_graph(name);
        }
        self.syntax = Syntax::TriG;
        while !self.tokens.accept(b'}') {
            self.statement(true)?;
        }
        Ok(())
    }

    /// The last statement in braces needs no dot.
    fn statement(&mut self, is_in_braces: bool) -> Result<()> {
        let first = self.tokens.next_byte();
        let (start, line) = (self.tokens.at, self.lines.at(self.tokens.at));
        let subject = match first {
            Some(b'[') => unlabelled(start),
            Some(b'(') => self.object()?,
            _ => self.name("a subject")?,
        };
        self.collector.anchor(&subject, line);
        let block = self.collector.open_block(&subject, Span::new(start, self.tokens.at), false);
        if first == Some(b'[') {
            self.object()?;
        }
        if first != Some(b'[') || !matches!(self.tokens.next_byte(), Some(b'.' | b'}')) {
            self.properties(&subject, block, !is_in_braces)?;
        }
        let mut end = self.tokens.at;
        if !is_in_braces || self.tokens.next_byte() != Some(b'}') {
            self.tokens.expect(b'.')?;
            end = self.tokens.at;
        }
        self.collector.close_block(block, Span::new(start, end));
        Ok(())
    }

    /// Ends after the last object or semicolon. With `may_be_quad`, a graph may follow the first object.
    fn properties(&mut self, subject: &Term, block: Option<BlockId>, mut may_be_quad: bool) -> Result<()> {
        loop {
            let is_type = self.tokens.word() == "a";
            let start = self.tokens.at;
            self.tokens.at += usize::from(is_type);
            let property = if is_type { [iri::RDF, "type"].concat() } else { self.tokens.iri("a property")? };
            let key = Span::new(start, self.tokens.at);
            let mut end;
            loop {
                self.tokens.next_byte();
                let (line, object) = (self.lines.at(self.tokens.at), self.object()?);
                end = self.tokens.at;
                if std::mem::take(&mut may_be_quad) {
                    self.graph_of_quad()?;
                }
                let site = Site { block, key, value: object.span(), object: object.span() };
                self.collector.add(subject, &property, object, line, site);
                if !self.tokens.accept(b',') {
                    break;
                }
            }
            let mut goes_on = false;
            while self.tokens.accept(b';') {
                (goes_on, end) = (true, self.tokens.at);
            }
            if !goes_on || matches!(self.tokens.next_byte(), Some(b'.' | b']' | b'}')) {
                if self.tokens.next_byte() == Some(b'}') {
                    self.tokens.at = end;
                }
                return Ok(());
            }
        }
    }

    /// A fourth term counts only before a dot, so that a missing `;` is reported where it is.
    fn graph_of_quad(&mut self) -> Result<()> {
        if matches!(self.tokens.next_byte(), Some(b'<' | b'_')) {
            let start = self.tokens.at;
            self.name("a graph")?;
            let name = &self.tokens.text[start..self.tokens.at];
            if self.tokens.next_byte() == Some(b'.') {
                self.collector.enter_graph(name);
                self.syntax = Syntax::NQuads;
            } else {
                self.tokens.at = start;
            }
        }
        Ok(())
    }

    /// An IRI or a labelled blank node.
    fn name(&mut self, what: &str) -> Result<Term> {
        if self.tokens.next_byte() == Some(b'_')
            && let Some(label) = self.tokens.word().strip_prefix("_:").filter(|label| !label.is_empty())
        {
            self.tokens.at += 2 + label.len();
            return Ok(Term::anonymous(label));
        }
        self.tokens.iri(what).map(resource)
    }

    fn object(&mut self) -> Result<Term> {
        let (first, start) = (self.tokens.next_byte(), self.tokens.at);
        if self.depth > DEEPEST {
            return Err(too_deep().at(self.tokens.text, start));
        }
        self.depth += 1;
        let object = match first {
            Some(b'[') => self.bracket(start)?,
            Some(b'(') => self.list()?,
            _ => self.tokens.literal()?.map_or_else(|| self.name("an object"), Ok)?,
        };
        self.depth -= 1;
        Ok(object.at(Span::new(start, self.tokens.at)))
    }

    fn bracket(&mut self, start: usize) -> Result<Term> {
        let node = unlabelled(start);
        self.tokens.at += 1;
        let block = self.collector.open_block(&node, Span::new(start, start + 1), false);
        if self.tokens.next_byte() != Some(b']') {
            self.properties(&node, block, false)?;
        }
        self.tokens.expect(b']')?;
        self.collector.close_block(block, Span::new(start, self.tokens.at));
        Ok(node)
    }

    fn list(&mut self) -> Result<Term> {
        self.tokens.at += 1;
        let mut items = Vec::new();
        while !self.tokens.accept(b')') {
            let (line, item) = (self.lines.at(self.tokens.at), self.object()?);
            items.push((line, item.span(), item));
        }
        Ok(self.collector.list(items))
    }
}
