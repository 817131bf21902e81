//! Reviewers' decisions, read from `findings.csv`, `renamings.csv` or the HTML report's download.

mod equivalence;
pub(crate) mod files;
mod follow;
mod handed_in;
mod history;
mod row;
mod seen;
mod settle;
mod sheet;

use std::collections::BTreeMap;

use petgraph::algo::astar;
use petgraph::graphmap::UnGraphMap;

pub(crate) use self::equivalence::{Equivalence, Sort};
pub(crate) use self::row::{Decision, Ruling};
pub(crate) use self::seen::Changed;
pub(crate) use self::sheet::Sheet;
#[cfg(any(test, fuzzing))]
pub(crate) use self::sheet::parse;
use crate::audit::Judged;
use crate::concept::Set;
use crate::error::{Error, Result};
use crate::terminology::Terminology;

#[derive(Clone, Default)]
pub(crate) struct Decisions {
    /// By id, every row as it was read.
    rows: BTreeMap<String, Vec<Decision>>,
    /// What the rows come to, as far as it still bears on the ontology.
    by_id: BTreeMap<String, Decision>,
    /// By id, how the rows about it contradict each other.
    clashes: BTreeMap<String, Error>,
    /// For what was found among the files and not read.
    pub warnings: Vec<String>,
}

/// Adds a later row about the same thing.
fn join(known: &mut Decision, mut later: Decision) -> Result<()> {
    let clash = |verbs: [&str; 2]| {
        later.error(&format!(
            "it {} what row {} of {} {}: {}",
            verbs[0],
            known.row,
            known.file,
            verbs[1],
            later.about()
        ))
    };
    let verb = |ruling| match ruling {
        Ruling::Accept => "accepts",
        Ruling::Reject => "rejects",
        Ruling::Fix => "marks for a fix",
    };
    // A `fix` is about one state of the pair, so a decision about another state follows it and does not contradict it.
    let same_state = later.fingerprints.iter().any(|state| known.fingerprints.contains(state));
    match (known.ruling, later.ruling) {
        (Some(earlier), Some(ruling))
            if known.is_accepted() != later.is_accepted()
                && (same_state || ![earlier, ruling].contains(&Ruling::Fix)) =>
        {
            return Err(clash([verb(ruling), verb(earlier)]));
        }
        (Some(Ruling::Fix), Some(Ruling::Fix)) => {
            later.fingerprints.append(&mut known.fingerprints);
            *known = later;
        }
        (Some(Ruling::Fix), Some(_)) => *known = later,
        // The pair of a lapsed `fix` is back in the sheet, where a reviewer may write a new comment.
        (Some(Ruling::Fix), None) => known.comment = later.comment,
        (Some(_), Some(Ruling::Fix) | None) => {}
        (Some(_), Some(_)) if known.subject.is_some() => {
            if known.survivor.is_some() && later.survivor.is_some() && known.survivor != later.survivor {
                return Err(clash(["retires", "keeps"]));
            }
            known.survivor = known.survivor.take().or(later.survivor);
            known.replacements.extend(later.replacements);
            known.seen.extend(later.seen);
            known.is_alone &= later.is_alone;
            if later.comment.contains(&known.comment) {
                known.comment = later.comment;
            } else if !known.comment.contains(&later.comment) {
                known.comment = format!("{}; {}", known.comment, later.comment);
            }
        }
        _ => *known = later,
    }
    Ok(())
}

/// What the rows about one thing say that no other replaces, and how they contradict each other if they do.
fn joined(rows: &[Decision]) -> (Option<Decision>, Option<Error>) {
    let is_current = |row: &&Decision| !rows.iter().any(|other| other.history.replaces(&row.history));
    // Edits by hand can make rows replace each other in a circle.
    let is_circle = !rows.iter().any(|row| is_current(&row));
    let mut current = rows.iter().filter(|row| is_circle || is_current(row)).cloned();
    let mut known = current.next();
    let clash = known.as_mut().and_then(|known| current.try_for_each(|row| join(known, row)).err());
    (known, clash)
}

impl Decisions {
    #[cfg(any(test, fuzzing))]
    pub fn add(&mut self, rows: Vec<Decision>) -> Result<()> {
        self.insert(rows);
        self.check_rows()
    }

    /// A contradiction is kept for later, since a row that is still to come may settle it.
    fn insert(&mut self, rows: Vec<Decision>) {
        let ids = crate::concept::sorted(rows.iter().map(|row| row.id.clone()));
        rows.into_iter().for_each(|row| self.rows.entry(row.id.clone()).or_default().push(row));
        for id in ids {
            let (decision, clash) = joined(&self.rows[&id]);
            self.clashes.remove(&id);
            self.clashes.extend(clash.map(|clash| (id.clone(), clash)));
            self.by_id.extend(decision.map(|decision| (id, decision)));
        }
    }

    /// Fails where two rows about one thing contradict each other.
    fn check_rows(&self) -> Result<()> {
        self.clashes.values().next().map_or(Ok(()), |clash| Err(clash.clone()))
    }

    /// Whether a row says nothing that is not known already.
    pub fn covers(&self, row: &Decision) -> bool {
        row.is_blank()
            || self.by_id.get(&row.id).is_some_and(|known| {
                (row.ruling.is_none() || row.ruling == known.ruling)
                    && (row.comment == known.comment || (row.ruling.is_some() && known.comment.contains(&row.comment)))
                    && (row.survivor.is_none() || row.survivor == known.survivor)
                    && (row.ruling != Some(Ruling::Accept)
                        || row.replacements.iter().all(|own| known.replacements.contains(own)))
                    && (row.ruling != Some(Ruling::Fix)
                        || row.fingerprints.iter().all(|own| known.fingerprints.contains(own)))
            })
    }

    pub fn comment(&self, id: &str) -> &str {
        self.by_id.get(id).map_or("", |decision| &decision.comment)
    }

    /// The IRI of the side of this pair that the reviewer wants to keep.
    pub fn survivor(&self, id: &str) -> Option<&str> {
        self.by_id.get(id)?.survivor.as_deref()
    }

    /// The IRIs that accepted rows choose as survivors.
    pub fn kept(&self) -> impl Iterator<Item = &str> {
        self.decided().filter(|decision| decision.is_accepted()).filter_map(|decision| decision.survivor.as_deref())
    }

    /// The other sides of those rows. Along a chain of merges, a name may be both kept and given up.
    pub fn given_up(&self) -> impl Iterator<Item = &str> {
        self.decided().filter(|decision| decision.is_accepted()).filter_map(|decision| {
            let (one, other) = decision.iris()?;
            Some(if decision.survivor.as_deref()?.replace(' ', "%20") == one { other } else { one })
        })
    }

    pub fn decided(&self) -> impl Iterator<Item = &Decision> {
        self.by_id.values().filter(|decision| decision.ruling.is_some())
    }

    pub fn to_fix(&self) -> impl Iterator<Item = &Decision> {
        self.decided().filter(|decision| decision.ruling == Some(Ruling::Fix))
    }

    /// All that the accepted rows assert, each once. A replacement that is rejected in its own row is left out.
    pub fn accepted(&self) -> Vec<(&Equivalence, &Decision)> {
        let (mut seen, mut all) = (Set::default(), Vec::new());
        let rejected =
            |equivalence: &&Equivalence| self.by_id.get(&equivalence.id()).is_some_and(|own| own.keeps_apart());
        for decision in self.decided().filter(|decision| decision.is_accepted()) {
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
    pub fn check_chains(&self, terminology: &Terminology) -> Result<()> {
        let mut links: UnGraphMap<&str, &Decision> = UnGraphMap::new();
        for (equivalence, decision) in self.accepted() {
            equivalence.renaming().into_iter().for_each(|(one, other)| _ = links.add_edge(one, other, decision));
        }
        for rejected in self.decided().filter(|decision| decision.keeps_apart()) {
            let ends =
                rejected.subject.as_ref().and_then(Equivalence::renaming).filter(|ends| links.contains_node(ends.0));
            if let Some((_, chain)) =
                ends.and_then(|(one, other)| astar(&links, one, |name| name == other, |_| 1, |_| 0))
            {
                let step = |link: &[&str]| {
                    let by = links.edge_weight(link[0], link[1])?;
                    let is_own = by.iris().is_some_and(|(one, other)| link.contains(&one) && link.contains(&other));
                    let [one, other] = [link[0], link[1]].map(|iri| terminology.find_written(iri));
                    let [one, other] = [one?, other?].map(|name| terminology.label(name));
                    let entry =
                        if is_own { String::new() } else { format!(", with its substitution {one:?} := {other:?}") };
                    Some(format!("row {} of {} ({}{entry})", by.row, by.file, by.about()))
                };
                let steps: Vec<String> = chain.windows(2).filter_map(step).collect();
                let clash =
                    format!("it rejects {}, which follows from accepting {}", rejected.about(), steps.join(" and "));
                return Err(rejected.error(&clash));
            }
        }
        Ok(())
    }

    pub fn judged(&self) -> Vec<Judged> {
        let judged = |decision: &Decision| {
            let (one, other) = decision.iris()?;
            Some(Judged { iris: [one.into(), other.into()], accepted: decision.is_accepted() })
        };
        self.decided().filter(|decision| decision.is_pair).filter_map(judged).collect()
    }

    /// The ids of the pairs that are decided, and of the replacements that are rejected.
    pub fn hidden(&self) -> Set<String> {
        self.decided()
            .filter(|decision| decision.is_pair || decision.keeps_apart())
            .map(|decision| decision.id.clone())
            .collect()
    }
}
