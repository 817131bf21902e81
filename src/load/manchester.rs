//! Manchester syntax, frame by frame.

use horned_owl::io::{ParserConfiguration, omn};
use horned_owl::model::{Build, RcStr};
use horned_owl::ontology::set::SetOntology;

use super::draft::{Draft, too_deep, unused};
use super::horned::{Converter, guarded, write_numbered};
use super::scanner::{Batch, Scanner, Scope, Token, unescaped};
use super::vocabulary::Vocabulary;
use crate::concept::{MAX_NESTING, NameId};
use crate::error::Result;
use crate::terminology::{Kind, iri};

const FRAMES: [&str; 4] = ["Class:", "ObjectProperty:", "DataProperty:", "Datatype:"];
const LISTS: [&str; 4] = ["EquivalentClasses:", "DisjointClasses:", "EquivalentProperties:", "DisjointProperties:"];
const CLAUSES: [&str; 10] = [
    "SubClassOf:",
    "EquivalentTo:",
    "DisjointWith:",
    "DisjointUnionOf:",
    "SubPropertyOf:",
    "SubPropertyChain:",
    "InverseOf:",
    "Domain:",
    "Range:",
    "Characteristics:",
];
const BUILT_IN: [&str; 6] = ["xsd:integer", "xsd:decimal", "xsd:float", "xsd:string", "owl:Thing", "owl:Nothing"];
const NESTING_WORDS: [&str; 6] = ["some", "only", "not", "min", "max", "exactly"];
const OTHER_WORDS: [&str; 13] = [
    "and",
    "or",
    "value",
    "Self",
    "inverse",
    "o",
    "Functional",
    "InverseFunctional",
    "Reflexive",
    "Irreflexive",
    "Symmetric",
    "Asymmetric",
    "Transitive",
];

pub(super) fn read(text: &str, base: &str, vocabulary: &Vocabulary) -> Result<Vec<Draft>> {
    let (scanner, scope) = (Scanner::new(text, 0), Scope::new(base));
    let is_own = |word: &str| {
        text.contains(&format!("Class: {word}\n"))
            || text.contains(&format!("Class: {word} "))
            || text.contains(&format!("Property: {word}\n"))
    };
    let built_in = BUILT_IN.into_iter().filter(|curie| !is_own(&curie[4..])).collect();
    let mut reader = Reader {
        scanner,
        scope,
        vocabulary,
        draft: Draft::default(),
        batch: Batch::default(),
        scratch: String::new(),
        built_in,
    };
    reader.run()?;
    Ok(vec![reader.draft])
}

struct Reader<'r> {
    scanner: Scanner<'r>,
    scope: Scope,
    vocabulary: &'r Vocabulary,
    draft: Draft,
    batch: Batch,
    scratch: String,
    built_in: Vec<&'static str>,
}

fn ends_clause(token: Token<'_>) -> bool {
    token == Token::End
        || matches!(token, Token::Word(word) if word.len() > 2 && word.ends_with(':') && word.starts_with(char::is_uppercase))
}

impl<'r> Reader<'r> {
    fn run(&mut self) -> Result<()> {
        // The entity that annotations are about, and whether horned-owl gets the frame's clauses.
        let (mut subject, mut logical) = (None, false);
        loop {
            let keyword = match self.scanner.next()? {
                Token::End => return self.flush(),
                Token::Word(keyword) => keyword,
                _ => return Err(self.scanner.expected("a frame or a clause")),
            };
            match keyword {
                "Prefix:" => self.scope.declare(&mut self.scanner, &mut self.draft)?,
                "Ontology:" => {
                    while !ends_clause(self.scanner.peek()?) {
                        let iri = self.iri()?;
                        self.draft.ontology_iris.push(iri);
                    }
                    self.scope.base = self.draft.ontology_iris.first().unwrap_or(&self.scope.base).clone();
                }
                "Import:" => self.iri().map(|iri| self.draft.imports.push(iri))?,
                "Annotations:" => self.annotations(subject, 0)?,
                "Individual:" | "AnnotationProperty:" => {
                    (subject, logical) = self.skip_clause(None).map(|()| (None, false))?
                }
                "Rule:" => {
                    (subject, logical) = self.skip_clause(Some(unused::KEYS_AND_RULES)).map(|()| (None, false))?
                }
                "HasKey:" => self.skip_clause(Some(unused::KEYS_AND_RULES))?,
                "Types:" | "Facts:" | "SameAs:" | "DifferentFrom:" | "SameIndividual:" | "DifferentIndividuals:" => {
                    self.skip_clause(Some(unused::INDIVIDUALS))?;
                }
                _ if FRAMES.contains(&keyword) || LISTS.contains(&keyword) => {
                    if self.batch.is_full() {
                        self.flush()?;
                    }
                    self.batch.begin_statement(self.scanner.start);
                    (subject, logical) = (self.hand_over(keyword)?.filter(|_| FRAMES.contains(&keyword)), true);
                    subject
                        .filter(|_| keyword == "Datatype:")
                        .into_iter()
                        .for_each(|name| self.draft.mark(name, Kind::DATATYPE));
                }
                _ if CLAUSES.contains(&keyword) && logical => _ = self.hand_over(keyword)?,
                _ if CLAUSES.contains(&keyword) => self.skip_clause(None)?,
                _ => return Err(self.scanner.expected("a frame or a clause")),
            }
        }
    }

    fn iri(&mut self) -> Result<String> {
        let token = self.scanner.next()?;
        Ok(self.scope.iri(&self.scanner, token, &mut self.scratch)?.into())
    }

    fn skip_clause(&mut self, count_as: Option<&'static str>) -> Result<()> {
        count_as.into_iter().for_each(|kind| self.draft.skip(kind));
        let mut item_starts = true;
        loop {
            if item_starts && self.scanner.accept(Token::Word("Annotations:"))? {
                self.annotations(None, 0)?;
            } else if item_starts && self.scanner.peek()? == Token::End {
                self.scanner.next()?;
                return Err(self.scanner.expected("the rest of the clause"));
            } else if ends_clause(self.scanner.peek()?) {
                return Ok(());
            } else {
                item_starts = self.scanner.next()? == Token::Mark(",");
            }
        }
    }

    fn annotations(&mut self, subject: Option<NameId>, depth: usize) -> Result<()> {
        if depth > MAX_NESTING {
            return Err(too_deep().at(self.scanner.text, self.scanner.start));
        }
        loop {
            while self.scanner.accept(Token::Word("Annotations:"))? {
                self.annotations(None, depth + 1)?;
            }
            let meaning = self.iri().map(|property| self.vocabulary.meaning(&property))?;
            let value = self.scanner.next()?;
            let (text, language) = match value {
                Token::Text(text, language) => (unescaped(text), language),
                Token::Word(word) if !ends_clause(value) && (!word.contains(':') || word.starts_with("_:")) => {
                    (word.into(), None)
                }
                _ if ends_clause(value) => return Err(self.scanner.expected("the value of the annotation")),
                _ => (self.scope.iri(&self.scanner, value, &mut self.scratch)?, None),
            };
            if let Some((subject, meaning)) = subject.zip(meaning) {
                self.draft.annotate(self.vocabulary, subject, meaning, &text, language);
            }
            if self.scanner.accept(Token::Mark("^^"))? {
                self.iri()?;
            }
            if !self.scanner.accept(Token::Mark(","))? {
                return Ok(());
            }
        }
    }

    /// Copies a clause without its annotations, and returns its name if it holds nothing else.
    fn hand_over(&mut self, keyword: &'r str) -> Result<Option<NameId>> {
        self.batch.token(Token::Word(keyword));
        let (mut item_starts, mut tokens, mut last_name, mut counts) = (true, 0, None, false);
        // How many restrictions are open, here and outside each open bracket.
        let (mut depth, mut outside) = (0, Vec::new());
        loop {
            if item_starts && self.scanner.accept(Token::Word("Annotations:"))? {
                self.annotations(None, 0)?;
                continue;
            }
            if ends_clause(self.scanner.peek()?) {
                return Ok(last_name.filter(|_| tokens == 1));
            }
            let mut token = self.scanner.next()?;
            self.batch.begin_token(self.scanner.start);
            (item_starts, tokens) = (token == Token::Mark(",") && outside.is_empty(), tokens + 1);
            match token {
                Token::Mark("(" | "{") => outside.push(depth),
                Token::Mark(")" | "}") => depth = outside.pop().unwrap_or(0),
                // horned-owl would make the listed classes disjoint from each other too.
                Token::Mark(",") if item_starts && matches!(keyword, "DisjointWith:" | "EquivalentTo:") => {
                    (token, depth) = (Token::Word(keyword), 0)
                }
                Token::Word("that") => (token, depth) = (Token::Word("and"), outside.last().copied().unwrap_or(0)),
                Token::Word("and" | "or") | Token::Mark(",") => depth = outside.last().copied().unwrap_or(0),
                Token::Word(word) if NESTING_WORDS.contains(&word) => depth += 1,
                Token::Word(word) if OTHER_WORDS.contains(&word) || word.starts_with("_:") || counts => {}
                Token::Word(_) | Token::Iri(_) | Token::Text(..) => {
                    let name = self.name(token)?;
                    write_numbered(&mut self.batch.text, name);
                    self.batch.text.push(' ');
                    last_name = Some(name);
                    continue;
                }
                _ => {}
            }
            if depth > MAX_NESTING || outside.len() > 2 * MAX_NESTING {
                return Err(too_deep().at(self.scanner.text, self.scanner.start));
            }
            self.batch.token(token);
            // Without a class after the number, horned-owl would take an `and` or `or` for one.
            if matches!(token, Token::Word(word) if is_number(word))
                && counts
                && matches!(self.scanner.peek()?, Token::Word("and" | "or" | "that"))
            {
                let thing = self.draft.name(&format!("{}Thing", iri::OWL));
                self.batch.name(&self.draft, thing);
            }
            counts = matches!(token, Token::Word("min" | "max" | "exactly"));
        }
    }

    /// Literals and datatypes with facets are passed as names too. Given a data range, horned-owl would take the
    /// class in `age some integer and Person` for a part of it.
    fn name(&mut self, token: Token<'r>) -> Result<NameId> {
        if let Some(literal) = self.literal(token)? {
            return Ok(self.draft.name(&literal));
        }
        let named =
            self.scope.iri(&self.scanner, self.built_in(token).unwrap_or(token), &mut self.scratch)?.into_owned();
        let mut facets = Vec::new();
        while self.scanner.accept(Token::Mark(if facets.is_empty() { "[" } else { "," }))? {
            let facet = match self.scanner.next()? {
                Token::Mark(">=") => "minInclusive",
                Token::Mark(">") => "minExclusive",
                Token::Mark("<=") => "maxInclusive",
                Token::Mark("<") => "maxExclusive",
                Token::Word(word) => word,
                _ => return Err(self.scanner.expected("a facet")),
            };
            let bound = self.scanner.next()?;
            let bound = self.literal(bound)?.ok_or_else(|| self.scanner.expected("a literal"))?;
            facets.push((format!("{}{facet}", if facet == "langRange" { iri::RDF } else { iri::XSD }), bound));
        }
        if facets.is_empty() {
            return Ok(self.draft.name(&named));
        }
        self.scanner.expect("]").map(|()| self.draft.name(&iri::faceted(&named, facets)))
    }

    fn literal(&mut self, token: Token<'r>) -> Result<Option<String>> {
        let (value, datatype) = match token {
            Token::Text(text, language) => {
                let mut datatype = None;
                if self.scanner.accept(Token::Mark("^^"))? {
                    let token = self.scanner.next()?;
                    datatype = Some(self.scope.iri(
                        &self.scanner,
                        self.built_in(token).unwrap_or(token),
                        &mut self.scratch,
                    )?);
                }
                return Ok(Some(iri::literal(&unescaped(text), language, datatype.as_deref())));
            }
            Token::Word(word @ ("true" | "false")) => (word, "boolean"),
            Token::Word(word) if is_number(word) && word.ends_with(['f', 'F']) => (&word[..word.len() - 1], "float"),
            Token::Word(word) if is_number(word) => {
                (word, if word.contains(['.', 'e', 'E']) { "decimal" } else { "integer" })
            }
            _ => return Ok(None),
        };
        Ok(Some(iri::literal(value, None, Some(&format!("{}{datatype}", iri::XSD)))))
    }

    /// Manchester syntax has bare words for a few standard names. A file may still use one for a name of its own.
    fn built_in(&self, token: Token<'_>) -> Option<Token<'static>> {
        let Token::Word(word) = token else { return None };
        self.built_in.iter().find(|curie| &curie[4..] == word).map(|curie| Token::Word(curie))
    }

    fn flush(&mut self) -> Result<()> {
        let read =
            |text: &str| guarded(|| omn::reader::read(text.as_bytes(), ParserConfiguration::new(&Build::new_rc())));
        let (ontology, _): (SetOntology<RcStr>, _) =
            self.batch.parse(self.scanner.text, ["Prefix: N: <", "> Ontology: <n:n> <n:n> ", ""], read)?;
        let mut converter = Converter { draft: &mut self.draft, vocabulary: self.vocabulary, numbered: true };
        let axioms = ontology.into_iter().map(|axiom| axiom.component);
        axioms
            .filter(|axiom| !matches!(axiom, horned_owl::model::Component::OntologyID(_)))
            .for_each(|axiom| converter.add(&axiom));
        Ok(())
    }
}

fn is_number(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first))
        && word.trim_end_matches(['f', 'F']).parse::<f64>().is_ok()
}
