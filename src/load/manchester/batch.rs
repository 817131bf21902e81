//! Logical clauses on their way to horned-owl, in small batches and with each name replaced by its number. That makes
//! the reader quick, and tolerant of odd IRIs.

use horned_owl::io::{ParserConfiguration, omn};
use horned_owl::model::{Build, RcStr};
use horned_owl::ontology::set::SetOntology;

use crate::concept::NameId;
use crate::error::{Error, Result, excerpt};
use crate::load::horned::{NUMBERED, guarded, write_numbered};

#[derive(Clone, Copy)]
struct Origin {
    in_batch: usize,
    in_file: usize,
}

#[derive(Default)]
pub(super) struct Batch {
    text: String,
    frames: Vec<Origin>,
    tokens: Vec<Origin>,
}

impl Batch {
    /// horned-owl's parse tree takes some fifty times the size of its text.
    const FULL: usize = 32 << 10;

    pub fn is_full(&self) -> bool {
        self.text.len() > Self::FULL
    }

    pub fn begin_frame(&mut self, in_file: usize) {
        self.frames.push(Origin { in_batch: self.text.len(), in_file });
    }

    pub fn begin_token(&mut self, in_file: usize) {
        self.tokens.push(Origin { in_batch: self.text.len(), in_file });
    }

    pub fn name(&mut self, name: NameId) {
        write_numbered(&mut self.text, name);
        self.text.push(' ');
    }

    pub fn word(&mut self, word: &str) {
        self.text.extend([word, " "]);
    }

    pub fn parse(self, file: &str) -> Result<SetOntology<RcStr>> {
        let opening = format!("Prefix: N: <{NUMBERED}> Ontology: <n:n> <n:n> ");
        let read = |text: &str| {
            let text = format!("{opening}{text}");
            let read = guarded(|| omn::reader::read(text.as_bytes(), ParserConfiguration::new(&Build::new_rc())));
            read.map(|(ontology, _)| ontology)
        };
        read(&self.text).map_err(|(offset, _)| {
            let offset = offset.and_then(|offset| offset.checked_sub(opening.len()));
            if let Some(token) = offset.and_then(|offset| self.tokens.iter().rfind(|token| token.in_batch <= offset)) {
                let line = file[token.in_file..].lines().next().unwrap_or("");
                return Error::new(format!("malformed or cut off at `{}`", excerpt(line))).at(file, token.in_file);
            }
            // Each frame is tried alone, to find the one at fault.
            let ends = self.frames.iter().skip(1).map(|frame| frame.in_batch).chain([self.text.len()]);
            let faulty =
                self.frames.iter().zip(ends).find(|(frame, end)| read(&self.text[frame.in_batch..*end]).is_err());
            let origin = faulty.map(|faulty| faulty.0).or(self.frames.first()).map_or(0, |frame| frame.in_file);
            Error::new(format!("malformed statement: {}", excerpt(&file[origin..]))).at(file, origin)
        })
    }
}
