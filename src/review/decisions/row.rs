//! One row of a reviewed file.

use super::equivalence::{Equivalence, Sort};
use super::history::History;
use super::seen::Seen;
use crate::audit::pair_id;
use crate::error::{Error, Result, excerpt};
use crate::review::spreadsheet::Row;
use crate::terminology::iri;

/// What a reviewer says of a pair or a replacement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ruling {
    /// The two are the same. `accept-pair` is this with no replacements.
    Accept,
    Reject,
    /// The two are distinct, but one of them needs mending. It holds until either changes.
    Fix,
}

#[derive(Clone, Debug)]
pub(crate) struct Decision {
    pub id: String,
    /// Nothing for a row that has only a comment or a survivor so far.
    pub ruling: Option<Ruling>,
    pub comment: String,
    /// The pair's own equivalence for a finding, and the replacement for a renaming. Nothing where only the id is left.
    pub subject: Option<Equivalence>,
    /// The substitution of a finding.
    pub replacements: Vec<Equivalence>,
    /// The IRI of the side that the reviewer wants to survive a merge.
    pub survivor: Option<String>,
    /// The states of the pair that reviewers saw, from the `fingerprint` column.
    pub fingerprints: Vec<String>,
    /// What each of the rows showed that have this ruling. There is at least one.
    pub seen: Vec<Seen>,
    /// Each retired name of the row, with the one that has taken its place.
    pub followed: Vec<[String; 2]>,
    pub history: History,
    /// Whether it says `accept-pair`.
    pub is_alone: bool,
    pub is_pair: bool,
    pub is_lexical: bool,
    pub file: String,
    pub row: usize,
}

impl Decision {
    pub fn is_accepted(&self) -> bool {
        self.ruling == Some(Ruling::Accept)
    }

    /// Whether it has nothing but a history.
    pub fn is_blank(&self) -> bool {
        self.ruling.is_none() && self.comment.is_empty() && self.survivor.is_none()
    }

    /// That of its ruling, or `open`.
    pub(super) fn word(&self) -> &'static str {
        word_for(self.ruling, self.is_alone)
    }

    /// `a`, `b` or nothing, for the sides as its first row has them.
    pub(super) fn kept_side(&self) -> &'static str {
        side_of(self.survivor.as_deref(), self.seen.first().map_or("", |seen| seen.get("class_a")))
    }

    /// Whether it says that the two are not the same.
    pub fn keeps_apart(&self) -> bool {
        matches!(self.ruling, Some(Ruling::Reject | Ruling::Fix))
    }

    /// The IRIs of the two names that it is about, unless one side is an expression.
    pub fn iris(&self) -> Option<(&str, &str)> {
        self.subject.as_ref()?.renaming()
    }

    /// Its terms as the row calls them: `"pump" / "feed pump"`.
    pub fn about(&self) -> String {
        let cell = |column| self.seen.first().map_or("", |seen| seen.get(column));
        let worded =
            |column, full| Some(cell(column)).filter(|label| !label.is_empty()).unwrap_or(iri::local_name(full));
        match self.iris() {
            Some((one, other)) if self.is_pair => {
                format!("{:?} / {:?}", worded("label_a", one), worded("label_b", other))
            }
            _ if !cell("substitution").is_empty() && !self.is_pair => cell("substitution").into(),
            Some((name, value)) => format!("{} := {}", worded("label", name), worded("replacement", value)),
            None if !cell("replacement").is_empty() => format!("{} := {}", cell("label"), cell("replacement")),
            None => self.id.clone(),
        }
    }

    /// An error that names the row.
    pub fn error(&self, cause: &str) -> Error {
        Error::new(format!("row {}: {cause}", self.row)).in_file(&self.file)
    }
}

fn word_for(ruling: Option<Ruling>, is_alone: bool) -> &'static str {
    match ruling {
        Some(Ruling::Accept) if is_alone => "accept-pair",
        Some(Ruling::Accept) => "accept",
        Some(Ruling::Reject) => "reject",
        Some(Ruling::Fix) => "fix",
        None => "open",
    }
}

fn side_of(survivor: Option<&str>, class_a: &str) -> &'static str {
    survivor.map_or("", |iri| if iri == class_a { "a" } else { "b" })
}

fn normal_word(cell: &str) -> String {
    cell.to_lowercase().replace([' ', '_'], "-")
}

pub(super) fn is_decision_word(cell: &str) -> bool {
    cell.len() < 12 && ["accept", "accept-pair", "reject", "fix", "needs-fix"].contains(&normal_word(cell).as_str())
}

/// `None` for a row in which a reviewer has written nothing.
pub(super) fn decision(row: &Row<'_>, file: &str) -> Result<Option<Decision>, String> {
    let word = normal_word(row.get("decision"));
    if let Some((_, other)) = row.cells().find(|(column, cell)| *column == "decision" && normal_word(cell) != word) {
        return Err(format!("two columns are called `decision`, and say {word:?} and {:?}", excerpt(other)));
    }
    let ruling = match word.as_str() {
        "accept" | "accept-pair" => Some(Ruling::Accept),
        "reject" => Some(Ruling::Reject),
        "fix" | "needs-fix" => Some(Ruling::Fix),
        "" if ["comment", "keep", "history"].iter().all(|column| row.get(column).is_empty()) => return Ok(None),
        "" => None,
        _ => {
            return Err(format!(
                "unknown decision {:?}; write accept, accept-pair, reject or fix, or leave the cell empty",
                excerpt(row.get("decision"))
            ));
        }
    };
    let mut replacements = Equivalence::split(row.get("axioms"))?;
    let sort = Sort::of_word(row.get("entity"));
    let (id, subject) = match [row.get("class_a"), row.get("class_b"), row.get("name"), row.get("value")] {
        [a, b, ..] if !a.is_empty() && !b.is_empty() => (pair_id(a, b), Some(Equivalence::of_names(a, b, sort))),
        [.., name, value]
            if !row.get("id").starts_with('p')
                && (replacements.len() == 1 || (!name.is_empty() && !value.is_empty())) =>
        {
            let replacement = replacements.pop().unwrap_or_else(|| Equivalence::of_replacement(name, value, sort));
            (replacement.id(), Some(replacement))
        }
        _ if ruling == Some(Ruling::Accept) => {
            return Err("an accepted row needs its class_a and class_b, or its name and value".into());
        }
        _ if row.get("id").len() == 17 => (row.get("id").to_lowercase(), None),
        _ if ruling.is_none() => return Ok(None),
        _ => return Err("the row has neither an id nor its two classes".into()),
    };
    let is_pair = id.starts_with('p');
    if ruling == Some(Ruling::Fix) && !(is_pair && subject.is_some()) {
        return Err("`fix` is for a pair, with its class_a and class_b; a replacement is accepted or rejected".into());
    }
    let is_alone = word == "accept-pair";
    if is_alone {
        replacements.clear();
    }
    let survivor = if matches!(ruling, Some(Ruling::Accept) | None) && is_pair && subject.is_some() {
        survivor(row)?
    } else {
        None
    };
    let side = side_of(survivor.as_deref(), row.get("class_a"));
    Ok(Some(Decision {
        id,
        ruling,
        comment: row.get("comment").into(),
        subject,
        replacements,
        survivor,
        fingerprints: row.get("fingerprint").split_whitespace().map(str::to_lowercase).collect(),
        seen: vec![Seen::of(row)],
        followed: Vec::new(),
        history: History::new(row.get("history"), file, word_for(ruling, is_alone), side),
        is_alone,
        is_pair,
        is_lexical: row.get("kind") == "lexical",
        file: file.into(),
        row: row.number,
    }))
}

/// The side that the `keep` cell names: as `a` or `b`, or by its IRI, CURIE, local name or label.
fn survivor(row: &Row<'_>) -> Result<Option<String>, String> {
    let keep = row.get("keep");
    // A reviewer's own column of this name may hold anything, and sheets that have one must go on opening.
    let is_ours = row.has_column("fingerprint");
    let is_called = |side: &&str| {
        let full = row.get(&format!("class_{side}"));
        [full, iri::local_name(full), row.get(&format!("curie_{side}")), row.get(&format!("label_{side}"))]
            .contains(&keep)
            || iri::obo_id(full).is_some_and(|id| keep.split_once(':') == Some(id))
    };
    let sides: Vec<&str> = match keep.to_lowercase().as_str() {
        "" => return Ok(None),
        "a" => vec!["a"],
        "b" => vec!["b"],
        _ => ["a", "b"].into_iter().filter(is_called).collect(),
    };
    match sides[..] {
        [side] => Ok(Some(row.get(&format!("class_{side}")).into())),
        [] if !is_ours => Ok(None),
        [] => Err(format!("keep: {:?} is neither of the two; write a or b", excerpt(keep))),
        _ => Err(format!("keep: both are called {:?}; write a or b", excerpt(keep))),
    }
}
