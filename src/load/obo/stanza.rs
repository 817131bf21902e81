//! Stanzas, and their logical clauses.

use super::line::{Value, free_text, tag_and_value};
use super::reader::{Connective, Operands, Read, Reader};
use crate::concept::{Concept, NameId, Node, Parts, Role};
use crate::error::excerpt;
use crate::load::draft::{Link, Object, Place, unused};
use crate::terminology::{Kind, TextKind};

#[derive(Clone, Copy, PartialEq)]
enum Stanza {
    Header,
    Term,
    Typedef,
    Instance,
    Other,
}

/// A line that is no comment.
#[derive(Clone, Copy)]
struct Clause<'t> {
    number: u32,
    line: &'t str,
    /// Empty where the line has none.
    tag: &'t str,
    value: &'t str,
}

/// The logical tag that an unknown one is a slip for. Ignoring it would leave a definition short of a part.
fn misspelt(tag: &str) -> Option<&'static str> {
    if matches!(tag, "" | "id" | "name" | "def" | "xref" | "synonym" | "is_obsolete" | "replaced_by") {
        return None;
    }
    let is_near = |known: &&str| {
        *known != tag
            && known.len().abs_diff(tag.len()) <= 2
            && known.as_bytes()[0].eq_ignore_ascii_case(&tag.as_bytes()[0])
            && strsim::osa_distance(known, &tag.to_lowercase()) <= 1 + known.len() / 10
    };
    ["is_a", "relationship", "intersection_of", "union_of", "equivalent_to"].into_iter().find(is_near)
}

fn is_misspelt_heading(name: &str) -> bool {
    ["term", "typedef", "instance"].iter().any(|known| strsim::osa_distance(known, &name.trim().to_lowercase()) <= 1)
}

/// Where a further id shows that the heading of the next stanza is missing. The header has no id of its own.
fn start_of_headless(stanza: Stanza, clauses: &[Clause<'_>]) -> Option<usize> {
    let id = |place: usize| clauses[place].value.split_ascii_whitespace().next();
    let mut places = (0..clauses.len()).filter(|&place| clauses[place].tag == "id");
    let first = places.next()?;
    if stanza == Stanza::Header { Some(first) } else { places.find(|&place| id(place) != id(first)) }
}

impl Reader<'_> {
    /// Reads whole stanzas, or the header and the stanzas after it.
    pub(super) fn stanzas(&mut self, text: &str, first_line: u32) {
        let (mut stanza, mut start, mut clauses, mut from) = (Stanza::Header, first_line, Vec::new(), 0);
        for (end, number) in memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]).zip(first_line..) {
            let line = text[std::mem::replace(&mut from, end + 1)..end].trim_ascii();
            if line.is_empty() || line.starts_with(['!', '#']) {
                continue;
            }
            if let Some((name, _)) = line.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
                self.stanza(stanza, start, &clauses);
                clauses.clear();
                start = number;
                stanza = match name {
                    "Term" => Stanza::Term,
                    "Typedef" => Stanza::Typedef,
                    "Instance" => Stanza::Instance,
                    _ => Stanza::Other,
                };
                if stanza == Stanza::Other && is_misspelt_heading(name) {
                    let cause = format!("the stanza's heading is misspelt: {}", excerpt(line));
                    self.draft.cannot_read(Some(number as usize), None, cause);
                }
            } else {
                let (tag, value) = tag_and_value(line).unwrap_or_default();
                clauses.push(Clause { number, line, tag, value });
            }
        }
        self.stanza(stanza, start, &clauses);
    }

    fn stanza(&mut self, stanza: Stanza, start: u32, mut clauses: &[Clause<'_>]) {
        if let Some(place) = start_of_headless(stanza, clauses) {
            self.unreadable(None, &clauses[place], "a heading such as [Term] is missing, so this stanza is not read");
            clauses = &clauses[..place];
        }
        match stanza {
            Stanza::Header => return self.header(clauses),
            Stanza::Other => return self.draft.skip(unused::UNKNOWN_PARTS),
            _ => {}
        }
        let Some(subject) = self.subject_of(stanza, clauses) else {
            let line = clauses.last().map_or(start, |clause| clause.number);
            return self.draft.cannot_read(Some(line as usize), None, "the stanza has no id".into());
        };
        for clause in clauses {
            self.draft.line = clause.number;
            if let Err(cause) = self.clause(stanza, subject, clause.tag, clause.value) {
                self.unreadable(Some(subject).filter(|_| stanza == Stanza::Term), clause, cause);
            }
        }
        if let Some((name, namespace)) = subject.as_name().zip(self.ids.default_namespace.as_ref())
            && clauses.iter().all(|clause| clause.tag != "namespace")
        {
            self.obo_in_owl(name, "hasOBONamespace", namespace);
        }
    }

    /// What the header says of ids and axioms is read before the stanzas. The rest annotates the ontology.
    fn header(&mut self, clauses: &[Clause<'_>]) {
        for clause in clauses {
            match clause.tag {
                "import" => self.draft.imports.push(free_text(clause.value).into_owned()),
                "" => self.unreadable(None, clause, "the line has no tag"),
                _ => {}
            }
        }
    }

    fn subject_of(&mut self, stanza: Stanza, clauses: &[Clause<'_>]) -> Option<Concept> {
        let clause = clauses.iter().find(|clause| clause.tag == "id")?;
        self.draft.line = clause.number;
        let id = Value::new(clause.value)?;
        let subject = self.class(id.main).ok()?;
        if let Some(name) = subject.as_name() {
            let kind = match stanza {
                Stanza::Typedef if self.ids.is_annotation(id.main) => Kind::ANNOTATION_PROPERTY,
                Stanza::Typedef => Kind::OBJECT_PROPERTY,
                Stanza::Instance => Kind::INDIVIDUAL,
                _ => Kind::CLASS,
            };
            self.draft.mark(name, kind);
            self.draft.place(name, Place::Frame);
            self.draft.note(name, TextKind::Hint, id.comment, 0);
        }
        Some(subject)
    }

    fn clause(&mut self, stanza: Stanza, subject: Concept, tag: &str, value: &str) -> Read<()> {
        let parsed = || Value::new(value).ok_or("the qualifiers are not closed");
        match (stanza, tag, subject.as_name()) {
            (_, "", _) => Err("the line has no tag"),
            _ if self.cut_line == Some(self.draft.line) => Err("the last id seems to be cut short"),
            (
                Stanza::Term,
                "is_a" | "relationship" | "intersection_of" | "union_of" | "equivalent_to" | "disjoint_from",
                _,
            ) => self.class_clause(subject, tag, &parsed()?),
            (Stanza::Term, ..) if misspelt(tag).is_some() => Err("the tag is misspelt"),
            (Stanza::Instance, "instance_of", Some(name)) => {
                let class = self.class(parsed()?.main)?;
                self.draft.instance(Some(name), Some(class));
                Ok(())
            }
            (Stanza::Instance, "relationship", Some(name)) => self.relate(name, &parsed()?),
            (Stanza::Typedef, _, Some(name)) if self.property_clause(name, tag, value)? => Ok(()),
            (_, _, Some(name)) => self.annotation(name, tag, value),
            (_, _, None) => Ok(()),
        }
    }

    fn unreadable(&mut self, term: Option<Concept>, clause: &Clause<'_>, cause: &str) {
        // A line without its colon may have been any clause.
        let tag = if clause.tag.is_empty() { clause.line } else { misspelt(clause.tag).unwrap_or(clause.tag) };
        let is = |tags: &[&str]| tags.iter().any(|known| tag.starts_with(known));
        let link = if is(&["is_a", "relationship"]) {
            Some(Link::SubClassOf)
        } else {
            is(&["intersection_of", "union_of", "equivalent_to"]).then_some(Link::EquivalentTo)
        };
        if link == Some(Link::EquivalentTo) {
            self.broken.extend(term);
        }
        let (about, cause) = (term.and_then(Concept::as_name).zip(link), format!("{cause}: {}", excerpt(clause.line)));
        self.draft.cannot_read(Some(clause.number as usize), about, cause);
    }

    fn class_clause(&mut self, term: Concept, tag: &str, value: &Value<'_>) -> Read<()> {
        let mut words = value.main.split_ascii_whitespace();
        let (expression, filler, comment) = match (tag, words.next(), words.next(), words.next()) {
            (_, Some(id), None, _) if tag != "relationship" => (self.class(id)?, id, value.comment),
            ("relationship", Some(relation), Some(_), _) if self.ids.is_annotation(relation) => {
                let Some(name) = term.as_name() else { return Ok(()) };
                self.draft.mark(name, Kind::ANNOTATED_BY_RELATION);
                return self.property_value(name, value.main);
            }
            ("relationship" | "intersection_of", Some(relation), Some(filler), None) => {
                // Where the relation is an id too, the comment names both.
                let known = self.ids.typedefs.get(relation).filter(|_| relation.contains(':'));
                let comment =
                    known.and_then(|typedef| value.comment.strip_prefix(&typedef.name)).unwrap_or(value.comment);
                (self.restriction(relation, filler, value)?, filler, comment)
            }
            _ => return Err("the clause has too few or too many ids"),
        };
        if !comment.is_empty() && !filler.contains('^') {
            let name = expression.as_name().unwrap_or_else(|| self.name(filler));
            if !self.named.contains(&name) {
                self.draft.note(name, TextKind::Hint, comment, if expression.is_complex() { 2 } else { 1 });
            }
        }
        let subject = self.subject(term, value)?;
        match tag {
            "is_a" | "relationship" => self.draft.subclass(subject, expression),
            "equivalent_to" => self.draft.equivalent(&[subject, expression]),
            "disjoint_from" => self.draft.disjoint(&[subject, expression]),
            _ => {
                let connective = if tag == "union_of" { Connective::Union } else { Connective::Intersection };
                let none = Operands { first_line: self.draft.line, parts: Parts::new() };
                self.operands.entry((subject, connective)).or_insert(none).parts.push(expression);
            }
        }
        Ok(())
    }

    fn relate(&mut self, instance: NameId, value: &Value<'_>) -> Read<()> {
        match value.main.split_ascii_whitespace().collect::<Vec<_>>()[..] {
            [relation, other] if !self.ids.is_annotation(relation) => {
                let role = Role::named(self.name(relation));
                self.ids.write_iri(other, &mut self.scratch);
                self.draft.fact(self.vocabulary, Some(instance), role, Object::Iri(&self.scratch));
                Ok(())
            }
            _ => self.property_value(instance, value.main),
        }
    }

    /// Makes the definitions, once all their clauses are read.
    pub(super) fn definitions(&mut self) {
        self.broken.sort_unstable();
        for ((term, connective), operands) in std::mem::take(&mut self.operands) {
            if self.broken.binary_search(&term).is_ok() {
                continue;
            }
            self.draft.line = operands.first_line;
            let (tag, list) = match connective {
                Connective::Intersection => ("intersection_of", Node::And),
                Connective::Union => ("union_of", Node::Or),
            };
            // The format asks for two lines or more. One alone is what remains of a definition.
            if operands.parts.len() < 2 {
                let about = term.as_name().map(|name| (name, Link::EquivalentTo));
                self.draft.cannot_read(self.draft.known_line(), about, format!("{tag} has one line only"));
                continue;
            }
            let mut definition = self.draft.store.list(list, operands.parts);
            if let Some(relation) = &self.ids.view_relation {
                let role = Role::named(self.name(relation));
                definition = self.draft.store.make(Node::Some(role, definition));
            }
            self.draft.equivalent(&[term, definition]);
        }
    }

    /// Whether the line was a logical clause of a property.
    fn property_clause(&mut self, name: NameId, tag: &str, value: &str) -> Read<bool> {
        let own = Role::named(name);
        let characteristic = match tag {
            "is_transitive" => "Transitive",
            "is_symmetric" => "Symmetric",
            "is_asymmetric" => "Asymmetric",
            "is_reflexive" => "Reflexive",
            "is_functional" => "Functional",
            "is_inverse_functional" => "InverseFunctional",
            "is_a"
            | "equivalent_to"
            | "inverse_of"
            | "disjoint_from"
            | "domain"
            | "range"
            | "transitive_over"
            | "holds_over_chain"
            | "equivalent_to_chain"
            | "intersection_of"
            | "union_of"
            | "disjoint_over" => "",
            _ => return Ok(false),
        };
        let main = Value::new(value).ok_or("the qualifiers are not closed")?.main;
        match tag {
            "is_a" if self.draft.kind(name).is(Kind::ANNOTATION_PROPERTY) => {
                let upper = self.name(main);
                self.draft.annotation_parents.push((name, upper));
            }
            _ if self.draft.kind(name).is(Kind::ANNOTATION_PROPERTY) => {}
            _ if !characteristic.is_empty() => match main {
                "true" => _ = self.draft.characteristic(characteristic, own),
                "false" => {}
                _ => return Err("the value is neither true nor false"),
            },
            "domain" | "range" if main.contains(' ') => return Err("the clause has too many ids"),
            "domain" | "range" => {
                let class = Some(self.class(main)?);
                if tag == "domain" { self.draft.domain(own, class) } else { self.draft.range(own, class) }
            }
            _ => self.between_properties(own, tag, main)?,
        }
        Ok(true)
    }

    fn between_properties(&mut self, own: Role, tag: &str, ids: &str) -> Read<()> {
        let others: Vec<Role> = ids.split_ascii_whitespace().map(|id| Role::named(self.name(id))).collect();
        match (tag, &others[..]) {
            ("is_a", &[upper]) => self.draft.subproperty(own, upper),
            ("equivalent_to", &[other]) => self.draft.equivalent_properties(own, other),
            ("inverse_of", &[other]) => self.draft.equivalent_properties(own, other.inverted_if(true)),
            ("disjoint_from", &[other]) => self.draft.disjoint_properties(&[own.name(), other.name()]),
            ("transitive_over", &[other]) => self.draft.chain(vec![own, other], own),
            // OWL cannot say the other direction of an equivalence with a chain.
            ("holds_over_chain" | "equivalent_to_chain", [_, _, ..]) => self.draft.chain(others, own),
            ("intersection_of" | "union_of" | "disjoint_over", [_, ..]) => {
                let names: Vec<NameId> = others.iter().chain([&own]).map(|role| role.name()).collect();
                self.draft.restrict(tag, &names);
            }
            _ => return Err("the clause has too few or too many ids"),
        }
        Ok(())
    }
}
