//! OWL functional syntax, cut between axioms and read in parallel.

mod axioms;
mod reader;

use rayon::prelude::*;

use self::reader::Reader;
use super::draft::Draft;
use super::pieces;
use super::scanner::{Scanner, Scope, Token};
use super::vocabulary::Vocabulary;
use crate::concept::with_stack;
use crate::error::Result;

/// The axioms that start in one stretch of the text.
struct Piece {
    draft: Draft,
    /// Where the next axiom starts, or the ontology's closing bracket.
    end: usize,
}

pub(super) fn read(text: &str, base: &str, vocabulary: &Vocabulary) -> Result<Vec<Draft>> {
    read_in_pieces(text, base, vocabulary, pieces::count(text.len()))
}

pub(super) fn read_in_pieces(text: &str, base: &str, vocabulary: &Vocabulary, count: usize) -> Result<Vec<Draft>> {
    let (mut scanner, mut scope) = (Scanner::new(text, 0), Scope::new(base));
    let mut drafts = vec![header(&mut scanner, &mut scope)?];
    let cuts = pieces::cuts(text, scanner.at, count, |line| line.starts_with(|first: char| first.is_ascii_uppercase()));
    let read = |start: usize, limit: usize| {
        let mut reader = Reader::new(Scanner::new(text, start), &scope, vocabulary);
        with_stack(|| reader.axioms_before(limit)).map(|end| Piece { draft: reader.draft, end })
    };
    // A cut is a guess, and may lie inside a string or an axiom. The piece before it tells, and it is then read again.
    let guessed: Vec<Result<Piece>> = cuts.par_windows(2).map(|cut| read(cut[0], cut[1])).collect();
    for (cut, guess) in cuts.windows(2).zip(guessed) {
        let piece = if cut[0] == scanner.at { guess } else { read(scanner.at, cut[1]) }?;
        scanner.at = piece.end;
        drafts.push(piece.draft);
    }
    if scanner.next()? == Token::End {
        return Err(scanner.error("a closing bracket is missing; the file may be cut off"));
    }
    if scanner.next()? != Token::End {
        return Err(scanner.expected("nothing after the ontology's closing bracket"));
    }
    Ok(drafts)
}

/// The prefixes, and the ontology's opening with its IRIs.
fn header(scanner: &mut Scanner<'_>, scope: &mut Scope) -> Result<Draft> {
    let mut draft = Draft::default();
    while scanner.accept(Token::Word("Prefix"))? {
        scanner.expect("(")?;
        scope.declare(scanner, &mut draft)?;
        scanner.expect(")")?;
    }
    if scanner.next()? != Token::Word("Ontology") {
        return Err(scanner.expected("`Ontology(`"));
    }
    scanner.expect("(")?;
    while reader::is_name(scanner.peek()?) {
        let token = scanner.next()?;
        draft.ontology_iris.push(scope.iri(scanner, token, &mut String::new())?.into());
    }
    if let Some(iri) = draft.ontology_iris.first() {
        scope.base.clone_from(iri);
    }
    Ok(draft)
}
