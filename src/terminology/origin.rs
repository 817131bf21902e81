//! Which names are the user's own, and which come from other ontologies.

use super::{Kind, Source, Terminology, iri};
use crate::concept::{Map, NameId, Set};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Own,
    /// Another ontology's file describes it, or it was copied into an OBO ontology from another id space.
    Imported,
    /// No file describes it, or any other name in its namespace.
    Mentioned,
}

/// Hosts at which anyone can have a name, each with the number of path segments that tell their owners apart.
const SHARED_HOSTS: [(&str, usize); 8] = [
    ("purl.org", 1),
    ("w3id.org", 1),
    ("w3.org", 2),
    ("semanticweb.org", 1),
    ("github.com", 1),
    ("raw.githubusercontent.com", 1),
    ("purl.bioontology.org", 2),
    ("ebi.ac.uk", 1),
];
/// The given files are the root of a modular ontology if they import this many files from their own site,
const FEWEST_MODULES: usize = 3;
/// or if those files describe this many times as many names as they do.
const MODULES_OUTWEIGH: usize = 5;

/// `go` for an ontology whose IRI is `…/obo/go.owl` or `…/obo/go/go-base.owl`.
fn obo_ontology(source: &Source) -> Option<&str> {
    source.ontology_iris.first()?.strip_prefix(iri::OBO)?.split(['.', '/', '-']).next()
}

/// Who publishes an IRI: its host, its owner at a shared host, or its OBO id space.
fn site(full: &str) -> String {
    if let Some(rest) = full.strip_prefix(iri::OBO) {
        let space =
            iri::obo_id(full).map_or_else(|| rest.split(['.', '/', '-', '#', '_']).next().unwrap_or(""), |id| id.0);
        return format!("obo/{}", space.to_lowercase());
    }
    let address = full.split_once("://").map_or(full, |(_, rest)| rest).trim_start_matches("www.").to_lowercase();
    let segments: Vec<&str> = address.split(['/', '#', ':']).collect();
    let owner = match segments[0] {
        "urn" => 1,
        host => SHARED_HOSTS.iter().find(|shared| shared.0 == host).map_or(0, |shared| shared.1),
    };
    segments[..segments.len().min(1 + owner)].join("/")
}

fn site_of_names(namespace: &str) -> String {
    site(&format!("{namespace}0"))
}

/// Whether the namespace is that of the ontology, or lies below its IRI.
fn lies_under(namespace: &str, ontology: &str) -> bool {
    let stem = ontology.trim_end_matches(['/', '#']);
    namespace.strip_prefix(stem).is_some_and(|rest| rest.is_empty() || rest.starts_with(['/', '#', ':']))
}

/// Whether the IRI lies where an OBO ontology publishes its extracts of other ontologies.
fn is_of_an_extract(full: &str) -> bool {
    full.strip_prefix(iri::OBO).is_some_and(|rest| rest.contains("/imports/"))
}

impl Terminology {
    /// Whether the user has named the id space, prefix or namespace of this IRI as their own.
    fn is_claimed(&self, full: &str) -> bool {
        self.conventions.own.iter().any(|claim| {
            let prefix = claim.trim_end_matches([':', '_']);
            iri::obo_id(full).is_some_and(|id| id.0.eq_ignore_ascii_case(prefix))
                || (claim.contains(':') && prefix.contains(':') && full.starts_with(claim))
                || self.prefixes.iter().any(|known| known.0 == prefix && full.starts_with(&known.1))
                || self.short_name(full).split_once(':').is_some_and(|short| short.0 == prefix)
        })
    }

    pub fn origins(&self) -> Vec<Origin> {
        let id_space = |name: NameId| iri::obo_id(self.iri(name)).map(|id| id.0);
        let is_in =
            |name: NameId, ontology: &str| id_space(name).is_some_and(|space| space.eq_ignore_ascii_case(ontology));
        let mut described: Set<&str> = Set::default();
        for source in self.sources.iter().filter(|source| !source.assumed) {
            described.extend(source.describes.iter().map(|&name| iri::namespace(self.iri(name))));
            described.extend(source.ontology_iris.iter().map(String::as_str));
        }
        let described_spaces: Set<String> = described
            .iter()
            .filter(|namespace| namespace.ends_with('_'))
            .map(|namespace| site_of_names(namespace))
            .collect();
        // An extract such as `…/obo/go/imports/chebi_import.owl` belongs to the ontology in whose folder it is published.
        let own_spaces: Vec<Option<&str>> = (self.sources.iter())
            .map(|source| {
                obo_ontology(source)
                    .filter(|ontology| described_spaces.contains(&format!("obo/{}", ontology.to_lowercase())))
            })
            .collect();
        let modules = self.namespaces_of_modules();
        let origin = |name: NameId| {
            let namespace = iri::namespace(self.iri(name));
            let copied = own_spaces[self.homes[name.index()] as usize]
                .is_some_and(|own| id_space(name).is_some() && !is_in(name, own));
            match described.contains(namespace) || described.contains(namespace.trim_end_matches(['#', '/'])) {
                _ if self.is_claimed(self.iri(name)) => Origin::Own,
                false if !described.is_empty() => Origin::Mentioned,
                _ if is_of_an_extract(namespace) && self.home(name).imported => Origin::Imported,
                _ if modules.contains(namespace) => Origin::Own,
                _ if copied || self.home(name).imported => Origin::Imported,
                _ => Origin::Own,
            }
        };
        let mut origins: Vec<Origin> = self.names.ids().map(origin).collect();
        self.disown_copied_properties(&mut origins);
        origins
    }

    /// A file often repeats the properties that it takes from other vocabularies, with their labels.
    fn disown_copied_properties(&self, origins: &mut [Origin]) {
        let is_term = |name: NameId| self.is(name, Kind::CLASS | Kind::INDIVIDUAL);
        let own: Vec<NameId> = self.names.ids().filter(|name| origins[name.index()] == Origin::Own).collect();
        let (terms, properties): (Vec<NameId>, Vec<NameId>) = own.into_iter().partition(|&name| is_term(name));
        let namespaces: Set<&str> = terms.iter().map(|&name| iri::namespace(self.iri(name))).collect();
        let given = self.sources.iter().filter(|source| !source.imported).flat_map(|source| &source.ontology_iris);
        let sites: Set<String> =
            namespaces.into_iter().map(site_of_names).chain(given.map(|root| site(root))).collect();
        for name in properties.into_iter().filter(|_| !terms.is_empty()) {
            if !sites.contains(&site(self.iri(name))) && !self.is_claimed(self.iri(name)) {
                origins[name.index()] = Origin::Imported;
            }
        }
    }

    /// How many names of each namespace have their home in a file that fits.
    fn homed(&self, fits: impl Fn(&Source) -> bool) -> Map<&str, usize> {
        let mut counts: Map<&str, usize> = Map::default();
        for source in self.sources.iter().filter(|source| !source.assumed && fits(source)) {
            for &name in source.describes.iter().filter(|&&name| std::ptr::eq(self.home(name), source)) {
                *counts.entry(iri::namespace(self.iri(name))).or_default() += 1;
            }
        }
        counts
    }

    /// The namespaces that are the user's own although imported files describe them.
    ///
    /// It goes by namespace and not by file, because an extract of another ontology is often published as a module.
    fn namespaces_of_modules(&self) -> Set<&str> {
        if !self.sources.iter().any(|source| source.imported) {
            return Set::default();
        }
        let (given, imported) = (self.homed(|source| !source.imported), self.homed(|source| source.imported));
        let roots: Vec<&String> =
            self.sources.iter().filter(|source| !source.imported).flat_map(|source| &source.ontology_iris).collect();
        let given_names: usize = given.values().sum();
        let mainly_given = |namespace: &str| given.get(namespace).is_some_and(|count| 2 * count > given_names);
        let mut sites: Set<String> = roots.iter().map(|root| site(root)).collect();
        let is_at = |sites: &Set<String>, namespace: &str| sites.contains(&site_of_names(namespace));
        if !imported.keys().chain(given.keys()).any(|namespace| is_at(&sites, namespace)) {
            // The names lie elsewhere than the ontology's IRI.
            if given.is_empty() {
                return self.namespaces_of_direct_imports();
            }
            sites.extend(
                given.keys().filter(|namespace| mainly_given(namespace)).map(|namespace| site_of_names(namespace)),
            );
        }
        let is_module =
            |source: &&Source| source.imported && source.ontology_iris.iter().any(|iri| sites.contains(&site(iri)));
        let module_names: usize =
            imported.iter().filter(|(namespace, _)| is_at(&sites, namespace)).map(|(_, count)| count).sum();
        let is_root = self.sources.iter().filter(is_module).count() >= FEWEST_MODULES
            || module_names >= MODULES_OUTWEIGH * given_names;
        let is_own = |namespace: &&str| {
            roots.iter().any(|root| lies_under(namespace, root))
                || is_at(&sites, namespace) && (is_root || mainly_given(namespace) || namespace.starts_with(iri::OBO))
        };
        imported.keys().copied().filter(is_own).collect()
    }

    /// A file that only imports stands for the files that it names, or for all where those describe nothing either.
    fn namespaces_of_direct_imports(&self) -> Set<&str> {
        let named: Set<&String> =
            self.sources.iter().filter(|source| !source.imported).flat_map(|source| &source.imports).collect();
        let direct = self.homed(|source| source.ontology_iris.iter().any(|iri| named.contains(iri)));
        if direct.is_empty() { self.homed(|_| true) } else { direct }.into_keys().collect()
    }
}
