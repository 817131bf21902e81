//! All that a terminology says, as text.

use std::fmt::Write as _;
use std::fs;

use crate::concept::{NameId, Role, functional};
use crate::error::Result;
use crate::load::{Documents, Options, read};
use crate::terminology::{Iris, Kind, Terminology, iri};

const KINDS: [(Kind, &str); 7] = [
    (Kind::CLASS, "class"),
    (Kind::OBJECT_PROPERTY, "object property"),
    (Kind::DATA_PROPERTY, "data property"),
    (Kind::INDIVIDUAL, "individual"),
    (Kind::SKOS_CONCEPT, "concept"),
    (Kind::DEPRECATED, "deprecated"),
    (Kind::PARTLY_DEFINED, "partly defined"),
];

/// One statement per line, with the tests' namespace left out.
pub(super) fn dump(loaded: Result<Documents>) -> String {
    let terminology = match loaded {
        Ok(documents) => documents.into_terminology(),
        Err(error) => return format!("error: {error}\n"),
    };
    let mut out = String::new();
    let shown = Kind::CLASS | Kind::PROPERTY | Kind::INDIVIDUAL;
    for name in terminology.names.ids().filter(|&name| terminology.is(name, shown)) {
        entity(&terminology, name, &mut out);
    }
    other_axioms(&terminology, &mut out);
    terminology.gaps.unused.iter().for_each(|(kind, count)| writeln!(out, "unused: {count} {kind}").unwrap());
    terminology.gaps.messages(usize::MAX).iter().for_each(|message| writeln!(out, "warning: {message}").unwrap());
    let short =
        [("https://example.org/t#", ""), (iri::OBO, "obo:"), (iri::XSD, "xsd:"), (iri::OBO_IN_OWL, "oboInOwl:")];
    short.iter().fold(out, |out, (long, short)| out.replace(long, short))
}

pub(super) fn dump_bytes(bytes: &[u8]) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("file"), bytes).unwrap();
    dump(read(&[folder.path().join("file")], &Options::default())).replace(&format!("{}/", folder.path().display()), "")
}

fn entity(terminology: &Terminology, name: NameId, out: &mut String) {
    let text = |concept| functional::text(&terminology.store, &Iris(terminology), concept);
    let kinds = KINDS.into_iter().chain([(Kind::PARTLY_DESCRIBED, "partly described")]);
    let kinds: Vec<&str> = kinds.filter(|kind| terminology.is(name, kind.0)).map(|kind| kind.1).collect();
    writeln!(out, "{} {}", kinds.join(", "), terminology.iri(name)).unwrap();
    let mut line = |line: String| writeln!(out, "  {line}").unwrap();
    terminology.texts.all(name).for_each(|(kind, text)| line(format!("{kind:?} {text}")));
    terminology.values(name).for_each(|(property, text)| line(format!("{} {text}", terminology.iri(property))));
    terminology.equivalents.get(name).iter().for_each(|&other| line(format!("= {}", text(other))));
    terminology.superclasses.get(name).iter().for_each(|&upper| line(format!("< {}", text(upper))));
    terminology.broader.get(name).iter().for_each(|&upper| line(format!("narrower than {}", terminology.iri(upper))));
}

fn other_axioms(terminology: &Terminology, out: &mut String) {
    let text = |concept| functional::text(&terminology.store, &Iris(terminology), concept);
    let iri = |name| terminology.iri(name);
    let role = |role: Role| format!("{}{}", if role.is_inverse() { "inverse " } else { "" }, iri(role.name()));
    let mut line = |line: String| writeln!(out, "{line}").unwrap();
    let Terminology { general, disjoint_groups, roles, chains, reflexive, domains, ranges, .. } = terminology;
    general.iter().for_each(|&(lower, upper)| line(format!("{} < {}", text(lower), text(upper))));
    for group in disjoint_groups {
        line(format!("disjoint {}", group.iter().map(|&one| text(one)).collect::<Vec<_>>().join(" ")));
    }
    roles.below.iter().for_each(|&(lower, upper)| line(format!("property {} < {}", iri(lower), iri(upper))));
    roles.inverses.iter().for_each(|&(one, other)| line(format!("inverses {} {}", iri(one), iri(other))));
    roles.transitive.iter().for_each(|&name| line(format!("transitive {}", iri(name))));
    reflexive.iter().for_each(|&name| line(format!("reflexive {}", iri(name))));
    for chain in chains {
        let steps: Vec<String> = chain.steps.iter().map(|&step| role(step)).collect();
        line(format!("chain {} < {}", steps.join(" o "), role(chain.implies)));
    }
    domains.iter().for_each(|&(property, class)| line(format!("domain {} {}", role(property), text(class))));
    ranges.iter().for_each(|&(property, class)| line(format!("range {} {}", role(property), text(class))));
    terminology.assertions.iter().for_each(|&(name, class)| line(format!("{} is a {}", iri(name), text(class))));
    for group in &terminology.different {
        line(format!("different {}", group.iter().map(|&name| iri(name)).collect::<Vec<_>>().join(" ")));
    }
}
