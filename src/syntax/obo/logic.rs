//! The logical clauses of terms, instances and relations.

use super::line::Value;
use super::reader::{Definition, Read, Reader};
use super::tags::CHARACTERISTICS;
use crate::concept::MAX_NESTING;
use crate::syntax::{Form, Head, Link, Remark, Sink, Sort, Term};
use crate::terminology::Kind;

const WRONG_COUNT: &str = "the clause has too few or too many ids";

fn all_of(mut parts: Vec<Term>) -> Term {
    if parts.len() == 1 { parts.remove(0) } else { Term::of(Head::And, parts) }
}

impl<S: Sink> Reader<'_, S> {
    /// A class id, which may be post-composed: `GO:1^part_of(CL:2)`.
    pub(super) fn class(&self, id: &str) -> Read<Term> {
        if !id.contains('^') {
            return self.part_of_id(id);
        }
        let mut rest = id;
        let class = self.composed(&mut rest, 0)?;
        if rest.is_empty() { Ok(class) } else { Err("the id is malformed") }
    }

    fn part_of_id(&self, id: &str) -> Read<Term> {
        if id.is_empty() || id.ends_with(':') { Err("an id is missing") } else { Ok(self.name(id)) }
    }

    fn composed(&self, rest: &mut &str, depth: usize) -> Read<Term> {
        if depth > MAX_NESTING {
            return Err("the id is nested too deeply");
        }
        let mut parts = Vec::new();
        loop {
            let (id, after) = rest.split_at(rest.find(['^', '(', ')']).unwrap_or(rest.len()));
            let name = self.part_of_id(id)?;
            *rest = after;
            if let Some(inside) = rest.strip_prefix('(') {
                *rest = inside;
                let filler = self.composed(rest, depth + 1)?;
                *rest = rest.strip_prefix(')').ok_or("a bracket in the id is not closed")?;
                parts.push(Term::of(Head::Some, vec![name, filler]));
            } else {
                parts.push(name);
            }
            match rest.strip_prefix('^') {
                Some(more) => *rest = more,
                None => return Ok(all_of(parts)),
            }
        }
    }

    /// `relation filler {qualifiers}`, which is `some` unless a qualifier says otherwise.
    fn restriction(&self, relation: &str, filler: Term, value: &Value<'_>) -> Read<Term> {
        let count = |key| {
            let digits = value.qualifier(key);
            digits.map(|digits| digits.parse::<u32>().map_err(|_| "a cardinality is no whole number")).transpose()
        };
        let (exactly, least, most) = (count("cardinality")?, count("minCardinality")?, count("maxCardinality")?);
        let [only, some] = ["all_only", "all_some"].map(|key| value.qualifier(key) == Some("true"));
        let counted = |head, count| {
            Term::of(head, vec![Term::Number(count, Default::default()), self.name(relation), filler.clone()])
        };
        let mut parts = Vec::new();
        if exactly == Some(0) || most == Some(0) {
            parts.push(Term::of(Head::Only, vec![self.name(relation), Term::of(Head::Not, vec![filler.clone()])]));
        }
        parts.extend(exactly.filter(|&count| count > 0).map(|count| counted(Head::Exactly, count)));
        parts.extend(most.filter(|&count| count > 0).map(|count| counted(Head::Max, count)));
        parts.extend(least.map(|count| counted(Head::Min, count)));
        parts.extend(only.then(|| Term::of(Head::Only, vec![self.name(relation), filler.clone()])));
        if some || parts.is_empty() {
            let is_class_level = self.ids.typedefs.get(relation).is_some_and(|typedef| typedef.is_class_level);
            let head = if is_class_level && filler.iri().is_some() { Head::Value } else { Head::Some };
            parts.push(Term::of(head, vec![self.name(relation), filler]));
        }
        Ok(all_of(parts))
    }

    /// The left side of a clause: the term, narrowed by `gci_relation` and `gci_filler` where they are given.
    fn subject(&self, term: &Term, value: &Value<'_>) -> Read<Term> {
        match (value.qualifier("gci_relation"), value.qualifier("gci_filler")) {
            (None, None) => Ok(term.clone()),
            (Some(relation), Some(filler)) => {
                let context = Term::of(Head::Some, vec![self.name(relation), self.class(filler)?]);
                Ok(Term::of(Head::And, vec![term.clone(), context]))
            }
            _ => Err("gci_relation and gci_filler must be given together"),
        }
    }

    /// `value` is what `written` is made of.
    pub(super) fn class_clause(&mut self, term: &Term, tag: &str, written: &str, value: &Value<'_>) -> Read<()> {
        let mut words = value.main.split_ascii_whitespace();
        let expression = match (tag, words.next(), words.next(), words.next()) {
            (_, Some(id), None, _) if tag != "relationship" => self.hinted(id, value.comment, 1)?,
            ("relationship", Some(relation), Some(_), _) if self.ids.is_annotation(relation) => {
                let Some(iri) = term.iri() else { return Ok(()) };
                self.sink.remark(Remark::Kind(iri, Kind::ANNOTATED_BY_RELATION));
                return self.value_of(iri, Kind::CLASS, written);
            }
            ("relationship" | "intersection_of", Some(relation), Some(filler), None) => {
                // Where the relation is an id too, the comment names both.
                let known = self.ids.typedefs.get(relation).filter(|_| relation.contains(':'));
                let comment = known.and_then(|typedef| value.comment.strip_prefix(&typedef.name));
                let filler = self.hinted(filler, comment.unwrap_or(value.comment), 2)?;
                self.restriction(relation, filler, value)?
            }
            _ => return Err(WRONG_COUNT),
        };
        let (subject, annotations) = (self.subject(term, value)?, self.qualifiers(written));
        let head = match tag {
            "is_a" | "relationship" => Head::SubClassOf,
            "equivalent_to" => Head::EquivalentClasses,
            "disjoint_from" => Head::DisjointClasses,
            _ => {
                let connective = if tag == "union_of" { Head::Or } else { Head::And };
                let value = Form::new(connective, Vec::new()).at(self.span).on_line(self.line);
                let known = self.definitions.entry((subject.identity(), connective));
                let definition = &mut known.or_insert(Definition { subject, value }).value.form;
                definition.parts.push(expression);
                definition.annotations.extend(annotations);
                return Ok(());
            }
        };
        self.emit(Form { annotations, ..Form::new(head, vec![subject, expression]) });
        Ok(())
    }

    /// A class whose name the comment may give.
    fn hinted(&mut self, id: &str, comment: &str, rank: u8) -> Read<Term> {
        let class = self.class(id)?;
        if let Some(iri) = class.iri().filter(|_| !comment.is_empty()) {
            self.sink.remark(Remark::Hint { iri, text: comment, rank, line: self.line });
        }
        Ok(class)
    }

    /// Gives the definitions, once all their clauses are read.
    pub(super) fn finish_definitions(&mut self) {
        self.broken.sort_unstable();
        let mut definitions = Vec::from_iter(std::mem::take(&mut self.definitions));
        definitions.sort_by_key(|(_, definition)| definition.value.line);
        for ((identity, connective), Definition { subject, value }) in definitions {
            (self.line, self.span) = (value.line, value.form.span);
            let Form { parts, annotations, .. } = value.form;
            let is_broken = self.broken.binary_search(&identity).is_ok();
            // The format asks for two lines or more. One alone is what remains of a definition.
            if parts.len() < 2 && !is_broken {
                let tag = if connective == Head::Or { "union_of" } else { "intersection_of" };
                let (about, cause) = (subject.iri().zip(Some(Link::EquivalentTo)), format!("{tag} has one line only"));
                self.sink.remark(Remark::Unreadable { line: self.line, about, cause });
            }
            if parts.len() < 2 || is_broken {
                self.emit(Form::new(Head::Other, [vec![subject], parts].concat()));
                continue;
            }
            let mut definition = Term::of(connective, parts);
            if let Some(relation) = &self.ids.view_relation {
                definition = Term::of(Head::Some, vec![Term::name(self.ids.iri(relation)), definition]);
            }
            self.emit(Form { annotations, ..Form::new(Head::EquivalentClasses, vec![subject, definition]) });
        }
    }

    pub(super) fn instance_clause(&mut self, instance: &Term, tag: &str, written: &str, value: &Value<'_>) -> Read<()> {
        let form = match value.main.split_ascii_whitespace().collect::<Vec<_>>()[..] {
            _ if tag == "instance_of" => {
                Form::new(Head::ClassAssertion, vec![self.class(value.main)?, instance.clone()])
            }
            [relation, other] if !self.ids.is_annotation(relation) => {
                let parts = vec![self.name(relation), instance.clone(), self.name(other)];
                Form::new(Head::Assertion, parts).with_sort(Sort::Object)
            }
            _ => return self.value_of(instance.iri().unwrap_or(""), Kind::INDIVIDUAL, written),
        };
        self.emit(Form { annotations: self.qualifiers(written), ..form });
        Ok(())
    }

    /// Whether the line was a logical clause of a relation.
    pub(super) fn property_clause(&mut self, own: &Term, kind: Kind, tag: &str, written: &str) -> Read<bool> {
        let head = match (tag, CHARACTERISTICS.iter().find(|known| known.0 == tag)) {
            (_, Some(known)) => Head::Characteristic(known.1),
            ("is_a" | "transitive_over" | "holds_over_chain" | "equivalent_to_chain", _) => Head::SubPropertyOf,
            ("equivalent_to", _) => Head::EquivalentProperties,
            ("inverse_of", _) => Head::InverseProperties,
            ("disjoint_from", _) => Head::DisjointProperties,
            ("domain", _) => Head::Domain,
            ("range", _) => Head::Range,
            ("intersection_of" | "union_of" | "disjoint_over", _) => Head::BeyondOwl,
            _ => return Ok(false),
        };
        let main = Value::new(written).ok_or("the qualifiers are not closed")?.main;
        let (own, others) = (own.clone(), main.split_ascii_whitespace().map(|id| self.name(id)).collect::<Vec<_>>());
        let parts = match (head, tag, &others[..]) {
            (Head::Characteristic(_), ..) => match main {
                "true" => vec![own],
                "false" => return Ok(true),
                _ => return Err("the value is neither true nor false"),
            },
            (Head::Domain | Head::Range, ..) if main.contains(' ') => return Err("the clause has too many ids"),
            (Head::Domain | Head::Range, ..) => vec![own, self.class(main)?],
            (_, "transitive_over", [other]) => vec![Term::of(Head::Chain, vec![own.clone(), other.clone()]), own],
            // OWL cannot say the other direction of an equivalence with a chain.
            (_, "holds_over_chain" | "equivalent_to_chain", [_, _, ..]) => vec![Term::of(Head::Chain, others), own],
            (Head::BeyondOwl, _, [_, ..]) | (_, "is_a" | "equivalent_to" | "inverse_of" | "disjoint_from", [_]) => {
                [vec![own], others].concat()
            }
            _ => return Err(WRONG_COUNT),
        };
        let sort = if kind == Kind::ANNOTATION_PROPERTY { Sort::Annotation } else { Sort::Unknown };
        self.emit(Form { annotations: self.qualifiers(written), ..Form::new(head, parts).with_sort(sort) });
        Ok(true)
    }
}
