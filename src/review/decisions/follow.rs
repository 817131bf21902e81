//! Carries an accepted decision over from a retired name to the one that replaces it.

use super::{Decision, Decisions, Equivalence};
use crate::audit::pair_id;
use crate::concept::{Set, sorted};
use crate::load::Documents;
use crate::terminology::replacement::REPLACED_BY;
use crate::terminology::{Kind, iri};

/// The name itself if it is live, and else the live names at the ends of its chains of `replaced_by`.
pub(super) fn successors(documents: &Documents, name: &str) -> Vec<String> {
    let (mut open, mut seen, mut live) = (vec![name.to_owned()], Set::default(), Vec::new());
    while let Some(name) = open.pop() {
        match documents.kind(&name).filter(|_| seen.insert(name.clone())) {
            Some(kind) if kind.is(Kind::DEPRECATED) => {
                let values = documents.annotation_values(&name, &REPLACED_BY);
                open.extend(values.iter().filter_map(|value| meant_by(documents, value.trim(), &name)));
            }
            Some(_) => live.push(name),
            None => {}
        }
    }
    sorted(live)
}

/// People also write the replacement as a string, with an OBO id or with a CURIE in the retired name's namespace.
fn meant_by(documents: &Documents, value: &str, retired: &str) -> Option<String> {
    let curie = value.split_once(':');
    let obo = curie.map(|(prefix, local)| format!("{}{prefix}_{local}", iri::OBO));
    let beside =
        curie.filter(|_| iri::obo_id(retired).is_none()).map(|(_, local)| [iri::namespace(retired), local].concat());
    [Some(value.into()), obo, iri::expand(&[], value), beside]
        .into_iter()
        .flatten()
        .find(|iri| documents.kind(iri).is_some())
}

impl Decision {
    /// Whether the name has taken the place of one that the row has.
    pub(super) fn has_followed(&self, name: &str) -> bool {
        self.followed.iter().any(|[_, new]| new == name)
    }

    /// Leaves an equivalence alone if its names have become one, or one of them has no single successor.
    fn follow(&mut self, documents: &Documents) {
        for equivalence in self.subject.iter_mut().chain(&mut self.replacements) {
            let Some(old) = equivalence.renaming().map(<[&str; 2]>::from) else { continue };
            let [one, other] = old.map(|name| successors(documents, name));
            if let ([one], [other]) = (&one[..], &other[..])
                && one != other
            {
                let moved = old.into_iter().zip([one, other]).filter(|(old, new)| old != new);
                self.followed.extend(moved.map(|(old, new)| [old.into(), new.clone()]));
                *equivalence = Equivalence::of_names(one, other, equivalence.sort);
            }
        }
        if let Some([_, new]) = self.followed.iter().find(|[old, _]| Some(old) == self.survivor.as_ref()) {
            self.survivor = Some(new.clone());
        }
        if let Some((subject, (one, other))) = self.subject.as_ref().zip(self.iris()) {
            self.id = if self.is_pair { pair_id(one, other) } else { subject.id() };
        }
    }
}

impl Decisions {
    /// If `B` = `C` is accepted and `B` is retired in favour of `A`, then `A` = `C` is what remains to be merged.
    ///
    /// Returns a warning for each row that this changes. A row about `A` and `C` themselves has the last word.
    pub(super) fn follow(&mut self, documents: &Documents) -> Vec<String> {
        let mut warnings = Vec::new();
        self.by_id.values_mut().filter(|decision| decision.is_accepted()).for_each(|row| row.follow(documents));
        for decision in self.by_id.values() {
            let warning =
                |[old, new]: &[String; 2]| format!("<{old}> has been replaced by <{new}>, which takes its place");
            warnings.extend(decision.followed.iter().map(|names| decision.error(&warning(names)).to_string()));
        }
        let moved: Vec<(String, Decision)> = self.by_id.extract_if(.., |id, decision| *id != decision.id).collect();
        for (old_id, decision) in moved {
            let Some(own) = self.by_id.get(&decision.id).filter(|own| own.ruling.is_some()) else {
                self.by_id.insert(decision.id.clone(), decision);
                continue;
            };
            if own.keeps_apart() {
                let cause =
                    format!("it has no effect, since row {} of {} keeps {} apart", own.row, own.file, own.about());
                warnings.push(decision.error(&cause).to_string());
            }
            if !decision.replacements.is_empty() {
                self.by_id.insert(old_id.clone(), Decision { id: old_id, subject: None, ..decision });
            }
        }
        warnings
    }
}
