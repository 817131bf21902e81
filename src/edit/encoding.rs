//! From edited text back to bytes: a line that did not change is copied, and a new one is written like its file.

use encoding_rs::WINDOWS_1252;
use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::error::{Error, Result};
use crate::text_file;

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Windows1252,
    /// UTF-16 and UTF-32, by the bytes of one unit.
    Wide {
        width: usize,
        is_big_endian: bool,
    },
}

impl Encoding {
    fn of(bytes: &[u8]) -> Self {
        match bytes {
            [0xFF, 0xFE, 0, 0, ..] => Self::Wide { width: 4, is_big_endian: false },
            [0, 0, 0xFE, 0xFF, ..] => Self::Wide { width: 4, is_big_endian: true },
            [0xFF, 0xFE, ..] | [1..=127, 0, 1..=255, 0, ..] => Self::Wide { width: 2, is_big_endian: false },
            [0xFE, 0xFF, ..] | [0, 1..=127, 0, 1..=255, ..] => Self::Wide { width: 2, is_big_endian: true },
            // A few stray bytes in a UTF-8 file do not change what it is.
            _ if bytes.is_ascii() || bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) => Self::Utf8,
            _ => Self::Windows1252,
        }
    }

    fn encode(self, text: &str) -> Result<Vec<u8>> {
        let Self::Wide { width, is_big_endian } = self else {
            if matches!(self, Self::Utf8) {
                return Ok(text.into());
            }
            return match WINDOWS_1252.encode(text) {
                (bytes, _, false) => Ok(bytes.into()),
                _ => Err(Error::new(format!(
                    "it is in Windows-1252, which cannot hold the new line {:?}; save it as UTF-8",
                    text.trim_end()
                ))),
            };
        };
        let units: Vec<u32> = if width == 2 {
            text.encode_utf16().map(u32::from).collect()
        } else {
            text.chars().map(u32::from).collect()
        };
        let mut bytes = Vec::new();
        for unit in units {
            if is_big_endian {
                bytes.extend(&unit.to_be_bytes()[4 - width..]);
            } else {
                bytes.extend(&unit.to_le_bytes()[..width]);
            }
        }
        Ok(bytes)
    }
}

/// A line's bytes, with its end apart.
struct RawLine<'b> {
    content: &'b [u8],
    end: &'b [u8],
}

/// The lines as [`text_file::decode`] divides them. The last has no end, and may be empty.
fn raw_lines(bytes: &[u8], encoding: Encoding) -> Result<Vec<RawLine<'_>>> {
    let ends =
        ["\r\r\n", "\r\n", "\r", "\n"].into_iter().map(|end| encoding.encode(end)).collect::<Result<Vec<_>>>()?;
    let (width, mut lines, mut start, mut at) = (ends[3].len(), Vec::new(), 0, 0);
    while at < bytes.len() {
        let may_end = width > 1 || matches!(bytes[at], b'\r' | b'\n');
        match ends.iter().find(|end| may_end && bytes[at..].starts_with(end)) {
            Some(end) => {
                lines.push(RawLine { content: &bytes[start..at], end: &bytes[at..at + end.len()] });
                at += end.len();
                start = at;
            }
            None => at += width,
        }
    }
    lines.push(RawLine { content: &bytes[start..], end: &[] });
    Ok(lines)
}

/// The bytes of `new`, which is an edit of `old`, which is what `bytes` decode to.
pub(super) fn encoded_like(bytes: &[u8], old: &str, new: &str) -> Result<Vec<u8>> {
    let encoding = Encoding::of(bytes);
    let (mark, dos_end) = (encoding.encode("\u{FEFF}").ok(), encoding.encode("\u{1A}")?);
    let mut body = bytes;
    while let Some(rest) = mark.as_ref().and_then(|mark| body.strip_prefix(&mark[..])) {
        body = rest;
    }
    let mut out = bytes[..bytes.len() - body.len()].to_vec();
    while let Some(rest) = body.strip_suffix(&dos_end[..]) {
        body = rest;
    }
    let tail = &bytes[out.len() + body.len()..];
    let (raw, [old_lines, new_lines]) =
        (raw_lines(body, encoding)?, [old, new].map(|text| text.split('\n').collect::<Vec<_>>()));
    let unknown = || Error::new("its encoding cannot be kept; save it as UTF-8");
    if raw.len() != old_lines.len() {
        return Err(unknown());
    }
    let line_feed = encoding.encode("\n")?;
    // A new line ends like the nearest old one before it.
    let end_near = |line: usize| {
        let nearest = raw[..raw.len().min(line + 1)].iter().rev().find(|line| !line.end.is_empty());
        nearest.map_or(&line_feed[..], |line| line.end)
    };
    for step in capture_diff_slices(Algorithm::Patience, &old_lines, &new_lines) {
        for (line, new_line) in (step.old_range().start..).zip(step.new_range()) {
            let end = if step.tag() == DiffTag::Equal {
                out.extend(raw[line].content);
                end_near(line)
            } else {
                out.extend(encoding.encode(new_lines[new_line])?);
                end_near(step.old_range().start)
            };
            if new_line + 1 < new_lines.len() {
                out.extend(end);
            }
        }
    }
    out.extend(tail);
    if text_file::decode(out.clone()) == new { Ok(out) } else { Err(unknown()) }
}
