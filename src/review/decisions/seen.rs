//! What a row showed its reviewer, and how the ontology differs from that now.

use std::collections::BTreeMap;

use super::{Decision, Decisions};
use crate::audit::Fingerprints;
use crate::concept::{Concept, NameId, Store, manchester, sorted};
use crate::error::excerpt;
use crate::review::spreadsheet::Row;
use crate::terminology::{Kind, Labels, Terminology, TextKind, iri};

/// The columns that tell what a row is about, and what the review page needs to write it again.
const COLUMNS: [&str; 17] = [
    "kind",
    "entity",
    "class_a",
    "class_b",
    "label_a",
    "label_b",
    "text_definition_a",
    "text_definition_b",
    "definition_a",
    "definition_b",
    "substitution",
    "name",
    "label",
    "replacement",
    "axioms",
    "keep",
    "fingerprint",
];

/// The cells of a row that are not empty, by column.
#[derive(Clone, Debug, Default)]
pub(crate) struct Seen(BTreeMap<&'static str, String>);

/// An accepted row of which a term has been edited since.
pub(crate) struct Changed {
    /// That of the row.
    pub id: String,
    /// What became of the term.
    pub edit: String,
    /// The same after the file and the row.
    pub text: String,
    /// Whether the term may now mean something else: its label or its definition is another.
    pub is_grave: bool,
}

/// What became of one term.
struct Edit {
    name: NameId,
    /// `None` if neither its label nor its definition is another.
    grave: Option<String>,
}

impl Seen {
    pub(super) fn of(row: &Row<'_>) -> Self {
        // The name and the value of a renaming are its two sides.
        let renamed = [("text_definition_a", "text_definition_name"), ("text_definition_b", "text_definition_value")];
        let cells = COLUMNS
            .map(|column| (column, column))
            .into_iter()
            .chain(renamed)
            .map(|(own, column)| (own, row.get(column)));
        Self(cells.filter(|(_, text)| !text.is_empty()).map(|(column, text)| (column, text.into())).collect())
    }

    pub fn get(&self, column: &str) -> &str {
        self.0.get(column).map_or("", String::as_str)
    }

    pub(super) fn cells(&self) -> &BTreeMap<&'static str, String> {
        &self.0
    }

    fn edits(&self, decision: &Decision, terminology: &Terminology, prints: &Fingerprints) -> Vec<Edit> {
        // A term that has been merged since is not the one that the row showed.
        let live = |iri: &str| terminology.find_written(iri).filter(|&name| !terminology.is(name, Kind::DEPRECATED));
        let mut edits = Vec::new();
        for side in ["a", "b"] {
            let cell = |column: &str| self.get(&format!("{column}_{side}"));
            let Some(name) = live(cell("class")) else { continue };
            let fingerprint = self.get("fingerprint").to_lowercase();
            if fingerprint.contains(&prints.text(name)) {
                continue;
            }
            // Only a row with these two would have shown a text definition, had there been one.
            let shows_texts = !fingerprint.is_empty() && !cell("definition").is_empty();
            let grave = other_label(terminology, name, cell("label"))
                .or_else(|| other_text(terminology, name, cell("text_definition"), shows_texts))
                .or_else(|| other_logic(terminology, name, cell("definition")));
            edits.extend((grave.is_some() || !fingerprint.is_empty()).then_some(Edit { name, grave }));
        }
        if let Some(renaming) = decision.subject.as_ref().filter(|_| !decision.is_pair && decision.followed.is_empty())
        {
            let names = [Some(renaming.name()), renaming.renaming().map(|(_, value)| value)];
            for (name, column) in names.into_iter().zip(["text_definition_a", "text_definition_b"]) {
                let Some(name) = name.and_then(live) else { continue };
                edits.extend(
                    other_text(terminology, name, self.get(column), false).map(|text| Edit { name, grave: Some(text) }),
                );
            }
        }
        let worded = ["substitution", "label", "replacement"].map(|column| self.get(column));
        let own = decision.subject.iter().filter(|_| !decision.is_pair).chain(&decision.replacements);
        let replaced = own.filter(|_| !worded[0].is_empty() || !worded[2].is_empty()).flat_map(|own| own.iris());
        for name in replaced.filter(|iri| !decision.has_followed(iri)).filter_map(|iri| live(&iri)) {
            if !is_worded_in(terminology, name, &worded.join(" ")) {
                edits.push(Edit { name, grave: Some("the row calls it otherwise".into()) });
            }
        }
        edits
    }
}

/// Spreadsheets change spacing, and a long cell is cut off.
fn is_same_text(seen: &str, now: &str) -> bool {
    let [seen, now] = [seen, now].map(|text| text.split_whitespace().collect::<Vec<_>>().join(" "));
    seen == now || seen.strip_suffix('…').is_some_and(|start| now.starts_with(start))
}

fn texts(terminology: &Terminology, name: NameId, kind: TextKind) -> impl Iterator<Item = &str> {
    terminology.texts.all(name).filter(move |(own, _)| *own == kind).map(|(_, text)| text)
}

/// The reviewer may have seen the label in another language.
fn labels(terminology: &Terminology, name: NameId) -> impl Iterator<Item = &str> {
    texts(terminology, name, TextKind::Label).chain([terminology.label(name)])
}

fn other_label(terminology: &Terminology, name: NameId, seen: &str) -> Option<String> {
    let is_same = seen.is_empty() || labels(terminology, name).any(|label| is_same_text(seen, label));
    (!is_same).then(|| format!("its label was {:?}", excerpt(seen)))
}

fn other_text(terminology: &Terminology, name: NameId, seen: &str, shows_texts: bool) -> Option<String> {
    let mut now = texts(terminology, name, TextKind::Definition);
    if seen.is_empty() {
        return (shows_texts && now.next().is_some()).then(|| "it had no text definition".into());
    }
    (!now.any(|text| is_same_text(seen, text))).then(|| format!("its text definition was {:?}", excerpt(seen)))
}

/// A defined class must have the definition that was shown. Of any other, some part of its description must be left.
fn other_logic(terminology: &Terminology, name: NameId, seen: &str) -> Option<String> {
    if seen.is_empty() || seen.ends_with('…') || !terminology.is(name, Kind::CLASS) {
        return None;
    }
    let (store, labels) = (&mut Store::over(&terminology.store), Labels::plain(terminology));
    let description = store.and(terminology.superclasses.get(name).iter().copied());
    let parts = |concept: Concept| conjuncts(&manchester::text(store, &labels, concept));
    let (old, described) = (conjuncts(seen), parts(description));
    let is_same = if terminology.is_defined(name) {
        old == described || terminology.definitions(name).any(|definition| parts(definition) == old)
    } else {
        seen == "Thing" || old.iter().any(|part| described.contains(part))
    };
    (!is_same).then(|| format!("its logic was {}", excerpt(seen)))
}

/// The conjuncts of a Manchester expression, each as its words, in an order that does not depend on the run.
fn conjuncts(expression: &str) -> Vec<Vec<String>> {
    let (mut all, mut word, mut depth) = (vec![Vec::new()], String::new(), 0);
    let (mut quote, mut is_escaped) = (None, false);
    for letter in expression.chars().chain([' ']) {
        match letter {
            _ if std::mem::take(&mut is_escaped) => word.push(letter),
            '\\' => is_escaped = true,
            '\'' | '"' if quote.is_none_or(|open| open == letter) => quote = quote.xor(Some(letter)),
            ' ' | '(' | ')' if quote.is_none() => {
                if word == "and" && depth == 0 {
                    all.push(Vec::new());
                } else if let Some(words) = all.last_mut().filter(|_| !word.is_empty()) {
                    words.push(without_id(&word).to_owned());
                }
                word.clear();
                depth += i32::from(letter == '(') - i32::from(letter == ')');
            }
            _ => word.push(letter),
        }
    }
    sorted(all.into_iter().map(sorted))
}

/// Where two names of a row have one label, each is written as `label (T:1)`, or as `t:label`.
fn without_id(word: &str) -> &str {
    let tagged = word.strip_suffix(')').and_then(|rest| rest.rsplit_once(" ("));
    let label = tagged.filter(|(_, id)| id.contains(':')).map_or(word, |(label, _)| label);
    label.rsplit(':').next().unwrap_or(label)
}

fn is_worded_in(terminology: &Terminology, name: NameId, cells: &str) -> bool {
    let plain = |text: &str| text.replace(|letter: char| letter.is_whitespace() || "\\'".contains(letter), "");
    let cells = plain(cells);
    let mut words = labels(terminology, name).chain([iri::local_name(terminology.iri(name))]);
    cells.contains('…') || words.any(|word| cells.contains(&plain(word)))
}

impl Decisions {
    /// The edits since each row was accepted. Of several rows about one pair, the one that saw most of today counts.
    pub fn changed(&self, terminology: &Terminology, prints: &Fingerprints) -> Vec<Changed> {
        let mut all = Vec::new();
        for decision in self.decided().filter(|decision| decision.is_accepted()) {
            let edits = decision.seen.iter().map(|seen| seen.edits(decision, terminology, prints));
            let mildest = edits.min_by_key(|edits| (edits.iter().any(|edit| edit.grave.is_some()), edits.len()));
            for Edit { name, grave } in mildest.unwrap_or_default() {
                let term = format!("{} ({})", terminology.short_name(terminology.iri(name)), terminology.label(name));
                let what = grave.as_deref().unwrap_or("its label and definition are the same");
                let edit = format!("{term} has been edited since this row was accepted: {what}");
                let text = decision.error(&edit).to_string();
                all.push(Changed { id: decision.id.clone(), edit, text, is_grave: grave.is_some() });
            }
        }
        all
    }
}
