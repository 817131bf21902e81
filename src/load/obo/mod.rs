//! The OBO flat file format, as its editors save it. A large file is cut between stanzas and read in parallel.

mod annotations;
mod ending;
mod ids;
mod line;
mod logic;
mod reader;
mod stanza;

use std::borrow::Cow;

use rayon::prelude::*;

pub(crate) use self::ids::Ids;
pub(super) use self::ids::ontology_iris;
use self::line::tag_and_value;
use self::reader::Reader;
use super::draft::{Draft, Object, Place};
use super::lines::Lines;
use super::vocabulary::Vocabulary;
use super::{functional, pieces};
use crate::concept::{Set, sorted, with_stack};
use crate::terminology::Kind;

pub(super) fn read(text: &str, base: &str, vocabulary: &Vocabulary) -> Vec<Draft> {
    read_in_pieces(text, base, vocabulary, pieces::count(text.len()))
}

pub(super) fn read_in_pieces(text: &str, base: &str, vocabulary: &Vocabulary, count: usize) -> Vec<Draft> {
    let text = &*joined(text);
    let ids = Ids::new(text);
    let read = |count| -> Vec<Reader<'_>> {
        let piece = |cut: &[usize]| {
            let mut reader = Reader::new(&ids, vocabulary);
            // Growing would copy it, and what is not written takes no memory.
            reader.draft.buffer.reserve(cut[1] - cut[0]);
            if cut[1] == text.len() && ending::ends_inside_an_id(text) {
                reader.cut_line = Some(Lines::new(text).at(text.len()));
            }
            with_stack(|| reader.stanzas(&text[cut[0]..cut[1]], Lines::new(text).at(cut[0])));
            reader
        };
        pieces::cuts(text, 0, count, |line| line.starts_with("[Term]")).par_windows(2).map(piece).collect()
    };
    let mut readers = read(count);
    if share_a_definition(&readers) {
        readers = read(1);
    }
    retire_alternatives(&mut readers);
    let finish = |mut reader: Reader<'_>| {
        reader.definitions();
        reader.draft
    };
    let mut drafts: Vec<Draft> = readers.into_par_iter().map(finish).collect();
    drafts.extend(owl_axioms(text, base, vocabulary));
    let suspicion = ending::suspicion(text, &drafts);
    drafts[0].warnings.extend(suspicion.map(|sign| format!("{sign}; it may be cut off")));
    drafts[0].ontology_iris = ids.ontology.as_deref().map_or(Vec::new(), ontology_iris);
    drafts[0].prefixes = ids.idspaces;
    drafts
}

/// Whether two pieces have stanzas for one term, and each a part of its definition.
fn share_a_definition(readers: &[Reader<'_>]) -> bool {
    let mut seen = Set::default();
    readers.len() > 1
        && readers.iter().any(|reader| {
            let terms = sorted(reader.operands.keys().map(|key| key.0).chain(reader.broken.iter().copied()));
            terms.into_iter().any(|term| term.as_name().is_none_or(|name| !seen.insert(reader.draft.names.text(name))))
        })
}

/// An `alt_id` without a stanza of its own is a term that was merged into its owner.
fn retire_alternatives(readers: &mut [Reader<'_>]) {
    for piece in 0..readers.len() {
        for alternative in std::mem::take(&mut readers[piece].alternatives) {
            let iri = readers[piece].draft.names.text(alternative.id);
            if readers.iter().any(|reader| ending::has_stanza(&reader.draft, iri)) {
                continue;
            }
            let Reader { draft, vocabulary, .. } = &mut readers[piece];
            let owner = draft.names.text(alternative.owner).to_owned();
            let kinds = [Kind::CLASS, Kind::OBJECT_PROPERTY, Kind::ANNOTATION_PROPERTY];
            let kind = kinds.into_iter().find(|&kind| draft.kind(alternative.owner).is(kind));
            draft.line = alternative.line;
            draft.mark(alternative.id, kind.unwrap_or(Kind::INDIVIDUAL) | Kind::DEPRECATED);
            draft.annotate(vocabulary, alternative.id, annotations::REPLACED_BY, Object::Iri(&owner));
            draft.annotate(vocabulary, alternative.id, annotations::WHY_OBSOLETE, Object::Iri(annotations::MERGED));
        }
    }
}

/// The header's `owl-axioms`, which hold in functional syntax all that the format cannot say.
fn owl_axioms(text: &str, base: &str, vocabulary: &Vocabulary) -> Vec<Draft> {
    let mut all = Vec::new();
    for (line, number) in text.lines().map(str::trim_ascii).take_while(|line| !line.starts_with('[')).zip(1..) {
        let Some(("owl-axioms", value)) = tag_and_value(line) else { continue };
        let mut drafts = functional::read(&line::with_line_ends(value), base, vocabulary).unwrap_or_else(|error| {
            let mut draft = Draft::default();
            draft.cannot_read(Some(number as usize), None, format!("the owl-axioms are malformed at {error}"));
            vec![draft]
        });
        for draft in &mut drafts {
            draft.ontology_iris.clear();
            draft.prefixes.clear();
            for entry in &mut draft.entries {
                (entry.line, entry.place) = (number, entry.place.min(Place::Statement));
            }
            draft.unread.iter_mut().for_each(|unread| unread.line = Some(number as usize));
        }
        all.extend(drafts);
    }
    all
}

/// Joins each line that ends in a backslash with the next, unless that one has a tag of its own.
///
/// The line ends that go are put after the joined line, so that the later lines keep their numbers.
fn joined(text: &str) -> Cow<'_, str> {
    let continues = |rest: &str| {
        rest.lines()
            .next()
            .is_some_and(|line| !line.is_empty() && !line.starts_with('[') && tag_and_value(line).is_none())
    };
    if !memchr::memmem::find_iter(text.as_bytes(), "\\\n").any(|at| continues(&text[at + 2..])) {
        return text.into();
    }
    let (mut out, mut end, mut owed) = (String::with_capacity(text.len()), 0, 0);
    for line in text.split_inclusive('\n') {
        end += line.len();
        match line.strip_suffix("\\\n").filter(|_| continues(&text[end..])) {
            Some(start) => {
                out.push_str(start);
                owed += 1;
            }
            None => {
                out.push_str(line);
                out.extend(std::iter::repeat_n('\n', std::mem::take(&mut owed)));
            }
        }
    }
    out.into()
}
