//! Any file that a user gives, as text: unzipped, decoded, and with `\n` line ends.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::OnceLock;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;
use lzma_rust2::XzReader;

use crate::error::{Error, Result};

const MOST_BYTES: u64 = (4 << 30) - 1;
/// A packed file may grow to this size, or to [`MOST_GROWTH`] times its own. Real ontologies grow up to 50 times.
const ALWAYS_ALLOWED: u64 = 64 << 20;
const MOST_GROWTH: u64 = 200;
/// Four times what the strongest preset of `xz` needs.
const MOST_XZ_KILOBYTES: u32 = 260 << 10;
const HEAD_BYTES: u64 = 256 << 10;

/// Set if standard input is to be kept, and filled once it has been read.
static KEPT_INPUT: OnceLock<OnceLock<Vec<u8>>> = OnceLock::new();

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(crate) fn display_name(path: &Path) -> String {
    if is_standard_input(path) {
        return "standard input".into();
    }
    let has_detour = path.components().any(|part| part == Component::ParentDir);
    if has_detour { plain_path(path) } else { path.into() }.display().to_string()
}

/// `b` for `./a/../b`. If `a` is a link, `..` counts from its target. None of it need exist.
pub(crate) fn plain_path(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => {
                if plain.is_symlink() {
                    plain = plain.canonicalize().unwrap_or(plain);
                }
                plain.pop();
            }
            part => plain.push(part),
        }
    }
    plain
}

/// Reads a file, or standard input for `-`.
pub(crate) fn read(path: &Path) -> Result<String> {
    read_bytes(path).map(decode)
}

/// [`read`] before decoding.
pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let bytes = if is_standard_input(path) { standard_input() } else { file_bytes(path) };
    bytes.and_then(unzipped).map_err(|error| Error::io(Path::new(&display_name(path)), &error))
}

/// Lets standard input be read more than once, at the cost of a copy.
pub(crate) fn keep_standard_input() {
    KEPT_INPUT.get_or_init(OnceLock::new);
}

fn standard_input() -> io::Result<Vec<u8>> {
    let read = || bounded(io::stdin().lock(), 0, MOST_BYTES);
    let Some(kept) = KEPT_INPUT.get() else { return read() };
    let bytes = kept.get().cloned().map_or_else(read, Ok)?;
    Ok(kept.get_or_init(|| bytes).clone())
}

/// Whether [`decode`] would take the bytes for Windows-1252 although they look like another code page.
///
/// Western text has its accented letters one at a time, and Cyrillic, Greek and Asian text has them in runs.
pub(crate) fn has_doubtful_encoding(bytes: &[u8]) -> bool {
    if str::from_utf8(bytes).is_ok()
        || utf16(bytes).is_some()
        || bytes.starts_with(&[0, 0])
        || declared_encoding(bytes).is_some()
    {
        return false;
    }
    let foreign = bytes.chunk_by(|a, b| a.is_ascii() == b.is_ascii()).filter(|run| str::from_utf8(run).is_err());
    foreign.fold(0i64, |balance, run| balance + if run.len() > 1 { run.len() as i64 - 1 } else { -1 }) > 1
}

/// The beginning of a file, which is enough to tell what it is.
pub(crate) fn head(path: &Path) -> Result<String> {
    File::open(path).and_then(head_of).map_err(|error| Error::io(path, &error))
}

pub(crate) fn head_of(source: impl Read) -> io::Result<String> {
    let (mut bytes, mut unpacked) = (Vec::new(), Vec::new());
    source.take(HEAD_BYTES).read_to_end(&mut bytes)?;
    // The stream ends early here, and what came before the error is all that is wanted.
    let is_packed = decoder(&bytes).map(|decoder| decoder.take(HEAD_BYTES).read_to_end(&mut unpacked)).is_some();
    Ok(decode(if is_packed { unpacked } else { bytes }))
}

pub(crate) fn too_large(most: u64) -> io::Error {
    let message = format!("it holds more than the limit of {} MB", most.div_ceil(1 << 20));
    io::Error::new(io::ErrorKind::FileTooLarge, message)
}

fn file_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    match file.metadata()?.len() {
        length if length > MOST_BYTES => Err(too_large(MOST_BYTES)),
        length => bounded(file, length, MOST_BYTES),
    }
}

fn bounded(source: impl Read, expected: u64, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected as usize + 1);
    source.take(most + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > most { Err(too_large(most)) } else { Ok(bytes) }
}

/// For bytes that are packed with gzip or xz.
fn decoder(bytes: &[u8]) -> Option<Box<dyn Read + '_>> {
    match bytes {
        [0x1F, 0x8B, ..] => Some(Box::new(MultiGzDecoder::new(bytes))),
        [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => {
            Some(Box::new(XzReader::new_mem_limit(bytes, true, MOST_XZ_KILOBYTES)))
        }
        _ => None,
    }
}

/// How large a packed file of this size may grow.
pub(crate) fn most_unpacked(packed: usize) -> u64 {
    (packed as u64 * MOST_GROWTH).clamp(ALWAYS_ALLOWED, MOST_BYTES)
}

/// Reads a member of an archive, which may itself be packed.
pub(crate) fn unpack(member: impl Read, most: u64) -> io::Result<Vec<u8>> {
    let bytes = bounded(member, 0, most)?;
    let unpacked = decoder(&bytes).map(|decoder| bounded(decoder, 0, most));
    unpacked.unwrap_or(Ok(bytes))
}

fn unzipped(bytes: Vec<u8>) -> io::Result<Vec<u8>> {
    let unpacked = decoder(&bytes).map(|decoder| bounded(decoder, 0, most_unpacked(bytes.len())));
    unpacked.unwrap_or(Ok(bytes)).map_err(|error| io::Error::other(format!("cannot unzip it: {error}")))
}

pub(crate) fn decode(bytes: Vec<u8>) -> String {
    let mut text = match (utf32(&bytes), utf16(&bytes)) {
        (Some(text), _) => text,
        (_, Some(encoding)) => encoding.decode_with_bom_removal(&bytes).0.into_owned(),
        _ => String::from_utf8(bytes).unwrap_or_else(|invalid| legacy(invalid.as_bytes())),
    };
    text.drain(..text.len() - text.trim_start_matches('\u{FEFF}').len());
    // DOS editors end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1A}').len());
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    text
}

fn utf32(bytes: &[u8]) -> Option<String> {
    let read = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => u32::from_le_bytes,
        [0, 0, 0xFE, 0xFF, ..] => u32::from_be_bytes,
        _ => return None,
    };
    Some(bytes.as_chunks::<4>().0.iter().map(|&unit| char::from_u32(read(unit)).unwrap_or('\u{FFFD}')).collect())
}

/// By its byte-order mark, or by the zero in every other byte of text that starts in ASCII.
fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [0xFF, 0xFE, ..] | [1..=127, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=127, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    }
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let declaration = start.strip_prefix("<?xml")?.split("?>").next()?.split("encoding").nth(1)?;
    let declared = Encoding::for_label(declaration.split(['"', '\'']).nth(1)?.as_bytes());
    declared.filter(|encoding| encoding.is_ascii_compatible() && *encoding != UTF_8)
}

/// The encoding that an XML declaration names, or else Windows-1252 for each byte that is not UTF-8.
fn legacy(bytes: &[u8]) -> String {
    if let Some(encoding) = declared_encoding(bytes) {
        return encoding.decode_without_bom_handling(bytes).0.into_owned();
    }
    let mut text = String::with_capacity(bytes.len() + bytes.len() / 8);
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}
