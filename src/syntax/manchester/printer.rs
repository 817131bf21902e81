//! Writes statements as the items of Manchester clauses.

use super::expressions::{COMPARISONS, RESTRICTIONS};
use super::reader::LISTS;
use crate::syntax::document::{Contents, abbreviated};
use crate::syntax::{Form, Head, Sort, Term, functional};
use crate::terminology::iri;

pub(super) struct Printer<'p> {
    pub text: &'p str,
    pub contents: &'p Contents,
}

impl Printer<'_> {
    pub fn name(&self, iri: &str) -> String {
        let known = self.contents.spelling(self.text, iri).map(String::from);
        let short = || abbreviated(&self.contents.prefixes, iri).filter(|short| !short.starts_with(':'));
        known.or_else(short).unwrap_or_else(|| iri::bracketed(iri))
    }

    /// Without brackets around it.
    pub fn term(&self, term: &Term) -> String {
        match term {
            Term::Iri(name) => self.name(&name.text),
            Term::Anonymous(label) => format!("_:{}", label.text),
            Term::Literal(literal) => functional::literal(literal, |datatype| self.name(datatype)),
            Term::Number(number, _) => number.to_string(),
            Term::Form(form) => self.expression(form),
        }
    }

    fn operand(&self, term: &Term) -> String {
        match term.form().map(|form| form.head) {
            None | Some(Head::OneOf | Head::Faceted | Head::Inverse) => self.term(term),
            Some(_) => format!("({})", self.term(term)),
        }
    }

    fn joined(&self, terms: &[Term], separator: &str) -> String {
        terms.iter().map(|term| self.operand(term)).collect::<Vec<_>>().join(separator)
    }

    fn expression(&self, form: &Form) -> String {
        let word = RESTRICTIONS.iter().find(|known| known.1 == form.head).map_or("", |known| known.0);
        match (form.head, &form.parts[..]) {
            (Head::And, all) => self.joined(all, " and "),
            (Head::Or, all) => self.joined(all, " or "),
            (Head::Chain, all) => self.joined(all, " o "),
            (Head::OneOf, all) => format!("{{{}}}", self.joined(all, ", ")),
            (Head::Not, all) => format!("not ({})", self.joined(all, "")),
            (Head::Inverse, all) => format!("inverse ({})", self.joined(all, "")),
            (Head::Faceted, [datatype, facets @ ..]) => {
                let facet = |[facet, bound]: &[Term; 2]| {
                    let local = iri::local_name(facet.iri().unwrap_or(""));
                    let mark = COMPARISONS.iter().find(|known| known.1 == local).map_or(local, |known| known.0);
                    format!("{mark} {}", self.term(bound))
                };
                format!(
                    "{}[{}]",
                    self.term(datatype),
                    facets.as_chunks::<2>().0.iter().map(facet).collect::<Vec<_>>().join(", ")
                )
            }
            (_, [Term::Number(count, _), property, filler @ ..]) => {
                format!("{} {word} {count} {}", self.operand(property), self.joined(filler, "")).trim_end().into()
            }
            (_, [property, filler @ ..]) => {
                format!("{} {word} {}", self.operand(property), self.joined(filler, "")).trim_end().into()
            }
            (_, []) => String::new(),
        }
    }

    /// What stands before an item. `gap` follows them.
    fn annotations(&self, form: &Form, gap: &str) -> String {
        let one = |own: &Form| format!("{}{}", self.annotations(own, " "), self.joined(&own.parts, " "));
        let all: Vec<String> = form.annotations.iter().map(one).collect();
        if all.is_empty() { String::new() } else { format!("Annotations: {}{gap}", all.join(", ")) }
    }

    /// The keyword and the item that say this in the frame of its subject, if a frame can.
    pub fn item(&self, form: &Form, gap: &str) -> Option<(&'static str, String)> {
        let (keyword, item) = match (form.head, &form.parts[..]) {
            (Head::Assertion, [property, _, value]) => {
                let keyword = if matches!(form.sort, Sort::Object | Sort::Data) { "Facts:" } else { "Annotations:" };
                (keyword, format!("{} {}", self.term(property), self.term(value)))
            }
            (Head::NegativeAssertion, [property, _, value]) => {
                ("Facts:", format!("not {} {}", self.term(property), self.term(value)))
            }
            (Head::ClassAssertion, [class, _]) => ("Types:", self.term(class)),
            (Head::SubPropertyOf, [chain, _]) if form.subject_place() == 1 => ("SubPropertyChain:", self.term(chain)),
            (Head::Characteristic(which), [_]) => ("Characteristics:", which.word().into()),
            (Head::DisjointUnion, [_, all @ ..]) => ("DisjointUnionOf:", self.joined(all, ", ")),
            (Head::HasKey, [_, all @ ..]) => ("HasKey:", self.joined(all, ", ")),
            (head, [_, other]) => (keyword_of_pair(head)?, self.term(other)),
            _ => return None,
        };
        Some((keyword, self.annotations(form, gap) + &item))
    }

    /// A statement outside the frames. `gap` follows its keyword.
    pub fn list(&self, form: &Form, gap: &str) -> Option<String> {
        let (keyword, _) = LISTS.iter().find(|list| list.1 == form.head)?;
        Some(format!("{keyword}{gap}{}{}", self.annotations(form, gap), self.joined(&form.parts, ", ")))
    }
}

fn keyword_of_pair(head: Head) -> Option<&'static str> {
    Some(match head {
        Head::SubClassOf => "SubClassOf:",
        Head::EquivalentClasses | Head::EquivalentProperties | Head::DatatypeDefinition => "EquivalentTo:",
        Head::DisjointClasses | Head::DisjointProperties => "DisjointWith:",
        Head::SubPropertyOf => "SubPropertyOf:",
        Head::InverseProperties => "InverseOf:",
        Head::Domain => "Domain:",
        Head::Range => "Range:",
        Head::SameIndividual => "SameAs:",
        Head::DifferentIndividuals => "DifferentFrom:",
        _ => return None,
    })
}
