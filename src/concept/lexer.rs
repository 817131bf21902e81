//! The tokens of Manchester expressions, as problem files and patterns write them.

use std::borrow::Cow;

use super::parse::SyntaxError;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    /// A keyword, number, name or CURIE.
    Word(&'a str),
    /// A label in single quotes, or a full IRI in angle brackets, without them.
    Quoted(Cow<'a, str>),
    /// With its question mark.
    Variable(&'a str),
    /// A literal in double quotes, with them and with its type or language.
    Literal(&'a str),
    Mark(char),
    End,
}

pub(super) const RESTRICTIONS: [&str; 7] = ["only", "some", "min", "max", "exactly", "value", "Self"];
const RELATIONS: [&str; 5] = ["EquivalentTo", "SubClassOf", "StrictSubClassOf", "NotEquivalentTo", "NotSubClassOf"];

pub(super) fn is_keyword(word: &str) -> bool {
    RESTRICTIONS.contains(&word)
        || RELATIONS.contains(&word)
        || matches!(word, "and" | "or" | "not" | "that" | "inverse")
}

fn in_word(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '_' | ':' | '-' | '.')
}

/// Whether the text is read back as one name without quotes.
pub(super) fn is_plain_name(text: &str) -> bool {
    !text.is_empty()
        && text.chars().all(in_word)
        && !is_keyword(text)
        && !matches!(text, "Thing" | "Nothing" | "owl:Thing" | "owl:Nothing")
}

fn word_end(text: &str, from: usize) -> usize {
    text[from..].find(|letter| !in_word(letter)).map_or(text.len(), |length| from + length)
}

/// The place of the unescaped `quote` that closes the one at `start`.
fn closing(text: &str, start: usize, quote: u8) -> Result<usize, SyntaxError> {
    let mut at = start + 1;
    while let Some(&byte) = text.as_bytes().get(at) {
        if byte == quote {
            return Ok(at);
        }
        at += if byte == b'\\' { 2 } else { 1 };
    }
    Err(SyntaxError::new(start, format!("the closing {} is missing", char::from(quote))))
}

fn unescaped(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let mut letters = text.chars();
    std::iter::from_fn(|| letters.next().and_then(|letter| if letter == '\\' { letters.next() } else { Some(letter) }))
        .collect()
}

/// Each token with its byte offset, up to the end of the text or a `#` comment. The last is [`Token::End`].
pub(super) fn tokens(text: &str) -> Result<Vec<(usize, Token<'_>)>, SyntaxError> {
    let mut tokens = Vec::new();
    let (mut at, mut last_end) = (0, 0);
    while let Some(letter) = text[at..].chars().next() {
        let (token, end) = match letter {
            '#' => break,
            _ if letter.is_whitespace() => {
                at += letter.len_utf8();
                continue;
            }
            '\'' => closing(text, at, b'\'').map(|end| (Token::Quoted(unescaped(&text[at + 1..end])), end + 1))?,
            '<' => closing(text, at, b'>').map(|end| (Token::Quoted(text[at + 1..end].into()), end + 1))?,
            '"' => {
                let end = closing(text, at, b'"')? + 1;
                let suffix = ["^^", "@"].iter().find(|mark| text[end..].starts_with(**mark));
                let end = suffix.map_or(end, |mark| word_end(text, end + mark.len()));
                (Token::Literal(&text[at..end]), end)
            }
            '?' if word_end(text, at + 1) > at + 1 => {
                (Token::Variable(&text[at..word_end(text, at + 1)]), word_end(text, at + 1))
            }
            '(' | ')' | '{' | '}' | ',' | '|' | '/' | '*' | '+' | '?' => (Token::Mark(letter), at + 1),
            _ if in_word(letter) => {
                let word = &text[at..word_end(text, at)];
                // Protégé writes a colon after the relation.
                let bare = word.strip_suffix(':').filter(|bare| RELATIONS.contains(bare));
                (Token::Word(bare.unwrap_or(word)), at + word.len())
            }
            _ => return Err(SyntaxError::new(at, format!("unexpected character {letter:?}"))),
        };
        tokens.push((at, token));
        (at, last_end) = (end, end);
    }
    tokens.push((last_end, Token::End));
    Ok(tokens)
}
