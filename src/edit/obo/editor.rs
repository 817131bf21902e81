//! Decides, line by line, what a merge changes.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use super::clause::{Synonym, meaning, renamed, retagged};
use super::document::{Document, Stanza};
use super::expansion;
use super::layout::Layout;
use super::line::{Line, escaped, tag_of, unescaped};
use crate::concept::{Set, sorted};
use crate::edit::annotations::{Fate, OBSOLETE, is_marked_obsolete};
use crate::edit::functional::{self, Term};
use crate::edit::plan::{Expansion, Merge, Plan};
use crate::edit::text::{Comments, Loss, Said, Text, redundant};
use crate::error::Result;

/// They speak of the entry, not of what it means.
const STAYING: [&str; 10] = [
    "id",
    "is_anonymous",
    "namespace",
    "builtin",
    "created_by",
    "creation_date",
    "replaced_by",
    "consider",
    "is_metadata_tag",
    "is_class_level",
];

/// A row of one of the files.
#[derive(Clone, Copy)]
struct Place {
    file: usize,
    stanza: usize,
    row: usize,
}

/// A line of a stanza that the merge concerns.
#[derive(Clone)]
struct Clause {
    file: usize,
    /// The IRI of the term that it is about.
    subject: String,
    text: String,
    /// Where it stood, if it is not new.
    origin: Option<Place>,
    is_changed: bool,
}

/// The `intersection_of` or the `union_of` lines that one file has for a term.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Defined {
    subject: String,
    file: usize,
    tag: &'static str,
}

struct Editor<'e> {
    plan: &'e Plan<'e>,
    texts: &'e [Text<'e>],
    documents: &'e [Document<'e>],
    vocabularies: Vec<OnceCell<Set<&'e str>>>,
    clauses: Vec<Clause>,
    removed: Vec<Place>,
    comments: Comments,
    /// The logical definitions that terms end with: the IRI, and what the lines say.
    definitions: Vec<(String, Vec<Vec<String>>)>,
    losses: &'e mut Vec<String>,
}

/// The new text of each file.
pub(in crate::edit) fn edit(plan: &Plan<'_>, texts: &[Text<'_>], losses: &mut Vec<String>) -> Result<Vec<String>> {
    let ended: Vec<String> =
        texts.iter().map(|Text { text, .. }| format!("{}\n", text.strip_suffix('\n').unwrap_or(text))).collect();
    let documents = &ended.iter().map(|text| Document::read(text)).collect::<Vec<_>>();
    let vocabularies = vec![OnceCell::new(); texts.len()];
    let (clauses, removed, definitions) = Default::default();
    let comments = comments(plan, documents);
    let mut editor = Editor { plan, texts, documents, vocabularies, clauses, removed, comments, definitions, losses };
    let mut operands: BTreeMap<Defined, Vec<Clause>> = BTreeMap::new();
    for clause in editor.concerned()? {
        match ["intersection_of", "union_of"].into_iter().find(|tag| *tag == tag_of(&clause.text)) {
            Some(tag) => {
                let defined = Defined { subject: clause.subject.clone(), file: clause.file, tag };
                operands.entry(defined).or_default().push(clause);
            }
            None => editor.clause(clause),
        }
    }
    // Survivors come first, so that what they keep is known when another definition is held against it.
    let (retired, others): (Vec<_>, _) = operands.into_iter().partition(|own| plan.merge_of(&own.0.subject).is_some());
    for (defined, clauses) in others.into_iter().chain(retired) {
        editor.definition(&defined.subject, clauses);
    }
    editor.mark_retired();
    for (file, text) in texts.iter().enumerate() {
        text.expansions.iter().try_for_each(|&place| editor.expand(file, &plan.expansions[place]))?;
    }
    let mut edited = editor.finish();
    for (new, _) in edited.iter_mut().zip(texts).filter(|(_, old)| !old.text.ends_with('\n')) {
        new.pop();
    }
    Ok(edited)
}

fn comments(plan: &Plan<'_>, documents: &[Document<'_>]) -> Comments {
    let stanzas = documents.iter().flat_map(|document| &document.stanzas).filter(|stanza| plan.concerns(&stanza.iri));
    let all = stanzas.flat_map(|stanza| stanza.lines("comment").map(|line| (&*stanza.iri, unescaped(line.value()))));
    Comments::new(plan, all.collect())
}

/// The format allows one line with this tag in a stanza.
fn is_single(tag: &str) -> bool {
    matches!(tag, "domain" | "range") || (tag.starts_with("is_") && tag != "is_a")
}

impl<'e> Editor<'e> {
    /// Every line of each stanza that mentions a merged name, with the retired names in its value replaced.
    fn concerned(&mut self) -> Result<Vec<Clause>> {
        let (plan, mut all) = (self.plan, Vec::new());
        for (file, document) in self.documents.iter().enumerate() {
            let mentions = |stanza: &Stanza<'_>| {
                stanza.rows.iter().map(|row| Line::new(row.text)).any(|line| {
                    let mut ids = line.ids().into_iter().chain(line.ids_in_qualifiers());
                    ids.any(|id| plan.concerns(&document.iri(&line.text[id])))
                })
            };
            for (place, stanza) in document.stanzas.iter().enumerate() {
                if place > 0 && !plan.concerns(&stanza.iri) && !mentions(stanza) {
                    continue;
                }
                for (row, old) in stanza.rows.iter().enumerate().filter(|(_, row)| !tag_of(row.text).is_empty()) {
                    let (origin, line) = (Place { file, stanza: place, row }, Line::new(old.text));
                    let new = match line.tag {
                        "owl-axioms" if place == 0 => self.embedded_axioms(origin, old.text)?,
                        _ => renamed(plan, document, &line),
                    };
                    let (is_changed, text) = (new.is_some(), new.unwrap_or_else(|| old.text.into()));
                    all.push(Clause { file, subject: stanza.iri.clone(), text, origin: Some(origin), is_changed });
                }
            }
        }
        Ok(all)
    }

    fn embedded_axioms(&mut self, origin: Place, line: &str) -> Result<Option<String>> {
        let old = unescaped(line.split_once(':').map_or("", |(_, value)| value.trim_start()));
        let new = functional::edit_embedded(self.plan, &old, &self.position(origin), self.losses)?;
        let escaped = escaped(&new).replace('{', "\\{").replace('}', "\\}").replace('!', "\\!");
        Ok((new != old).then(|| format!("owl-axioms: {escaped}")))
    }

    fn clause(&mut self, clause: Clause) {
        let Some(merge) = self.plan.merge_of(&clause.subject) else { return self.settle(clause) };
        let (plan, document, line) = (self.plan, &self.documents[clause.file], Line::new(&clause.text));
        let text = unescaped(line.quoted().map_or(line.value(), |(text, _)| text));
        let fate = match line.tag {
            "name" => return self.relabel(&clause, merge),
            "id" => return self.follow_label(&clause, merge),
            "is_obsolete" => return self.discard(&clause),
            "def" => Fate::TextDefinition,
            "comment" => Fate::Comment,
            // The cross-reference of a relation with a bare id may be what gives it its IRI.
            "xref"
                if self.is_shorthand(clause.file, merge.retired) || self.is_shorthand(clause.file, merge.survivor) =>
            {
                Fate::Stays
            }
            "property_value" => plan.fate(&document.iri(line.value().split_whitespace().next().unwrap_or(""))),
            tag if STAYING.contains(&tag) => Fate::Stays,
            _ => Fate::Moves,
        };
        match fate {
            Fate::TextDefinition if merge.keeps_text_definition => {
                if !plan.ends_with_text_definition(merge.survivor, &text) {
                    self.report(Loss::TextDefinition, &[&clause]);
                }
            }
            Fate::Comment if line.tag == "comment" && self.comments.stay(merge) => {
                if !self.comments.has(merge.survivor, &unescaped(line.value())) {
                    self.report(Loss::Comment, &[&clause]);
                }
            }
            Fate::Label | Fate::Stays => {}
            _ if Synonym::of(&line).is_some()
                && meaning(document, &line).notes.is_empty()
                && plan.has_label(merge.survivor, &text) =>
            {
                return self.discard(&clause);
            }
            _ => return self.settle(clause),
        }
        self.clauses.push(clause);
    }

    fn is_shorthand(&self, file: usize, iri: &str) -> bool {
        let document = &self.documents[self.home(iri).unwrap_or(file)];
        let stanza = document.stanza_of.get(iri).map(|&stanza| &document.stanzas[stanza]);
        stanza.is_some_and(|stanza| stanza.kind == "Typedef" && !stanza.id.contains(':'))
    }

    fn relabel(&mut self, clause: &Clause, merge: &Merge<'_>) {
        let (line, mut new) = (Line::new(&clause.text), clause.clone());
        let label = unescaped(&line.value().replace("\\\n", ""));
        if !is_marked_obsolete(&label) {
            new.text.insert_str(line.value.start, OBSOLETE);
            new.is_changed = true;
            if !self.plan.has_label(merge.survivor, &label) {
                let file = self.home(merge.survivor).unwrap_or(clause.file);
                self.add(file, merge.survivor, format!("synonym: \"{}\" EXACT []", escaped(&label)));
            }
        }
        self.clauses.push(new);
    }

    /// For `id: X:1 ! label`.
    fn follow_label(&mut self, clause: &Clause, merge: &Merge<'_>) {
        let (line, mut new) = (Line::new(&clause.text), clause.clone());
        let comment = line.comment.filter(|range| self.plan.label(merge.retired) == Some(&line.text[range.clone()]));
        if let Some(range) = comment.filter(|range| !is_marked_obsolete(&line.text[range.clone()])) {
            new.text.insert_str(range.start, OBSOLETE);
            new.is_changed = true;
        }
        self.clauses.push(new);
    }

    /// Hands a line of a retired term to its survivor, and drops a line that has come to say nothing.
    fn settle(&mut self, clause: Clause) {
        let (plan, document, line) = (self.plan, &self.documents[clause.file], Line::new(&clause.text));
        let subject = plan.renamed(&clause.subject);
        if !clause.is_changed && subject == clause.subject {
            return self.clauses.push(clause);
        }
        let target = |line: &Line<'_>| line.ids().last().map(|id| document.iri(&line.text[id.clone()]));
        let was_circular =
            clause.origin.is_some_and(|origin| target(&Line::new(self.row(origin))).as_ref() == Some(&clause.subject));
        if target(&line).as_deref() == Some(subject) && !line.value().contains('^') {
            let is_plain = !line.qualifiers.iter().any(|qualifier| qualifier.is_logical());
            let loss = match line.tag {
                "is_a" => return self.discard(&clause),
                "equivalent_to" if !line.is_general() => return self.discard(&clause),
                "disjoint_from" if !line.is_general() => Some(Loss::Disjointness),
                "relationship" | "property_value" if is_plain && !was_circular && line.ids().len() == 2 => {
                    Some(Loss::LinkToItself)
                }
                _ => None,
            };
            if let Some(loss) = loss {
                self.report(loss, &[&clause]);
                return self.discard(&clause);
            }
        }
        self.hand_over(vec![clause]);
    }

    /// The lines go to the survivor's file if that knows all that they speak of. Else a module would gain a dependency.
    fn hand_over(&mut self, clauses: Vec<Clause>) {
        let merge = clauses.first().and_then(|first| self.plan.merge_of(&first.subject));
        let Some(merge) = merge else { return self.clauses.extend(clauses) };
        let home = self.home(merge.survivor).filter(|&home| clauses.iter().all(|clause| self.knows(home, clause)));
        for clause in clauses {
            self.clauses.push(Clause {
                file: home.unwrap_or(clause.file),
                subject: merge.survivor.into(),
                is_changed: true,
                ..clause
            });
        }
    }

    fn knows(&self, file: usize, clause: &Clause) -> bool {
        if file == clause.file {
            return true;
        }
        let (there, here, line) = (&self.documents[file], &self.documents[clause.file], Line::new(&clause.text));
        let vocabulary = self.vocabularies[file].get_or_init(|| there.vocabulary());
        let declared =
            if line.tag == "subset" { Some(line.value()) } else { Synonym::of(&line).and_then(|own| own.kind) };
        let mut ids = line.ids().into_iter().chain(line.ids_in_qualifiers()).map(|id| &line.text[id]);
        ids.all(|id| vocabulary.contains(id) && there.iri(id) == here.iri(id))
            && declared.is_none_or(|word| vocabulary.contains(word))
    }

    fn home(&self, iri: &str) -> Option<usize> {
        self.texts.iter().position(|text| Some(text.file) == self.plan.home(iri))
    }

    /// What the operands say, as a set.
    fn operands(&self, clauses: &[Clause]) -> Vec<Vec<String>> {
        let said = |clause: &Clause| {
            let meaning = meaning(&self.documents[clause.file], &Line::new(&clause.text));
            [vec![meaning.tag], meaning.words].concat()
        };
        sorted(clauses.iter().map(said))
    }

    /// Takes all the operands of one definition.
    fn definition(&mut self, term: &str, all: Vec<Clause>) {
        let (merge, subject) = (self.plan.merge_of(term), self.plan.renamed(term));
        let said = (subject.to_owned(), self.operands(&all));
        if merge.is_none() && all.iter().all(|clause| clause.origin.is_some() && !clause.is_changed) {
            return self.definitions.push(said);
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
            if !self.definitions.contains(&said) {
                self.report(Loss::Definition, &all.iter().collect::<Vec<_>>());
            }
            return all.iter().for_each(|clause| self.discard(clause));
        }
        let mut distinct: Vec<Clause> = Vec::new();
        for clause in all {
            let operand = self.operands(std::slice::from_ref(&clause));
            if distinct.iter().any(|known| self.operands(std::slice::from_ref(known)) == operand) {
                self.discard(&clause);
            } else {
                distinct.push(clause);
            }
        }
        if let [only] = &distinct[..] {
            if !Line::new(&only.text).value().contains(' ') {
                return self.restate(only.clone(), "equivalent_to");
            }
            if merge.is_some_and(|merge| merge.loses_definition) {
                self.report(Loss::Definition, &[only]);
                return self.discard(only);
            }
            // The format wants two lines or more.
            distinct.push(Clause {
                text: "intersection_of: owl:Thing".into(),
                origin: None,
                is_changed: true,
                ..only.clone()
            });
        }
        self.definitions.push(said);
        self.hand_over(distinct);
    }

    /// Says the line's value under another tag.
    fn restate(&mut self, clause: Clause, tag: &str) {
        self.settle(Clause { text: retagged(&clause.text, tag), is_changed: true, ..clause });
    }

    fn expand(&mut self, file: usize, expansion: &Expansion<'_>) -> Result<()> {
        let (plan, document, subject) = (self.plan, &self.documents[file], expansion.defined);
        let mut axiom = functional::axiom(&expansion.axiom.to_string())?;
        functional::rename(plan, &mut axiom, None);
        let lines = match (functional::definition(&axiom), axiom.arguments()) {
            (Some((_, value)), _) => expansion::lines(plan, document, value),
            (_, [_]) => return Ok(()),
            (_, names @ [Term::Name(_), Term::Name(_)]) => {
                let other = names.iter().filter_map(Term::iri).find(|name| *name != subject).unwrap_or(subject);
                Some(vec![super::clause::of_names(plan, document, "intersection_of", &[other])])
            }
            _ => None,
        };
        let new = |text| Clause { file, subject: subject.into(), text, origin: None, is_changed: true };
        let clauses: Vec<Clause> = lines.unwrap_or_default().into_iter().map(new).collect();
        let thing = vec!["intersection_of".to_owned(), format!("{}Thing", crate::terminology::iri::OWL)];
        let operands = self.operands(&clauses);
        let known = || self.definitions.iter().filter(|known| known.0 == subject);
        if known().any(|known| known.1.iter().filter(|own| **own != thing).eq(&operands)) {
            return Ok(());
        }
        if !clauses.is_empty() && known().next().is_none() {
            self.definition(subject, clauses);
            return Ok(());
        }
        let cause = if clauses.is_empty() { "OBO cannot say it" } else { "the term has one, and OBO allows no second" };
        let (place, name, axiom) = (&expansion.place, plan.described(subject), &expansion.axiom);
        self.losses.push(format!("{place}: the definition of {name} is not added, since {cause}: {axiom}"));
        Ok(())
    }

    fn mark_retired(&mut self) {
        for merge in self.plan.merges() {
            let Some(file) = self.home(merge.retired) else { continue };
            self.add(file, merge.retired, "property_value: IAO:0000231 IAO:0000227".into());
            self.add(file, merge.retired, "is_obsolete: true".into());
            self.add(file, merge.retired, format!("replaced_by: {}", self.documents[file].id(merge.survivor)));
        }
    }

    fn add(&mut self, file: usize, subject: &str, text: String) {
        self.clauses.push(Clause { file, subject: subject.into(), text, origin: None, is_changed: true });
    }

    fn discard(&mut self, clause: &Clause) {
        self.removed.extend(clause.origin);
    }

    fn row(&self, place: Place) -> &'e str {
        self.documents[place.file].stanzas[place.stanza].rows[place.row].text
    }

    fn position(&self, place: Place) -> String {
        let row = &self.documents[place.file].stanzas[place.stanza].rows[place.row];
        format!("{}:{}", self.texts[place.file].file, row.number)
    }

    /// Quotes the lines as the file has them.
    fn report(&mut self, loss: Loss, clauses: &[&Clause]) {
        let Some(first) = clauses.first() else { return };
        let lines: Vec<&str> =
            clauses.iter().map(|clause| clause.origin.map_or(&*clause.text, |own| self.row(own))).collect();
        let place = first.origin.map_or_else(|| self.texts[first.file].file.into(), |origin| self.position(origin));
        self.losses.push(loss.message(self.plan, &place, self.plan.renamed(&first.subject), &lines.join("; ")));
    }

    fn said(&self, clause: &Clause) -> Said<(usize, String, Vec<String>)> {
        let meaning = meaning(&self.documents[clause.file], &Line::new(&clause.text));
        let mut words = [vec![clause.subject.clone()], meaning.words].concat();
        if words.len() == 2 && matches!(&*meaning.tag, "equivalent_to" | "disjoint_from" | "inverse_of") {
            words.sort();
        }
        Said { core: (clause.file, meaning.tag, words), notes: meaning.notes, is_new: clause.is_changed }
    }

    fn finish(mut self) -> Vec<String> {
        let mut clauses = std::mem::take(&mut self.clauses);
        // What a stanza had comes before what it is given.
        clauses.sort_by_key(|clause| self.place_kept(clause).is_none());
        let redundant = redundant(&clauses.iter().map(|clause| self.said(clause)).collect::<Vec<_>>());
        let (mut layouts, mut taken): (Vec<_>, _) = (self.documents.iter().map(Layout::new).collect(), Set::default());
        for (clause, mut is_dropped) in clauses.iter().zip(redundant) {
            let (tag, place) = (tag_of(&clause.text), self.place_kept(clause));
            if !is_dropped && is_single(tag) && !taken.insert((clause.file, &clause.subject, tag)) && place.is_none() {
                self.report(Loss::SecondValue, &[clause]);
                is_dropped = true;
            }
            match place {
                _ if is_dropped => self.discard(clause),
                Some(Place { file, stanza, row }) if clause.is_changed => {
                    layouts[file].replace(stanza, row, Some(clause.text.clone()));
                }
                Some(_) => {}
                None => {
                    self.discard(clause);
                    layouts[clause.file].add(&clause.subject, clause.text.clone());
                }
            }
        }
        for place in &self.removed {
            layouts[place.file].replace(place.stanza, place.row, None);
        }
        layouts.into_iter().map(|layout| layout.finish(self.plan)).collect()
    }

    /// The row of a line that keeps its stanza and its tag.
    fn place_kept(&self, clause: &Clause) -> Option<Place> {
        clause.origin.filter(|&origin| {
            self.documents[origin.file].stanzas[origin.stanza].iri == clause.subject
                && tag_of(self.row(origin)) == tag_of(&clause.text)
        })
    }
}
