//! Manchester syntax, frame by frame. Annotations and facts are read here, and the logical clauses by horned-owl.

mod batch;
mod clause;
mod reader;

use horned_owl::model::Component;

use self::reader::{Reader, Subject, ends_clause};
use super::draft::{Draft, Place, unused};
use super::horned::Converter;
use super::scanner::Token;
use super::vocabulary::Vocabulary;
use crate::concept::{NameId, Role};
use crate::error::Result;
use crate::terminology::Kind;

const FRAMES: [&str; 5] = ["Class:", "ObjectProperty:", "DataProperty:", "Datatype:", "Individual:"];
const LISTS: [&str; 6] = [
    "EquivalentClasses:",
    "DisjointClasses:",
    "EquivalentProperties:",
    "DisjointProperties:",
    "SameIndividual:",
    "DifferentIndividuals:",
];
const CLAUSES: [&str; 13] = [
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
    "Types:",
    "SameAs:",
    "DifferentFrom:",
];

#[derive(Clone, Copy)]
struct Frame<'t> {
    keyword: &'t str,
    subject: Subject<'t>,
}

impl Frame<'_> {
    fn name(self) -> Option<NameId> {
        if let Subject::Named(name) = self.subject { Some(name) } else { None }
    }
}

pub(super) fn read(text: &str, base: &str, vocabulary: &Vocabulary) -> Result<Vec<Draft>> {
    let mut reader = Reader::new(text, base, vocabulary);
    let mut frame = Frame { keyword: "Ontology:", subject: Subject::None };
    loop {
        let keyword = match reader.scanner.next()? {
            Token::End => return reader.flush().map(|()| vec![reader.draft]),
            Token::Word(keyword) => keyword,
            _ => return Err(reader.scanner.expected("a frame or a clause")),
        };
        reader.draft.line = reader.lines.at(reader.scanner.start);
        match reader.frame(keyword)? {
            Some(subject) => frame = Frame { keyword, subject },
            None => reader.clause(keyword, frame)?,
        }
    }
}

impl<'r> Reader<'r> {
    /// Reads the head of a frame, if the keyword starts one.
    fn frame(&mut self, keyword: &str) -> Result<Option<Subject<'r>>> {
        let subject = match keyword {
            "Ontology:" => {
                while !ends_clause(self.scanner.peek()?) {
                    let iri = self.iri()?;
                    self.draft.ontology_iris.push(iri);
                }
                self.scope.base = self.draft.ontology_iris.first().unwrap_or(&self.scope.base).clone();
                Subject::None
            }
            "Rule:" => {
                self.draft.skip(unused::KEYS_AND_RULES);
                self.pass_clause()?;
                Subject::None
            }
            "AnnotationProperty:" => {
                self.pass_annotations(0)?;
                let iri = self.iri()?;
                let name = self.draft.name(&iri);
                self.draft.mark(name, Kind::ANNOTATION_PROPERTY);
                Subject::Named(name)
            }
            _ if FRAMES.contains(&keyword) || LISTS.contains(&keyword) => {
                if self.batch.is_full() {
                    self.flush()?;
                }
                self.batch.begin_frame(self.scanner.start);
                match (self.scanner.peek()?, self.hand_over(keyword)?) {
                    _ if LISTS.contains(&keyword) => Subject::None,
                    (_, Some(name)) => Subject::Named(name),
                    (Token::Word(label), None) if label.starts_with("_:") => Subject::Anonymous(label),
                    (_, None) => Subject::None,
                }
            }
            _ => return Ok(None),
        };
        if let Subject::Named(name) = subject {
            self.draft.place(name, Place::Frame);
        }
        Ok(Some(subject))
    }

    fn clause(&mut self, keyword: &str, frame: Frame<'r>) -> Result<()> {
        match (keyword, frame.keyword, frame.name()) {
            ("Prefix:", ..) => self.scope.declare(&mut self.scanner, &mut self.draft),
            ("Import:", ..) => self.iri().map(|iri| self.draft.imports.push(iri)),
            ("Annotations:", ..) => self.annotations(frame.subject, 0),
            ("Facts:", "Individual:", subject) => self.facts(subject),
            ("HasKey:", ..) => {
                self.draft.skip(unused::KEYS_AND_RULES);
                self.pass_clause()
            }
            ("Range:", "DataProperty:", Some(name)) => {
                self.draft.data_range(Role::named(name));
                self.pass_clause()
            }
            ("EquivalentTo:", "Datatype:", Some(name)) => {
                self.draft.skip_once(unused::KEYS_AND_RULES, "DatatypeDefinition", &[name]);
                self.pass_clause()
            }
            ("InverseOf:", "ObjectProperty:", Some(name)) => self.inverses(name),
            ("SubPropertyOf:", "AnnotationProperty:", Some(name)) => self.annotation_parents(name),
            ("Domain:" | "Range:", "AnnotationProperty:", _) => self.pass_clause(),
            _ if CLAUSES.contains(&keyword) && FRAMES.contains(&frame.keyword) => self.hand_over(keyword).map(drop),
            _ => Err(self.scanner.expected("a frame or a clause")),
        }
    }

    fn annotation_parents(&mut self, lower: NameId) -> Result<()> {
        loop {
            self.pass_annotations(0)?;
            let upper = self.role()?.name();
            self.draft.annotation_parents.push((lower, upper));
            if !self.scanner.accept(Token::Mark(","))? {
                return Ok(());
            }
        }
    }

    fn role(&mut self) -> Result<Role> {
        let is_inverse = !self.own_words.contains(&"inverse") && self.scanner.accept(Token::Word("inverse"))?;
        let is_bracketed = is_inverse && self.scanner.accept(Token::Mark("("))?;
        let iri = self.iri()?;
        if is_bracketed {
            self.scanner.expect(")")?;
        }
        Ok(Role::named(self.draft.name(&iri)).inverted_if(is_inverse))
    }

    /// horned-owl's model has no place for an inverse here.
    fn inverses(&mut self, name: NameId) -> Result<()> {
        loop {
            self.pass_annotations(0)?;
            let other = self.role()?;
            self.draft.equivalent_properties(Role::named(name), other.inverted_if(true));
            if !self.scanner.accept(Token::Mark(","))? {
                return Ok(());
            }
        }
    }

    fn facts(&mut self, subject: Option<NameId>) -> Result<()> {
        loop {
            self.pass_annotations(0)?;
            let is_negative = !self.own_words.contains(&"not") && self.scanner.accept(Token::Word("not"))?;
            let (role, target) = (self.role()?, self.target()?);
            if is_negative {
                self.draft.skip(unused::INDIVIDUALS);
            } else {
                self.draft.fact(self.vocabulary, subject, role, target.object());
            }
            if !self.scanner.accept(Token::Mark(","))? {
                return Ok(());
            }
        }
    }

    fn flush(&mut self) -> Result<()> {
        let ontology = std::mem::take(&mut self.batch).parse(self.scanner.text)?;
        // The batch has axioms from many lines.
        let line = std::mem::take(&mut self.draft.line);
        let mut converter = Converter { draft: &mut self.draft, vocabulary: self.vocabulary, numbered: true };
        for axiom in ontology {
            if !matches!(axiom.component, Component::OntologyID(_)) {
                converter.add(&axiom.component);
            }
        }
        self.draft.line = line;
        Ok(())
    }
}
