//! Copies a logical clause into the batch, telling its keywords from its names by where they stand.

use super::reader::{Reader, ends_clause, is_number};
use crate::concept::{MAX_NESTING, NameId};
use crate::error::Result;
use crate::load::draft::too_deep;
use crate::load::scanner::Token;
use crate::terminology::iri;

const RESTRICTIONS: [&str; 7] = ["some", "only", "value", "min", "max", "exactly", "Self"];
const CONNECTIVES: [&str; 3] = ["and", "or", "that"];

#[derive(Clone, Copy, PartialEq)]
enum Expected {
    Operand,
    /// A keyword or a mark.
    Operator,
    Cardinality,
    /// The class after a cardinality, which may be missing.
    Qualifier,
}

/// How many restrictions are open, here and outside each open bracket.
#[derive(Default)]
struct Depth {
    here: usize,
    outside: Vec<usize>,
}

impl Depth {
    fn follow(&mut self, word: &str) {
        match word {
            "(" | "{" => self.outside.push(self.here),
            ")" | "}" => self.here = self.outside.pop().unwrap_or(0),
            "and" | "or" | "that" | "," => self.here = self.outside.last().copied().unwrap_or(0),
            "some" | "only" | "not" | "min" | "max" | "exactly" | "inverse" => self.here += 1,
            _ => {}
        }
    }
}

impl<'r> Reader<'r> {
    /// Copies a clause without its annotations, and returns its name if it holds nothing else.
    pub fn hand_over(&mut self, keyword: &str) -> Result<Option<NameId>> {
        self.batch.word(keyword);
        let (mut item_starts, mut tokens, mut last_name) = (true, 0, None);
        let (mut expected, mut depth) = (Expected::Operand, Depth::default());
        loop {
            if item_starts {
                self.pass_annotations(0)?;
            }
            if ends_clause(self.scanner.peek()?) {
                return Ok(last_name.filter(|_| tokens == 1));
            }
            let token = self.scanner.next()?;
            self.batch.begin_token(self.scanner.start);
            (item_starts, tokens) = (token == Token::Mark(",") && depth.outside.is_empty(), tokens + 1);
            let word = match token {
                Token::Mark(mark) => mark,
                Token::Word(word) if keyword == "Characteristics:" || self.is_keyword(word, expected)? => word,
                _ => {
                    let name = self.name(token)?;
                    self.batch.name(name);
                    (last_name, expected) = (Some(name), Expected::Operator);
                    continue;
                }
            };
            depth.follow(word);
            if depth.here > MAX_NESTING + 1 || depth.outside.len() > 2 * MAX_NESTING {
                return Err(too_deep().at(self.scanner.text, self.scanner.start));
            }
            // Without a class after the number, horned-owl would take an `and` or `or` for one.
            if expected == Expected::Qualifier && CONNECTIVES.contains(&word) {
                let thing = self.draft.name(&format!("{}Thing", iri::OWL));
                self.batch.name(thing);
            }
            self.batch.word(match word {
                // horned-owl would make the listed classes disjoint from each other too.
                "," if item_starts
                    && matches!(keyword, "DisjointWith:" | "EquivalentTo:" | "DifferentFrom:" | "SameAs:") =>
                {
                    keyword
                }
                "that" => "and",
                _ => word,
            });
            expected = match word {
                "min" | "max" | "exactly" => Expected::Cardinality,
                _ if expected == Expected::Cardinality => Expected::Qualifier,
                ")" | "}" | "Self" => Expected::Operator,
                _ if word.starts_with("_:") => Expected::Operator,
                _ => Expected::Operand,
            };
        }
    }

    /// The OWL API writes a name as it is even where it is spelt like a keyword.
    fn is_keyword(&self, word: &str, expected: Expected) -> Result<bool> {
        Ok(match (expected, word) {
            _ if word.starts_with("_:") => true,
            (Expected::Cardinality, _) => is_number(word),
            (Expected::Operator, _) => word == "o" || RESTRICTIONS.contains(&word) || CONNECTIVES.contains(&word),
            (Expected::Qualifier, "and" | "or" | "that") => true,
            (_, "not" | "inverse") if self.own_words.contains(&word) => match self.scanner.peek()? {
                next if ends_clause(next) => false,
                Token::Mark(mark) => matches!(mark, "(" | "{"),
                Token::Word(next) => !RESTRICTIONS.contains(&next) && !CONNECTIVES.contains(&next),
                _ => true,
            },
            (_, "not" | "inverse") => true,
            (_, "Self") => !self.own_words.contains(&word),
            _ => false,
        })
    }
}
