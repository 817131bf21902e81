//! Standard output and standard error.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anstyle::{AnsiColor, Style};

use crate::error::{Error, Result};
use crate::report::text::{safe, steers};
use crate::report::{csv, output};

pub(super) const WIDEST: usize = 160;
const NARROWEST: usize = 40;

/// Says whether anyone is still reading. A closed pipe is no error.
pub(super) fn print(text: &str, styled: bool) -> Result<bool> {
    if !styled {
        return write_plain(text.as_bytes());
    }
    let mut stdout = io::stdout().lock();
    let written = match anstream::AutoStream::choice(&stdout) {
        anstream::ColorChoice::Never => stdout.write_all(unstyled(text).as_bytes()),
        _ => anstream::AutoStream::auto(&mut stdout).write_all(text.as_bytes()),
    };
    is_read(written.and_then(|()| stdout.flush()))
}

/// For a diff or a file, in that file's encoding.
pub(super) fn print_bytes(bytes: &[u8]) -> Result<()> {
    write_plain(bytes).map(drop)
}

/// A pipe or a file gets the bytes as they are. A terminal is shown a mark for each character that would steer it.
fn write_plain(bytes: &[u8]) -> Result<bool> {
    let mut stdout = io::stdout().lock();
    let written = if stdout.is_terminal() {
        let text = String::from_utf8_lossy(bytes).replace("\r\n", "\n");
        stdout.write_all(text.replace(|letter| steers(letter) && !"\n\t".contains(letter), "\u{FFFD}").as_bytes())
    } else {
        stdout.write_all(bytes)
    };
    is_read(written.and_then(|()| stdout.flush()))
}

fn is_read(written: io::Result<()>) -> Result<bool> {
    match written {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        other => other.map(|()| true).map_err(|error| Error::io(Path::new("standard output"), &error)),
    }
}

/// The columns of standard output: the terminal's, or 160 for a pipe or a file.
pub(super) fn width() -> usize {
    terminal_size::terminal_size_of(io::stdout())
        .map_or(WIDEST, |(width, _)| usize::from(width.0).clamp(NARROWEST, WIDEST))
}

/// For what accompanies a result that has standard output to itself.
pub(super) fn aside(styled: &str) {
    // There is nowhere left to report that standard error has failed.
    let _ = anstream::stderr().write_all(styled.as_bytes());
}

fn unstyled(text: &str) -> String {
    anstream::adapter::strip_str(text).to_string()
}

/// A result, and what it needs on its way out.
pub(super) enum Rendered {
    Plain(String),
    Styled(String),
    Csv(String),
}

impl Rendered {
    pub fn for_file(self) -> String {
        match self {
            Self::Plain(text) => text,
            Self::Styled(text) => unstyled(&text),
            Self::Csv(text) => format!("{}{text}", csv::BYTE_ORDER_MARK),
        }
    }

    pub fn print(self) -> Result<()> {
        let (Self::Plain(text) | Self::Styled(text) | Self::Csv(text)) = &self;
        print(text, matches!(self, Self::Styled(_))).map(drop)
    }

    pub fn send(self, file: Option<PathBuf>) -> Result<()> {
        match file {
            Some(file) => output::write_all(&[(file, self.for_file())]),
            None => self.print(),
        }
    }
}

fn tell(style: Style, word: &str, message: &str) {
    // There is nowhere left to report that standard error has failed.
    let _ = writeln!(anstream::stderr(), "{style}{word}:{style:#} {}", safe(message));
}

pub(super) fn error(error: &Error) {
    tell(AnsiColor::Red.on_default().bold(), "error", &error.to_string());
}

pub(super) fn warn(message: &str) {
    tell(AnsiColor::Yellow.on_default().bold(), "warning", message);
}

pub(super) fn note(word: &str, message: &str) {
    tell(Style::new().bold(), word, message);
}
