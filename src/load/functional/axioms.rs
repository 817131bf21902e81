//! The axioms of functional syntax.

use smallvec::SmallVec;

use super::reader::Reader;
use crate::concept::{Concept, NameId, Role};
use crate::error::Result;
use crate::load::draft::{Link, unused};
use crate::load::lines::Lines;
use crate::load::scanner::Token;
use crate::terminology::Kind;

impl Reader<'_> {
    /// Reads each axiom that starts before the limit. Gives the start of the next, or of the closing bracket.
    pub fn axioms_before(&mut self, limit: usize) -> Result<usize> {
        let (mut lines, mut property) = (Lines::new(self.scanner.text), String::new());
        while self.scanner.next_byte().is_some_and(|byte| byte != b')') && self.scanner.at < limit {
            let Token::Word(keyword) = self.scanner.next()? else { return Err(self.scanner.expected("an axiom")) };
            let start = self.scanner.start;
            self.draft.line = lines.at(start);
            self.scanner.expect("(")?;
            while self.scanner.next_byte() == Some(b'A') && self.scanner.accept(Token::Word("Annotation"))? {
                self.scanner.expect("(")?;
                self.pass()?;
                self.scanner.expect(")")?;
            }
            if keyword == "AnnotationAssertion" {
                self.annotation(&mut property)?;
            } else if !(self.class_axiom(keyword)?
                || self.property_axiom(keyword)?
                || self.assertion(keyword)?
                || self.other(keyword)?)
            {
                return Err(self.scanner.unknown(keyword, start, "axiom"));
            }
            self.scanner.expect(")")?;
        }
        Ok(self.scanner.at)
    }

    /// `property` is a buffer, which saves an allocation.
    fn annotation(&mut self, property: &mut String) -> Result<()> {
        let token = self.scanner.next()?;
        property.clear();
        property.push_str(&self.iri_of(token)?);
        match self.scanner.next()? {
            Token::Word(label) if label.starts_with("_:") => {
                let target = self.target()?;
                self.draft.annotate_anonymous(self.vocabulary, label, property, target.object());
            }
            token => {
                let (subject, target) = (self.name_of(token)?, self.target()?);
                self.draft.annotate(self.vocabulary, subject, property, target.object());
            }
        }
        Ok(())
    }

    fn declaration(&mut self) -> Result<()> {
        let kind = match self.scanner.next()? {
            Token::Word("Class") => Kind::CLASS,
            Token::Word("ObjectProperty") => Kind::OBJECT_PROPERTY,
            Token::Word("DataProperty") => Kind::DATA_PROPERTY,
            Token::Word("AnnotationProperty") => Kind::ANNOTATION_PROPERTY,
            Token::Word("Datatype") => Kind::DATATYPE,
            Token::Word("NamedIndividual") => Kind::INDIVIDUAL,
            _ => return Err(self.scanner.expected("the kind of an entity")),
        };
        self.scanner.expect("(")?;
        let name = self.name(kind)?;
        self.draft.declare(name, kind);
        self.scanner.expect(")")
    }

    /// This and the next three say whether the keyword is one of theirs.
    fn class_axiom(&mut self, keyword: &str) -> Result<bool> {
        match keyword {
            "Declaration" => self.declaration()?,
            "SubClassOf" => {
                let (lower, upper) = (self.class()?, self.class()?);
                self.draft.subclass_if_named(lower, upper);
            }
            "EquivalentClasses" => {
                let operands: SmallVec<[Option<Concept>; 4]> = self.list(Self::class)?;
                self.draft.equivalent_if_named(&operands);
            }
            "DisjointClasses" => match self.classes()? {
                Some(operands) => self.draft.disjoint(&operands),
                None => self.draft.skip(unused::ANONYMOUS_INDIVIDUALS),
            },
            "DisjointUnion" => {
                let name = self.name(Kind::default())?;
                match self.classes()? {
                    Some(operands) => self.draft.disjoint_union(self.draft.concept(name), operands),
                    None => self.draft.names_an_anonymous(Some(Concept::name(name)), Link::EquivalentTo),
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn property_axiom(&mut self, keyword: &str) -> Result<bool> {
        let role = if keyword.contains("DataPropert") { Self::data_role } else { Self::role };
        match keyword {
            "SubObjectPropertyOf" if self.scanner.accept(Token::Word("ObjectPropertyChain"))? => {
                self.scanner.expect("(")?;
                let mut steps = vec![self.role()?];
                steps.extend(self.list::<_, Vec<Role>>(Self::role)?);
                self.scanner.expect(")")?;
                let implies = self.role()?;
                self.draft.chain(steps, implies);
            }
            "SubObjectPropertyOf" | "SubDataPropertyOf" => {
                let (lower, upper) = (role(self)?, role(self)?);
                self.draft.subproperty(lower, upper);
            }
            "EquivalentObjectProperties" | "EquivalentDataProperties" => {
                let roles = self.list(role)?;
                self.draft.all_equivalent_properties(roles);
            }
            "DisjointObjectProperties" | "DisjointDataProperties" => {
                let names: Vec<NameId> = self.list(|reader| role(reader).map(Role::name))?;
                self.draft.disjoint_properties(&names);
            }
            "InverseObjectProperties" => {
                let (one, other) = (self.role()?, self.role()?);
                self.draft.equivalent_properties(one, other.inverted_if(true));
            }
            "ObjectPropertyDomain" | "DataPropertyDomain" => {
                let (role, class) = (role(self)?, self.class()?);
                self.draft.domain(role, class);
            }
            "ObjectPropertyRange" => {
                let (role, class) = (self.role()?, self.class()?);
                self.draft.range(role, class);
            }
            "DataPropertyRange" => {
                let role = self.data_role()?;
                self.data_range()?;
                self.draft.data_range(role);
            }
            "FunctionalDataProperty" => {
                let role = self.data_role()?;
                self.draft.characteristic("Functional", role);
            }
            _ => {
                let Some(word) = keyword.strip_suffix("ObjectProperty") else { return Ok(false) };
                let role = self.role()?;
                return Ok(self.draft.characteristic(word, role));
            }
        }
        Ok(true)
    }

    fn assertion(&mut self, keyword: &str) -> Result<bool> {
        match keyword {
            "ClassAssertion" => {
                let (class, individual) = (self.class()?, self.individual()?);
                self.draft.instance(individual, class);
            }
            "ObjectPropertyAssertion" | "DataPropertyAssertion" => {
                let role = if keyword.starts_with("Data") { self.data_role()? } else { self.role()? };
                let (subject, target) = (self.individual()?, self.target()?);
                self.draft.fact(self.vocabulary, subject, role, target.object());
            }
            "SameIndividual" => {
                let individuals: Vec<_> = self.list(Self::individual)?;
                self.draft.same(&individuals);
            }
            "DifferentIndividuals" => {
                let individuals: Vec<_> = self.list(Self::individual)?;
                self.draft.different(&individuals);
            }
            "NegativeObjectPropertyAssertion" | "NegativeDataPropertyAssertion" => {
                self.draft.skip(unused::INDIVIDUALS);
                self.pass()?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn other(&mut self, keyword: &str) -> Result<bool> {
        match keyword {
            "Import" => {
                let iri = self.iri()?;
                self.draft.imports.push(iri);
                return Ok(true);
            }
            "DatatypeDefinition" => {
                let name = self.name(Kind::DATATYPE)?;
                self.draft.skip_once(unused::KEYS_AND_RULES, keyword, &[name]);
            }
            "DLSafeRule" | "DescriptionGraphRule" | "HasKey" => self.draft.skip(unused::KEYS_AND_RULES),
            "SubAnnotationPropertyOf" => {
                let edge = (self.name(Kind::ANNOTATION_PROPERTY)?, self.name(Kind::ANNOTATION_PROPERTY)?);
                self.draft.annotation_parents.push(edge);
            }
            "Annotation" | "AnnotationPropertyDomain" | "AnnotationPropertyRange" => {}
            _ => return Ok(false),
        }
        self.pass().map(|()| true)
    }
}
