//! Expressions as plain trees, with a parser and subsumption tests that share nothing with the product.

use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Atom {
    /// A constant, a variable, or `Nothing`.
    Name(String),
    Not(String),
    Min(String, u32),
    Max(String, u32),
    /// Its property may be a path.
    Only(String, Tree),
    Some(String, Tree),
}

/// A conjunction.
pub type Tree = Vec<Atom>;
pub type Axioms = Vec<(Vec<&'static str>, &'static str)>;

pub fn text(tree: &Tree) -> String {
    let atom = |atom: &Atom| match atom {
        Atom::Name(name) => name.clone(),
        Atom::Not(name) => format!("(not {name})"),
        Atom::Min(role, count) => format!("({role} min {count})"),
        Atom::Max(role, count) => format!("({role} max {count})"),
        Atom::Only(role, filler) => format!("({role} only ({}))", text(filler)),
        Atom::Some(role, filler) => format!("({role} some ({}))", text(filler)),
    };
    if tree.is_empty() { "Thing".into() } else { tree.iter().map(atom).collect::<Vec<_>>().join(" and ") }
}

fn split_outside_brackets<'t>(text: &'t str, separator: &str) -> Option<(&'t str, &'t str)> {
    let balanced = |at: usize| text[..at].matches('(').count() == text[..at].matches(')').count();
    text.match_indices(separator)
        .find(|found| balanced(found.0))
        .map(|(at, _)| (&text[..at], &text[at + separator.len()..]))
}

pub fn parse(text: &str) -> Tree {
    let split = |separator| split_outside_brackets(text, separator);
    if let Some((first, rest)) = split(" and ") {
        [parse(first), parse(rest)].concat()
    } else if let Some((role, filler)) = split(" only ") {
        vec![Atom::Only(role.into(), parse(filler))]
    } else if let Some((role, filler)) = split(" some ") {
        vec![Atom::Some(role.into(), parse(filler))]
    } else if let Some((role, count)) = split(" min ") {
        vec![Atom::Min(role.into(), count.parse().unwrap())]
    } else if let Some((role, count)) = split(" max ") {
        vec![Atom::Max(role.into(), count.parse().unwrap())]
    } else if let Some(name) = text.strip_prefix("not ") {
        vec![Atom::Not(name.into())]
    } else if let Some(inner) = text.strip_prefix('(') {
        parse(inner.strip_suffix(')').unwrap())
    } else {
        if text == "Thing" { vec![] } else { vec![Atom::Name(text.into())] }
    }
}

pub fn substitute(tree: &Tree, values: &BTreeMap<String, Tree>) -> Tree {
    let role = |role: &String| values.get(role).map_or(role.clone(), text);
    let atom = |atom: &Atom| match atom {
        Atom::Name(name) if values.contains_key(name) => values[name].clone(),
        Atom::Only(own, filler) => vec![Atom::Only(role(own), substitute(filler, values))],
        Atom::Some(own, filler) => vec![Atom::Some(role(own), substitute(filler, values))],
        Atom::Min(own, count) => vec![Atom::Min(role(own), *count)],
        Atom::Max(own, count) => vec![Atom::Max(role(own), *count)],
        other => vec![other.clone()],
    };
    tree.iter().flat_map(atom).collect()
}

pub fn saturate(mut names: BTreeSet<String>, axioms: &Axioms) -> BTreeSet<String> {
    while let Some(axiom) =
        axioms.iter().find(|(body, head)| !names.contains(*head) && body.iter().all(|name| names.contains(*name)))
    {
        names.insert(axiom.1.into());
    }
    names
}

fn names(tree: &Tree, axioms: &Axioms) -> BTreeSet<String> {
    saturate(
        tree.iter().filter_map(|atom| if let Atom::Name(name) = atom { Some(name.clone()) } else { None }).collect(),
        axioms,
    )
}

fn values_of(tree: &Tree, role: &str) -> Tree {
    let filler = |atom: &Atom| match atom {
        Atom::Only(own, filler) if own == role => filler.clone(),
        Atom::Max(own, 0) if own == role => parse("Nothing"),
        _ => vec![],
    };
    tree.iter().flat_map(filler).collect()
}

fn is_unsatisfiable(tree: &Tree, axioms: &Axioms) -> bool {
    let names = names(tree, axioms);
    tree.iter().any(|atom| match atom {
        Atom::Name(name) => name == "Nothing",
        Atom::Not(name) => names.contains(name),
        Atom::Min(role, least) if *least > 0 => {
            is_unsatisfiable(&values_of(tree, role), axioms)
                || tree.iter().any(|other| matches!(other, Atom::Max(own, most) if own == role && most < least))
        }
        _ => false,
    })
}

/// Subsumption in ALN and in EL. An ALN atom is implied where its negation is unsatisfiable with the left side.
pub fn subsumed(left: &Tree, right: &Tree, axioms: &Axioms) -> bool {
    let refutes = |negation: Atom| is_unsatisfiable(&[left.clone(), vec![negation]].concat(), axioms);
    is_unsatisfiable(left, axioms)
        || right.iter().all(|atom| match atom {
            Atom::Name(name) => names(left, axioms).contains(name),
            Atom::Not(name) => refutes(Atom::Name(name.clone())),
            Atom::Min(role, count) => {
                *count == 0
                    || left.iter().any(|own| matches!(own, Atom::Min(own, least) if own == role && least >= count))
            }
            Atom::Max(role, count) => refutes(Atom::Min(role.clone(), count + 1)),
            Atom::Only(role, filler) => subsumed(&values_of(left, role), filler, axioms),
            Atom::Some(role, filler) => left
                .iter()
                .any(|own| matches!(own, Atom::Some(own, have) if own == role && subsumed(have, filler, axioms))),
        })
}

/// For each name of an FLreg expression, a regular expression for the words at which it holds.
pub fn languages(tree: &Tree, before: &str, found: &mut BTreeMap<String, Vec<String>>) {
    for atom in tree {
        match atom {
            Atom::Name(name) => found.entry(name.clone()).or_default().push(before.into()),
            Atom::Only(path, filler) => languages(filler, &format!("{before}({})", path.replace('/', "")), found),
            other => panic!("{other:?} is not FLreg"),
        }
    }
}

/// Subsumption in FLreg, on the words of up to six letters.
pub fn subsumed_on_short_words(left: &Tree, right: &Tree, axioms: &Axioms) -> bool {
    let [have, need] = [left, right].map(|side| {
        let mut found = BTreeMap::new();
        languages(side, "", &mut found);
        found
            .into_iter()
            .map(|(name, options)| (name, regex::Regex::new(&format!("^({})$", options.join("|"))).unwrap()))
            .collect::<Vec<_>>()
    });
    (1..128u32).map(|bits| format!("{bits:b}")[1..].replace('0', "r").replace('1', "s")).all(|word| {
        let at_word = |side: &[(String, regex::Regex)]| {
            side.iter().filter(|entry| entry.1.is_match(&word)).map(|entry| entry.0.clone()).collect::<BTreeSet<_>>()
        };
        at_word(&need).is_subset(&saturate(at_word(&have), axioms))
    })
}
