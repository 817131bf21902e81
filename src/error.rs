//! The one error type.

use std::fmt;
use std::path::Path;

/// Input that cannot be used: what is wrong with it and, where known, the file, line and column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    file: Option<String>,
    line: Option<usize>,
    column: Option<usize>,
    message: String,
}

/// What an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file or folder does not exist.
    NotFound,
    /// A file could not be read or written, or a thread not started.
    Io,
    /// An ontology, problem, pattern, baseline or file of decisions is malformed, or contradicts itself.
    Malformed,
    /// An option cannot be met: it names nothing in the ontology, for instance.
    InvalidOption,
    /// The caller ended the work.
    Cancelled,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// What the error is about.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The file of the fault, as the message names it.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// The line of the fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The column of the fault, in characters counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.column
    }

    pub(crate) fn new(message: impl fmt::Display) -> Self {
        Self { kind: ErrorKind::Malformed, file: None, line: None, column: None, message: message.to_string() }
    }

    pub(crate) fn option(message: impl fmt::Display) -> Self {
        Self::new(message).of_kind(ErrorKind::InvalidOption)
    }

    pub(crate) fn if_cancelled(is_cancelled: bool) -> Result<()> {
        if is_cancelled { Err(Self::new("the work was cancelled").of_kind(ErrorKind::Cancelled)) } else { Ok(()) }
    }

    pub(crate) fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    pub(crate) fn io(path: &Path, error: &std::io::Error) -> Self {
        let text = error.to_string();
        let kind = if error.kind() == std::io::ErrorKind::NotFound { ErrorKind::NotFound } else { ErrorKind::Io };
        Self::new(text.split(" (os error").next().unwrap_or(&text)).of_kind(kind).in_file(path.display())
    }

    /// Names the file, unless the error has one already.
    pub(crate) fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.file.get_or_insert_with(|| file.to_string());
        self
    }

    pub(crate) fn at_line(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }

    /// Moves the position up and to the left, for text that was put together from pieces.
    pub(crate) fn shifted(self, lines: usize, columns: usize) -> Self {
        let back = |number: Option<usize>, by: usize| number.map(|number| number.saturating_sub(by).max(1));
        Self { line: back(self.line, lines), column: back(self.column, columns), ..self }
    }

    /// Points at a byte of the text.
    pub(crate) fn at(self, text: &str, offset: usize) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let column = before.rsplit('\n').next().map_or(0, |line| line.chars().count()) + 1;
        Self { line: Some(line_at(text, offset)), column: Some(column), ..self }
    }
}

pub(crate) fn line_at(text: &str, offset: usize) -> usize {
    memchr::memchr_iter(b'\n', &text.as_bytes()[..offset.min(text.len())]).count() + 1
}

/// The beginning of a piece of input, on one line, for quoting in a message.
pub(crate) fn excerpt(text: &str) -> String {
    let start = &text[..text.floor_char_boundary(120)];
    let words =
        start.split(|letter: char| letter.is_whitespace() || letter.is_control()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ") + if start.len() < text.len() { "…" } else { "" }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let numbers = [self.line, self.column].into_iter().flatten().map(|number| number.to_string());
        let place: Vec<String> = self.file.iter().cloned().chain(numbers).collect();
        if place.is_empty() {
            out.write_str(&self.message)
        } else {
            write!(out, "{}: {}", place.join(":"), self.message)
        }
    }
}

impl std::error::Error for Error {}
