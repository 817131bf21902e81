//! Finds what a user means by a label, local name, CURIE, IRI or exact synonym.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::{Kind, Terminology, TextKind, iri};
use crate::concept::{NameId, manchester, sorted};

impl Terminology {
    /// Every name of the kind that the text may mean. The error suggests near matches.
    pub fn find_all(&self, text: &str, kind: Option<Kind>) -> Result<Vec<NameId>, String> {
        let fits = |name: &NameId| kind.is_none_or(|kind| self.is(*name, kind));
        let unwrapped = |open, close| text.strip_prefix(open).and_then(|rest: &str| rest.strip_suffix(close));
        for text in [Some(text), unwrapped('<', '>'), unwrapped('\'', '\'')].into_iter().flatten() {
            for find in [Self::by_iri, Self::by_word, Self::by_short_name, Self::by_synonym] {
                let found: Vec<NameId> = find(self, text).into_iter().filter(fits).collect();
                if !found.is_empty() {
                    return Ok(found);
                }
            }
        }
        let what = match kind {
            Some(Kind::CLASS) => "class",
            Some(Kind::PROPERTY) => "property",
            Some(_) => "class or property",
            None => "entity",
        };
        let near = self.near_matches(text, fits);
        let hint = if near.is_empty() { String::new() } else { format!("; did you mean {}?", near.join(" or ")) };
        Err(format!("no {what} is called {text:?}{hint}"))
    }

    /// The one name that the text means. A live term is preferred to a deprecated one, and to a resource for its label.
    pub fn find_one(&self, text: &str, kind: Option<Kind>) -> Result<NameId, String> {
        let mut found = self.find_all(text, kind)?;
        for lesser in [Kind::TEXT, Kind::DEPRECATED] {
            if found.iter().any(|&name| !self.is(name, lesser)) {
                found.retain(|&name| !self.is(name, lesser));
            }
        }
        match found[..] {
            [only] => Ok(only),
            _ => {
                let mut iris: Vec<String> = found.iter().take(5).map(|&name| iri::bracketed(self.iri(name))).collect();
                if found.len() > iris.len() {
                    iris.push(format!("{} others", found.len() - iris.len()));
                }
                Err(format!("{text:?} could mean {}; give the IRI or a CURIE", iris.join(" or ")))
            }
        }
    }

    /// The name with this IRI, which may have its spaces escaped as in an axiom.
    pub fn find_written(&self, iri: &str) -> Option<NameId> {
        self.names.find(iri).or_else(|| self.names.find(&iri.replace("%20", " ")))
    }

    fn by_iri(&self, text: &str) -> Vec<NameId> {
        let mut iris = vec![text.to_owned()];
        if let Some((prefix, local)) = text.split_once(':') {
            iris.extend(
                self.prefixes.iter().filter(|known| known.0 == prefix).map(|known| format!("{}{local}", known.1)),
            );
            iris.extend(iri::expand(&[], text));
            iris.push(format!("{}{prefix}_{local}", iri::OBO));
        }
        sorted(iris.iter().filter_map(|iri| self.names.find(iri)))
    }

    fn words(&self, name: NameId) -> [&str; 2] {
        [self.label(name), iri::local_name(self.iri(name))]
    }

    fn by_word(&self, text: &str) -> Vec<NameId> {
        let hashes = |name| self.words(name).map(|word| (FxBuildHasher.hash_one(word), name));
        let index = self.lookup.get_or_init(|| sorted(self.names.ids().flat_map(hashes)));
        let hash = FxBuildHasher.hash_one(text);
        let same_hash =
            index[index.partition_point(|entry| entry.0 < hash)..].iter().take_while(|entry| entry.0 == hash);
        same_hash.map(|entry| entry.1).filter(|&name| self.words(name).contains(&text)).collect()
    }

    fn by_short_name(&self, text: &str) -> Vec<NameId> {
        let mut names = self.by_word(text.rsplit(':').next().unwrap_or(text));
        names.retain(|&name| self.short_name(self.iri(name)) == text);
        names
    }

    /// It is the last resort, so it needs no index.
    fn by_synonym(&self, text: &str) -> Vec<NameId> {
        let is_it = |(kind, own)| matches!(kind, TextKind::Label | TextKind::ExactSynonym) && own == text;
        self.names.ids().filter(|&name| self.texts.all(name).any(is_it)).collect()
    }

    fn near_matches(&self, text: &str, fits: impl Fn(&NameId) -> bool) -> Vec<String> {
        let wanted = if text.contains("://") { iri::local_name(text) } else { text }.to_lowercase();
        let words = self.names.ids().filter(fits).flat_map(|name| self.words(name));
        let mut near: Vec<(usize, &str)> = words
            .filter(|word| word.len().abs_diff(wanted.len()) <= 2 + wanted.len() / 3)
            .map(|word| (strsim::osa_distance(&wanted, &word.to_lowercase()), word))
            .filter(|near| near.0 <= 1 + wanted.len() / 3)
            .collect();
        near = sorted(near);
        near.iter()
            .take(3)
            .filter(|other| other.0 <= near[0].0 + 1)
            .map(|near| manchester::quoted(near.1).into_owned())
            .collect()
    }
}
