//! Reviewers' decisions, read from `findings.csv`, `renamings.csv` or the HTML report's download.

mod equivalence;

use std::collections::BTreeMap;
use std::path::Path;

use petgraph::algo::astar;
use petgraph::graphmap::UnGraphMap;

pub(crate) use self::equivalence::Equivalence;
use super::spreadsheet::{Row, Table, is_other_report};
use crate::audit::{Judged, pair_id};
use crate::concept::Set;
use crate::error::{Error, Result, excerpt};
use crate::text_file;

#[derive(Clone, Debug)]
pub(crate) struct Decision {
    pub id: String,
    /// Nothing for a row with a comment alone.
    pub accepted: Option<bool>,
    pub comment: String,
    /// The pair's own equivalence for a finding, and the replacement for a renaming. Nothing where only the id is left.
    pub subject: Option<Equivalence>,
    /// The substitution of a finding.
    pub replacements: Vec<Equivalence>,
    pub is_pair: bool,
    pub is_lexical: bool,
    pub file: String,
    pub row: usize,
}

#[derive(Default)]
pub(crate) struct Decisions {
    by_id: BTreeMap<String, Decision>,
}

/// The rows that hold a decision or a comment. Nothing where the text is no table for review.
pub(crate) fn parse(text: &str, file: &str) -> Result<Option<Vec<Decision>>> {
    if is_other_report(text) {
        return Ok(None);
    }
    let has = |header: &[String], column: &str| header.iter().any(|name| name == column);
    let table = Table::read(text, |header| {
        has(header, "decision") && ["id", "class_a", "name"].iter().any(|column| has(header, column))
    });
    let Some(table) = table.map_err(|error| error.in_file(file))? else { return Ok(None) };
    let decide = |row: Row<'_>| {
        decision(&row, file)
            .map_err(|cause| Error::new(format!("row {}: {cause}", row.number)).in_file(file))
            .transpose()
    };
    table.rows().filter_map(decide).collect::<Result<_>>().map(Some)
}

fn decision(row: &Row<'_>, file: &str) -> Result<Option<Decision>, String> {
    let accepted = match row.get("decision").to_lowercase().as_str() {
        "accept" => Some(true),
        "reject" => Some(false),
        "" if row.get("comment").is_empty() => return Ok(None),
        "" => None,
        // Files that were joined end to end repeat their header.
        "decision" => return Ok(None),
        _ => {
            return Err(format!(
                "unknown decision {:?}; write accept or reject, or leave the cell empty",
                excerpt(row.get("decision"))
            ));
        }
    };
    let mut replacements = Equivalence::split(row.get("axioms"))?;
    let (id, subject) = match [row.get("class_a"), row.get("class_b"), row.get("name"), row.get("value")] {
        [a, b, ..] if !a.is_empty() && !b.is_empty() => (pair_id(a, b), Some(Equivalence::of_classes(a, b))),
        [.., name, value]
            if !row.get("id").starts_with('p')
                && (replacements.len() == 1 || (!name.is_empty() && !value.is_empty())) =>
        {
            let replacement = replacements
                .pop()
                .unwrap_or_else(|| Equivalence::of_replacement(name, value, row.get("entity") == "property"));
            (replacement.id(), Some(replacement))
        }
        _ if accepted == Some(true) => {
            return Err("an accepted row needs its class_a and class_b, or its name and value".into());
        }
        _ if row.get("id").len() == 17 => (row.get("id").to_lowercase(), None),
        _ if accepted.is_none() => return Ok(None),
        _ => return Err("the row has neither an id nor its two classes".into()),
    };
    let (is_pair, is_lexical, comment) = (id.starts_with('p'), row.get("kind") == "lexical", row.get("comment").into());
    Ok(Some(Decision {
        id,
        accepted,
        comment,
        subject,
        replacements,
        is_pair,
        is_lexical,
        file: file.into(),
        row: row.number,
    }))
}

impl Decisions {
    pub fn read(&mut self, path: &Path) -> Result<()> {
        let file = text_file::display_name(path);
        let no_header = || {
            Error::new("no header row with the columns `decision` and `id` was found; save the sheet as CSV")
                .in_file(&file)
        };
        self.add(parse(&text_file::read(path)?, &file)?.ok_or_else(no_header)?)
    }

    pub fn add(&mut self, decisions: Vec<Decision>) -> Result<()> {
        for decision in decisions {
            let Some(known) = self.by_id.get_mut(&decision.id) else {
                self.by_id.insert(decision.id.clone(), decision);
                continue;
            };
            match (known.accepted, decision.accepted) {
                (Some(earlier), Some(later)) if earlier != later => {
                    let word = |accepted| if accepted { "accepts" } else { "rejects" };
                    let clash = format!(
                        "row {}: it {} what row {} of {} {}",
                        decision.row,
                        word(later),
                        known.row,
                        known.file,
                        word(earlier)
                    );
                    return Err(Error::new(clash).in_file(&decision.file));
                }
                (Some(_), Some(_)) if known.subject.is_some() => known.replacements.extend(decision.replacements),
                (Some(_), None) => {}
                _ => *known = decision,
            }
        }
        Ok(())
    }

    pub fn into_rows(self) -> Vec<Decision> {
        self.by_id.into_values().collect()
    }

    /// Whether a row says nothing that is not known already.
    pub fn covers(&self, row: &Decision) -> bool {
        self.by_id.get(&row.id).is_some_and(|known| {
            (row.accepted.is_none() || row.accepted == known.accepted) && row.comment == known.comment
        })
    }

    pub fn comment(&self, id: &str) -> &str {
        self.by_id.get(id).map_or("", |decision| &decision.comment)
    }

    pub fn decided(&self) -> impl Iterator<Item = &Decision> {
        self.by_id.values().filter(|decision| decision.accepted.is_some())
    }

    /// Takes out each decision about a name that is gone, and returns a warning for it.
    pub fn remove_stale(&mut self, is_live: impl Fn(&str) -> bool) -> Vec<String> {
        let gone = |equivalence: &Equivalence| equivalence.iris().into_iter().find(|iri| !is_live(iri));
        let mut stale = Vec::new();
        self.by_id.retain(|_, decision| {
            // A merge that has been carried out in part leaves the rest of the decision standing.
            decision.replacements.retain(|replacement| gone(replacement).is_none());
            let missing = decision.subject.as_ref().and_then(gone);
            stale.extend(
                missing
                    .iter()
                    .filter(|_| decision.accepted.is_some())
                    .map(|iri| (decision.file.clone(), decision.row, iri.clone())),
            );
            decision.subject.take_if(|_| missing.is_some());
            missing.is_none() || (decision.accepted == Some(true) && !decision.replacements.is_empty())
        });
        stale.sort();
        stale
            .iter()
            .map(|(file, row, iri)| {
                format!("{file}: row {row}: stale decision: <{iri}> no longer exists or is deprecated")
            })
            .collect()
    }

    /// All that the accepted rows assert, each once. A replacement that is rejected in its own row is left out.
    pub fn accepted(&self) -> Vec<(&Equivalence, &Decision)> {
        let (mut seen, mut all) = (Set::default(), Vec::new());
        let rejected = |equivalence: &&Equivalence| {
            self.by_id.get(&equivalence.id()).is_some_and(|own| own.accepted == Some(false))
        };
        for decision in self.decided().filter(|decision| decision.accepted == Some(true)) {
            let asserted = decision
                .subject
                .iter()
                .chain(decision.replacements.iter().filter(|replacement| !rejected(replacement)));
            all.extend(
                asserted.filter(|equivalence| seen.insert(equivalence.id())).map(|equivalence| (equivalence, decision)),
            );
        }
        all
    }

    /// Fails where accepted rows, taken together, merge two names that a row keeps apart.
    pub fn check_chains(&self) -> Result<()> {
        let mut links: UnGraphMap<&str, &Decision> = UnGraphMap::new();
        for (equivalence, decision) in self.accepted() {
            equivalence.renaming().into_iter().for_each(|(one, other)| _ = links.add_edge(one, other, decision));
        }
        for rejected in self.decided().filter(|decision| decision.accepted == Some(false)) {
            let ends =
                rejected.subject.as_ref().and_then(Equivalence::renaming).filter(|ends| links.contains_node(ends.0));
            if let Some((_, chain)) =
                ends.and_then(|(one, other)| astar(&links, one, |name| name == other, |_| 1, |_| 0))
            {
                let rows = chain
                    .windows(2)
                    .filter_map(|link| links.edge_weight(link[0], link[1]))
                    .map(|by| format!("row {} of {}", by.row, by.file));
                let clash = format!(
                    "row {}: it rejects what follows from accepting {}",
                    rejected.row,
                    rows.collect::<Vec<_>>().join(" and ")
                );
                return Err(Error::new(clash).in_file(&rejected.file));
            }
        }
        Ok(())
    }

    pub fn judged(&self) -> Vec<Judged> {
        let judged = |decision: &Decision| {
            let (one, other) = decision.subject.as_ref()?.renaming()?;
            Some(Judged { iris: [one.into(), other.into()], accepted: decision.accepted? })
        };
        self.decided().filter(|decision| decision.is_pair).filter_map(judged).collect()
    }

    /// The ids of the pairs that are decided, and of the replacements that are rejected.
    pub fn hidden(&self) -> Set<String> {
        self.decided()
            .filter(|decision| decision.is_pair || decision.accepted == Some(false))
            .map(|decision| decision.id.clone())
            .collect()
    }
}
