//! Logical definitions, which OBO spreads over several lines and allows once per term.

use std::collections::BTreeMap;

use super::changes::{Changes, Clause};
use super::clause::{meaning, of_names, retagged};
use super::expansion;
use super::line::{Line, tag_of};
use crate::concept::sorted;
use crate::edit::functional::{self, Term};
use crate::edit::plan::Expansion;
use crate::edit::text::Loss;
use crate::error::Result;
use crate::terminology::iri;

/// The `intersection_of` or the `union_of` lines that one file has for a term.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Defined {
    /// Survivors sort first, so that what they keep is known when another definition is held against it.
    is_retired: bool,
    subject: String,
    file: usize,
    is_union: bool,
}

pub(super) struct Definitions<'d, 'e> {
    changes: &'d mut Changes<'e>,
    /// The definitions that terms end with: the IRI, and what the lines say.
    kept: Vec<(String, Vec<Vec<String>>)>,
}

pub(super) fn is_operand(clause: &Clause) -> bool {
    matches!(tag_of(&clause.text), "intersection_of" | "union_of")
}

impl<'d, 'e> Definitions<'d, 'e> {
    /// Settles the definitions that these lines make up.
    pub fn settle(changes: &'d mut Changes<'e>, operands: Vec<Clause>) -> Self {
        let mut all: BTreeMap<Defined, Vec<Clause>> = BTreeMap::new();
        for clause in operands {
            let defined = Defined {
                is_retired: changes.plan.merge_of(&clause.subject).is_some(),
                subject: clause.subject.clone(),
                file: clause.file,
                is_union: tag_of(&clause.text) == "union_of",
            };
            all.entry(defined).or_default().push(clause);
        }
        let mut definitions = Self { changes, kept: Vec::new() };
        for (defined, clauses) in all {
            definitions.definition(&defined.subject, clauses);
        }
        definitions
    }

    /// What the operands say, as a set.
    fn operands(&self, clauses: &[Clause]) -> Vec<Vec<String>> {
        let said = |clause: &Clause| {
            let meaning = meaning(&self.changes.documents[clause.file], &Line::new(&clause.text));
            [vec![meaning.tag], meaning.words].concat()
        };
        sorted(clauses.iter().map(said))
    }

    /// Takes all the operands of one definition.
    fn definition(&mut self, term: &str, all: Vec<Clause>) {
        let (merge, subject) = (self.changes.plan.merge_of(term), self.changes.plan.renamed(term));
        let said = (subject.to_owned(), self.operands(&all));
        if merge.is_none() && all.iter().all(|clause| clause.origin.is_some() && !clause.is_changed) {
            return self.kept.push(said);
        }
        if said.1.contains(&vec!["intersection_of".into(), subject.into()]) {
            // `A EquivalentTo A and X` says no more than `A SubClassOf X`.
            for clause in all {
                let tag = if Line::new(&clause.text).value().contains(' ') { "relationship" } else { "is_a" };
                self.restate(clause, tag);
            }
            return;
        }
        if merge.is_some_and(|merge| merge.loses_definition) && said.1.len() > 1 {
            if !self.kept.contains(&said) {
                self.changes.report(Loss::Definition, &all.iter().collect::<Vec<_>>());
            }
            return all.iter().for_each(|clause| self.changes.discard(clause));
        }
        let mut distinct: Vec<Clause> = Vec::new();
        for clause in all {
            let operand = self.operands(std::slice::from_ref(&clause));
            if distinct.iter().any(|known| self.operands(std::slice::from_ref(known)) == operand) {
                self.changes.discard(&clause);
            } else {
                distinct.push(clause);
            }
        }
        if let [only] = &distinct[..] {
            if !Line::new(&only.text).value().contains(' ') {
                return self.restate(only.clone(), "equivalent_to");
            }
            if merge.is_some_and(|merge| merge.loses_definition) {
                self.changes.report(Loss::Definition, &[only]);
                return self.changes.discard(only);
            }
            // The format wants two lines or more.
            distinct.push(Clause {
                text: "intersection_of: owl:Thing".into(),
                origin: None,
                is_changed: true,
                ..only.clone()
            });
        }
        self.kept.push(said);
        self.changes.hand_over(distinct);
    }

    /// Says the line's value under another tag.
    fn restate(&mut self, clause: Clause, tag: &str) {
        self.changes.settle(Clause { text: retagged(&clause.text, tag), is_changed: true, ..clause });
    }

    pub fn expand(&mut self, file: usize, expansion: &Expansion<'_>) -> Result<()> {
        let (plan, document, subject) = (self.changes.plan, &self.changes.documents[file], expansion.defined);
        let mut axiom = functional::axiom(&expansion.axiom.to_string())?;
        functional::rename(plan, &mut axiom, None);
        let lines = match (functional::definition(&axiom), axiom.arguments()) {
            (Some((_, value)), _) => expansion::lines(plan, document, value),
            (_, [_]) => return Ok(()),
            (_, [_, Term::Form(inverse)]) if inverse.head == "ObjectInverseOf" => {
                let other: Vec<&str> = inverse.parts.iter().filter_map(Term::iri).collect();
                self.changes.add(file, subject, of_names(plan, document, "inverse_of", &other));
                return Ok(());
            }
            (_, names @ [Term::Name(_), Term::Name(_)]) => {
                let other = names.iter().filter_map(Term::iri).find(|name| *name != subject).unwrap_or(subject);
                Some(vec![of_names(plan, document, "intersection_of", &[other])])
            }
            _ => None,
        };
        let new = |text| Clause { file, subject: subject.into(), text, origin: None, is_changed: true };
        let clauses: Vec<Clause> = lines.unwrap_or_default().into_iter().map(new).collect();
        let thing = vec!["intersection_of".to_owned(), format!("{}Thing", iri::OWL)];
        let operands = self.operands(&clauses);
        let known = || self.kept.iter().filter(|known| known.0 == subject);
        if known().any(|known| known.1.iter().filter(|own| **own != thing).eq(&operands)) {
            return Ok(());
        }
        if !clauses.is_empty() && known().next().is_none() {
            self.definition(subject, clauses);
            return Ok(());
        }
        let cause = if clauses.is_empty() {
            "OBO cannot say it"
        } else {
            "the term has or gets another, and OBO allows no second"
        };
        let (place, name, axiom) = (&expansion.place, plan.described(subject), &expansion.axiom);
        self.changes.losses.push(format!("{place}: the definition of {name} is not added, since {cause}: {axiom}"));
        Ok(())
    }
}
