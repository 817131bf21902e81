//! The OBO flat file format, as its editors save it.

mod ids;
mod line;
mod logic;

use std::collections::BTreeMap;

use self::ids::Ids;
pub(super) use self::ids::ontology_iris;
use self::line::{Value, free_text, quoted, tag_and_value};
use self::logic::Read;
use super::draft::{Draft, Link, unused};
use super::vocabulary::{Meaning, Vocabulary};
use crate::concept::{Concept, NameId, Node, Parts, Role, Set};
use crate::error::{Error, Result, excerpt};
use crate::terminology::{Kind, TextKind, iri};

#[derive(Clone, Copy, PartialEq)]
enum Stanza {
    Header,
    Term,
    Typedef,
    Other,
}

/// A line of the file: its number and its text.
type Line<'t> = (usize, &'t str);

struct Reader<'r> {
    ids: Ids,
    vocabulary: &'r Vocabulary,
    label: Meaning,
    draft: Draft,
    scratch: String,
    /// The operands of each term's `intersection_of` and `union_of`, which several stanzas may add to.
    operands: BTreeMap<(Concept, bool), (usize, Parts)>,
    broken: Vec<Concept>,
    /// The terms that need no name from a comment.
    named: Set<NameId>,
}

pub(super) fn read(text: &str, vocabulary: &Vocabulary) -> Result<Vec<Draft>> {
    let text = joined(text);
    let label = vocabulary.meaning(&format!("{}label", iri::RDFS)).unwrap_or(Meaning::Text(TextKind::Label, 0));
    let (draft, scratch, operands, broken, named) = Default::default();
    let mut reader = Reader { ids: Ids::new(&text), vocabulary, label, draft, scratch, operands, broken, named };
    let (mut stanza, mut start, mut lines, mut stanzas, mut last) = (Stanza::Header, 0, Vec::new(), 0, 0);
    let mut from = 0;
    for (end, number) in memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]).zip(1..) {
        let line = text[std::mem::replace(&mut from, end + 1)..end].trim_ascii();
        if line.is_empty() || line.starts_with(['!', '#']) {
            continue;
        }
        last = number;
        if let Some((name, _)) = line.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            reader.stanza(stanza, start, &lines);
            lines.clear();
            (start, stanzas) = (number, stanzas + 1);
            stanza = if name == "Term" {
                Stanza::Term
            } else if name == "Typedef" {
                Stanza::Typedef
            } else {
                Stanza::Other
            };
        } else {
            lines.push((number, line));
        }
    }
    reader.stanza(stanza, start, &lines);
    let ends_badly = reader.draft.unread.last().is_some_and(|unread| unread.line == Some(last));
    if stanzas == 0 && reader.draft.imports.is_empty() {
        return Err(Error::new("the file has a header and no term; it may be cut off"));
    }
    let dangling = reader.dangling_parents();
    if !text.ends_with('\n') && (ends_badly || dangling > 0 || ends_inside_an_id(&text)) {
        return Err(Error::new("the file breaks off in the middle; it may be cut off").at_line(last));
    }
    if dangling > 0 && reader.draft.imports.is_empty() {
        reader
            .draft
            .warnings
            .push(format!("{dangling} of its own terms are used as parents and have no stanza; it may be cut off"));
    }
    reader.definitions();
    reader.draft.ontology_iris = reader.ids.ontology.as_deref().map_or(Vec::new(), ontology_iris);
    reader.draft.prefixes = reader.ids.idspaces;
    Ok(vec![reader.draft])
}

/// The logical tag that an unknown one is a slip for. Ignoring it would leave a definition short of a part.
fn misspelt(tag: &str) -> Option<&'static str> {
    const COMMON: [&str; 9] =
        ["id", "name", "def", "xref", "subset", "comment", "alt_id", "is_obsolete", "creation_date"];
    let is_near = |known: &&str| {
        *known != tag
            && known.len().abs_diff(tag.len()) <= 2
            && known.as_bytes()[0].eq_ignore_ascii_case(&tag.as_bytes()[0])
            && strsim::osa_distance(known, &tag.to_lowercase()) <= 1 + known.len() / 10
    };
    ["is_a", "relationship", "intersection_of", "union_of", "equivalent_to"]
        .into_iter()
        .filter(|_| !tag.is_empty() && !COMMON.contains(&tag))
        .find(is_near)
}

/// Whether the text ends in a logical clause whose last id occurs before only as the beginning of another.
fn ends_inside_an_id(text: &str) -> bool {
    let (before, line) = text.rsplit_once('\n').unwrap_or(("", text));
    let id = line.rsplit(' ').next().unwrap_or(line);
    let is_clause = ["is_a:", "relationship:", "intersection_of:", "union_of:"].iter().any(|tag| line.starts_with(tag));
    let mut earlier = before.split_ascii_whitespace().filter(|word| word.starts_with(id)).peekable();
    is_clause
        && !line.contains(['!', '{'])
        && !id.is_empty()
        && (earlier.peek().is_some() || !id.contains(':'))
        && earlier.all(|word| word != id)
}

/// Joins each line that ends in a backslash with the next, unless that one has a tag of its own.
fn joined(text: &str) -> std::borrow::Cow<'_, str> {
    let continues = |rest: &str| {
        rest.lines()
            .next()
            .is_some_and(|line| !line.is_empty() && !line.starts_with('[') && tag_and_value(line).is_none())
    };
    let breaks: Vec<usize> =
        memchr::memmem::find_iter(text.as_bytes(), "\\\n").filter(|&at| continues(&text[at + 2..])).collect();
    if breaks.is_empty() {
        return text.into();
    }
    let starts = [0].into_iter().chain(breaks.iter().map(|at| at + 2));
    starts.zip(breaks.iter().copied().chain([text.len()])).map(|(start, end)| &text[start..end]).collect()
}

impl Reader<'_> {
    fn name(&mut self, id: &str) -> NameId {
        self.ids.write_iri(id, &mut self.scratch);
        self.draft.name(&self.scratch)
    }

    fn stanza(&mut self, stanza: Stanza, start: usize, lines: &[Line<'_>]) {
        let tagged = || lines.iter().filter_map(|line| tag_and_value(line.1));
        if stanza == Stanza::Header {
            self.draft
                .imports
                .extend(tagged().filter(|line| line.0 == "import").map(|line| free_text(line.1).into_owned()));
            return;
        }
        if stanza == Stanza::Other {
            return self.draft.skip(unused::INDIVIDUALS);
        }
        let id = tagged().find(|line| line.0 == "id").and_then(|line| Value::new(line.1));
        let Some((id, Ok(subject))) = id.map(|id| (self.class(id.main), id)).map(|(subject, id)| (id, subject)) else {
            return self.draft.cannot_read(
                Some(lines.last().map_or(start, |line| line.0)),
                None,
                "the stanza has no id".into(),
            );
        };
        if let Some(name) =
            subject.as_name().filter(|_| !self.ids.typedefs.get(id.main).is_some_and(|typedef| typedef.is_annotation))
        {
            self.draft.mark(name, if stanza == Stanza::Term { Kind::CLASS } else { Kind::OBJECT_PROPERTY });
            self.draft.note(name, TextKind::Hint, id.comment, 0);
        }
        for &(number, line) in lines {
            let (tag, value) = tag_and_value(line).unwrap_or_default();
            let outcome = match (tag, subject.as_name()) {
                ("", _) => Err("the line has no tag"),
                ("is_a" | "relationship" | "intersection_of" | "union_of" | "equivalent_to" | "disjoint_from", _)
                    if stanza == Stanza::Term =>
                {
                    Value::new(value)
                        .ok_or("the qualifiers are not closed")
                        .and_then(|value| self.class_clause(subject, tag, &value, number))
                }
                (_, Some(name)) if stanza == Stanza::Typedef && self.property_clause(name, tag, value) => Ok(()),
                _ if stanza == Stanza::Term && misspelt(tag).is_some() => Err("the tag is misspelt"),
                (_, Some(name)) => self.annotation(name, tag, value),
                (_, None) => Ok(()),
            };
            if let Err(cause) = outcome {
                let link = match misspelt(tag).unwrap_or(tag) {
                    "is_a" | "relationship" => Some(Link::SubClassOf),
                    "intersection_of" | "union_of" | "equivalent_to" => Some(Link::EquivalentTo),
                    // A line without its colon may have been any clause.
                    "" if line.starts_with("is_a") || line.starts_with("relationship") => Some(Link::SubClassOf),
                    "" if line.starts_with("intersection_of") || line.starts_with("union_of") => {
                        Some(Link::EquivalentTo)
                    }
                    _ => None,
                };
                self.broken.extend((link == Some(Link::EquivalentTo)).then_some(subject));
                self.draft.cannot_read(
                    Some(number),
                    subject.as_name().zip(link),
                    format!("{cause}: {}", excerpt(line)),
                );
            }
        }
    }

    fn class_clause(&mut self, term: Concept, tag: &str, value: &Value<'_>, line: usize) -> Read<()> {
        let mut words = value.main.split_ascii_whitespace();
        let (expression, filler, comment) = match (tag, words.next(), words.next(), words.next()) {
            (_, Some(id), None, _) if tag != "relationship" => (self.class(id)?, id, value.comment),
            ("relationship", Some(relation), Some(_), _)
                if self.ids.typedefs.get(relation).is_some_and(|t| t.is_annotation) =>
            {
                term.as_name().into_iter().for_each(|name| self.draft.mark(name, Kind::ANNOTATED_BY_RELATION));
                self.draft.skip(unused::METADATA_RELATIONSHIPS);
                return Ok(());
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
            _ => self.operands.entry((subject, tag == "union_of")).or_insert((line, Parts::new())).1.push(expression),
        }
        Ok(())
    }

    fn definitions(&mut self) {
        self.broken.sort_unstable();
        for ((term, is_union), (line, operands)) in std::mem::take(&mut self.operands) {
            if self.broken.binary_search(&term).is_ok() {
                continue;
            }
            // The format asks for two lines or more. One alone is what remains of a definition.
            if operands.len() < 2 {
                let cause = format!("{} has one line only", if is_union { "union_of" } else { "intersection_of" });
                self.draft.cannot_read(Some(line), term.as_name().map(|name| (name, Link::EquivalentTo)), cause);
                continue;
            }
            let definition = self.draft.store.list(if is_union { Node::Or } else { Node::And }, operands);
            self.draft.equivalent(&[term, definition]);
        }
    }

    /// Whether the line was a logical clause of a property.
    fn property_clause(&mut self, name: NameId, tag: &str, value: &str) -> bool {
        let target = Value::new(value).map_or("", |value| value.main);
        match tag {
            "is_a" | "equivalent_to" | "inverse_of" if !target.is_empty() => {
                let (own, other) = (Role::named(name), Role::named(self.name(target)).inverted_if(tag == "inverse_of"));
                if tag == "is_a" {
                    self.draft.subproperty(own, other)
                } else {
                    self.draft.equivalent_properties(own, other)
                }
            }
            "is_transitive" if target == "true" => self.draft.roles.transitive.push(name),
            "domain" | "range" => self.draft.skip(unused::DOMAINS_AND_RANGES),
            "transitive_over" | "holds_over_chain" | "equivalent_to_chain" => self.draft.skip(unused::CHAINS),
            "is_symmetric"
            | "is_asymmetric"
            | "is_reflexive"
            | "is_functional"
            | "is_inverse_functional"
            | "disjoint_from"
                if target != "false" =>
            {
                self.draft.skip(unused::OTHER_PROPERTY_AXIOMS);
            }
            _ => return false,
        }
        true
    }

    fn annotation(&mut self, name: NameId, tag: &str, value: &str) -> Read<()> {
        match tag {
            "name" => {
                self.named.insert(name);
                self.draft.annotate(self.vocabulary, name, self.label, &free_text(value), None);
            }
            "is_obsolete" => self.draft.annotate(self.vocabulary, name, Meaning::Deprecated, &free_text(value), None),
            "xref" | "xref_analog" | "xref_unk" => {
                self.draft.note(
                    name,
                    TextKind::CrossReference,
                    &free_text(value.split(" \"").next().unwrap_or(value)),
                    0,
                );
            }
            "def" | "synonym" | "exact_synonym" | "related_synonym" | "broad_synonym" | "narrow_synonym" => {
                let (text, rest) = if value.starts_with('"') {
                    quoted(value).ok_or("the text is not closed")?
                } else {
                    (free_text(value), "")
                };
                let kind = match (tag, rest.split([' ', '[']).next()) {
                    ("def", _) => TextKind::Definition,
                    ("exact_synonym", _) | ("synonym", Some("EXACT")) => TextKind::ExactSynonym,
                    ("broad_synonym" | "narrow_synonym", _) | ("synonym", Some("BROAD" | "NARROW")) => {
                        TextKind::ScopedSynonym
                    }
                    _ => TextKind::RelatedSynonym,
                };
                self.draft.note(name, kind, &text, 0);
            }
            "property_value" => {
                let (property, rest) = value.split_once(' ').unwrap_or((value, ""));
                self.ids.write_iri(property, &mut self.scratch);
                if let Some(meaning) = self.vocabulary.meaning(&self.scratch) {
                    let text = quoted(rest.trim_start()).map_or_else(|| free_text(rest), |quoted| quoted.0);
                    self.draft.annotate(self.vocabulary, name, meaning, &text, None);
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// How many parents lack a stanza although they are in the namespace of most terms. A cut-off file has many.
    fn dangling_parents(&self) -> usize {
        let draft = &self.draft;
        let namespace = |name: NameId| iri::namespace(draft.names.text(name));
        let terms: Vec<NameId> = draft.names.ids().filter(|&name| draft.kind(name).is(Kind::CLASS)).collect();
        let Some(own) = terms.get(terms.len() / 2).map(|&name| namespace(name)) else { return 0 };
        let parents = draft.axioms.iter().filter_map(|axiom| axiom.2.as_name());
        let dangling =
            crate::concept::sorted(parents.filter(|&name| !draft.kind(name).is(Kind::CLASS) && namespace(name) == own));
        // A few are a module's links to the rest of its ontology.
        if dangling.len() > 2 + terms.len() / 100 { dangling.len() } else { 0 }
    }
}
