//! A merge as a SPARQL update, for the syntaxes whose text is not edited. The steps are in `merge.ru`.

use std::collections::BTreeMap;

use super::annotations::{OF_THE_ENTRY, SYNONYMS, TEXT_DEFINITIONS};
use super::check::told_apart;
use super::plan::{Merge, Plan};
use super::text::Loss;
use super::{functional, turtle};
use crate::concept::{Concept, NameId, Node, Store, manchester};
use crate::error::{Error, Result};
use crate::review::decisions::Sort;
use crate::terminology::{Kind, Labels, Syntax, TextKind, iri};

const STEPS: &str = include_str!("merge.ru");

/// SPARQL has no loop, so this step is given once for each level of nesting.
const SWEEP: &str = "
# What remains of a dropped expression goes, one level at a time.
DELETE { ?node ?property ?value . ?cell rdf:first ?first ; rdf:rest ?rest }
WHERE {
  VALUES ?kind { owl:Class owl:Restriction }
  ?node a ?kind FILTER (isBlank(?node))
  FILTER NOT EXISTS { ?user ?uses ?node }
  FILTER NOT EXISTS { ?node rdfs:subClassOf|owl:equivalentClass|owl:disjointWith|owl:hasKey ?other }
  ?node ?property ?value
  OPTIONAL { ?value rdf:rest* ?cell . ?cell rdf:first ?first ; rdf:rest ?rest }
};
";

/// An IRI as SPARQL takes it.
fn written(full: &str) -> String {
    let escape =
        |letter: char| if "{}|^`\\".contains(letter) { format!("%{:02X}", u32::from(letter)) } else { letter.into() };
    iri::bracketed(full).chars().map(escape).collect()
}

fn list<T: AsRef<str>>(iris: &[T]) -> String {
    iris.iter().map(|full| written(full.as_ref())).collect::<Vec<_>>().join(", ")
}

fn table(columns: &str, rows: impl Iterator<Item = String>) -> String {
    format!("VALUES ({columns}) {{\n{}  }}", rows.map(|row| format!("    ({row})\n")).collect::<String>())
}

pub(crate) fn sparql(plan: &Plan<'_>) -> Result<String> {
    let mut groups: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for merge in plan.merges() {
        groups.entry(merge.survivor).or_insert_with(|| vec![merge.survivor]).push(merge.retired);
    }
    let pair = |one: &str, other: &str| format!("{} {}", written(one), written(other));
    let members = groups.iter().flat_map(|(survivor, group)| group.iter().map(|member| pair(member, survivor)));
    let links = groups.values().flat_map(|group| {
        group.iter().flat_map(|one| group.iter().filter(move |other| *other != one).map(|other| pair(one, other)))
    });
    let row = |merge: &Merge<'_>| {
        // Where a term has a label, that shows which file is its home.
        let at_home = plan.texts(merge.retired, TextKind::Label).next().is_none();
        let flags = [merge.keeps_text_definition, merge.loses_definition, merge.sort == Some(Sort::Concept), at_home];
        format!("{} {}", pair(merge.retired, merge.survivor), flags.map(|flag| flag.to_string()).join(" "))
    };
    let marks = plan.merges().flat_map(|merge| {
        merge
            .marks()
            .into_iter()
            .map(|(property, value)| format!("{} {}", written(merge.retired), pair(property, value)))
    });
    let is_obo = plan.terminology.sources.iter().all(|source| source.imported || source.syntax == Syntax::Obo);
    let parts = BTreeMap::from([
        ("MERGES", table("?old ?new ?keepsText ?losesDefinition ?isConcept ?atHome", plan.merges().map(row))),
        ("MEMBERS", table("?term ?new", members)),
        ("LINKS", table("?one ?other", links)),
        ("MARKS", table("?old ?property ?value", marks)),
        ("EXPANSIONS", expansions(plan)?),
        ("IS_OBO", is_obo.to_string()),
        ("SWEEPS", SWEEP.repeat(sweeps(plan))),
        ("LABELS", list(&plan.label_properties)),
        ("STAYING", list(&OF_THE_ENTRY)),
        ("SYNONYMS", list(&SYNONYMS)),
        ("TEXT_DEFINITIONS", list(&TEXT_DEFINITIONS)),
    ]);
    Ok(STEPS.split('%').map(|piece| parts.get(piece).map_or(piece, String::as_str)).collect())
}

/// The deepest nesting of an expression that the merge may drop.
fn sweeps(plan: &Plan<'_>) -> usize {
    fn levels(store: &Store<'_>, concept: Concept) -> usize {
        let below = store.children(concept).into_iter().map(|part| levels(store, part)).max();
        usize::from(concept.is_complex()) + below.unwrap_or(0)
    }
    let terminology = plan.terminology;
    let names = plan.merges().flat_map(|merge| [merge.retired, merge.survivor]);
    let definitions =
        names.filter_map(|full| terminology.names.find(full)).flat_map(|name| terminology.definitions(name));
    definitions.map(|definition| levels(&terminology.store, definition)).fold(1, usize::max)
}

fn expansions(plan: &Plan<'_>) -> Result<String> {
    let mut text = String::new();
    for expansion in &plan.expansions {
        let damaged = || Error::new(format!("{}: the axioms cell is damaged", expansion.place));
        let mut axiom = functional::axiom(&expansion.axiom.to_string()).map_err(|_| damaged())?;
        functional::rename(plan, &mut axiom, None);
        let (triples, name) = (turtle::equivalence(&axiom).ok_or_else(damaged)?, written(expansion.defined));
        text += &format!(
            "\n# An accepted definition.\nINSERT {{ {triples} }}\nWHERE {{ FILTER EXISTS {{ {name} a ?kind }} }};\n"
        );
    }
    Ok(text)
}

/// What the update will not hand to the survivors, as far as the loaded ontology shows it.
pub(crate) fn sparql_losses(plan: &Plan<'_>) -> Vec<String> {
    let (terminology, mut losses) = (plan.terminology, told_apart(plan));
    for merge in plan.merges() {
        let retired = plan.described(merge.retired);
        for text in plan.texts(merge.retired, TextKind::Definition) {
            if merge.keeps_text_definition && !plan.ends_with_text_definition(merge.survivor, text) {
                losses.push(Loss::TextDefinition.message(plan, &retired, merge.survivor, text));
            }
        }
        let definitions =
            |full| terminology.names.find(full).into_iter().flat_map(|name| terminology.definitions(name));
        for definition in definitions(merge.retired).filter(|_| merge.loses_definition) {
            let is_survivor = |part: &Concept| {
                part.as_name().is_some_and(|name| plan.renamed(terminology.iri(name)) == merge.survivor)
            };
            if !definitions(merge.survivor).any(|own| own == definition)
                && !terminology.store.atoms(&definition).iter().any(is_survivor)
            {
                let text = manchester::text(&terminology.store, &Labels::plain(terminology), definition);
                losses.push(Loss::Definition.message(plan, &retired, merge.survivor, &text));
            }
        }
    }
    losses.extend(links_within_groups(plan));
    losses
}

/// The restrictions and assertions that link two names which become one.
fn links_within_groups(plan: &Plan<'_>) -> Vec<String> {
    let (terminology, store) = (plan.terminology, &plan.terminology.store);
    let assertions = terminology.assertions.iter().map(|(name, concept)| (*name, concept));
    let loss = |(name, &concept): (NameId, &Concept)| {
        let target = match store.node(concept) {
            Node::Some(_, filler) => filler.as_name()?,
            Node::Value(_, value) if !terminology.is(name, Kind::CLASS) => value,
            _ => return None,
        };
        let [from, to] = [name, target].map(|name| terminology.iri(name));
        (from != to && plan.renamed(from) == plan.renamed(to)).then(|| {
            let text = manchester::text(store, &Labels::plain(terminology), concept);
            Loss::LinkToItself.message(plan, &plan.described(from), plan.renamed(from), &text)
        })
    };
    terminology.superclasses.iter().chain(assertions).filter_map(loss).collect()
}
