//! A merge as a SPARQL update: one more way to print its changes.
//!
//! A statement that is only renamed needs no step of its own. Every other is found by a pattern of its triples.

use std::fmt::Write;

use super::annotations::Fate;
use super::plan::Plan;
use super::rules;
use crate::concept::sorted;
use crate::error::Result;
use crate::load;
use crate::syntax::rdf::printer::{Object, Triples, reifier, triples};
use crate::syntax::rdf::turtle::{bracketed, literal};
use crate::syntax::{Change, Form, Head, Statement, Term};
use crate::terminology::{Kind, Source, Syntax, TextKind};

const OPENING: &str = "\
# Merges terms as `owltwin merge` does, in the default graph. Apply it to each file with
#   robot query --input FILE --update THIS-FILE --output FILE

PREFIX owl: <http://www.w3.org/2002/07/owl#>
PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
";

/// SPARQL has no loop, so this step is given once for each level of nesting.
const SWEEP: &str = "\
# What remains of a dropped expression goes, one level at a time.
DELETE { ?node ?property ?value . ?cell rdf:first ?first ; rdf:rest ?rest }
WHERE {
  VALUES ?kind { owl:Class owl:Restriction }
  ?node a ?kind FILTER (isBlank(?node))
  FILTER NOT EXISTS { ?user ?uses ?node }
  FILTER NOT EXISTS { ?node rdfs:subClassOf|owl:equivalentClass|owl:disjointWith|owl:hasKey ?other }
  ?node ?property ?value
  OPTIONAL { ?value rdf:rest* ?cell . ?cell rdf:first ?first ; rdf:rest ?rest }
}";

pub(crate) struct Update {
    pub text: String,
    /// What the survivors do not take over, each with its place.
    pub losses: Vec<String>,
    pub warnings: Vec<String>,
}

pub(crate) fn sparql(plan: &Plan<'_>) -> Result<Update> {
    let sources: Vec<&Source> =
        plan.terminology.sources.iter().filter(|source| !source.assumed && !source.imported).collect();
    let texts: Vec<String> = sources.iter().map(|source| load::text_of(source)).collect::<Result<_>>()?;
    let files = rules::open(plan, &sources.into_iter().zip(texts.iter().map(String::as_str)).collect::<Vec<_>>())?;
    let decided = rules::decide(plan, &files)?;
    let (mut steps, mut additions, mut warnings, mut depth) = (Vec::new(), Vec::new(), Vec::new(), 0);
    for (file, changes) in files.iter().zip(&decided.changes) {
        let statements = &file.document.contents.statements;
        for change in changes {
            match change {
                Change::Replace(old, new) if is_only_renamed(plan, &statements[*old].form, new) => {}
                Change::Replace(old, new) => steps.extend(exchange(&statements[*old].form, Some(new))),
                Change::Remove(old) => steps.extend(exchange(&statements[*old].form, None)),
                Change::Add(statement) => additions.extend(addition(plan, &statement.form)),
            }
            if let Change::Replace(old, _) | Change::Remove(old) = change {
                depth = depth.max(levels(&statements[*old].form));
            }
        }
        if file.source.syntax != Syntax::Obo && statements.iter().any(|Statement { graph, .. }| *graph > 0) {
            warnings.push(format!(
                "{}: the update does not reach its named graphs; `owltwin merge` does",
                file.source.name
            ));
        }
    }
    steps.extend(std::iter::repeat_n(SWEEP.into(), depth));
    steps.extend(renaming(plan).into_iter().chain(additions));
    Ok(Update { text: format!("{OPENING}\n{}\n", steps.join(";\n")), losses: decided.losses, warnings })
}

/// How deeply the statement nests expressions.
fn levels(form: &Form) -> usize {
    form.parts.iter().filter_map(Term::form).map(|inner| 1 + levels(inner)).max().unwrap_or(0)
}

/// Whether [`renaming`] makes the new statement of the old. It does not touch subjects, and either side of a symmetric
/// axiom may be that.
fn is_only_renamed(plan: &Plan<'_>, old: &Form, new: &Form) -> bool {
    let leaves = |form: &Form| {
        let mut all = Vec::new();
        form.for_each_leaf(&mut |leaf| {
            all.push(leaf.iri().map_or_else(|| leaf.identity(), |name| Term::name(plan.renamed(name)).identity()))
        });
        all
    };
    let is_retired = |part: &Term| part.iri().is_some_and(|name| plan.merge_of(name).is_some());
    let subjects = if old.head.set_start() == Some(0) {
        &old.parts[..]
    } else {
        old.parts.get(old.subject_place()..=old.subject_place()).unwrap_or(&[])
    };
    old.head >= Head::Rule || (leaves(old) == leaves(new) && !subjects.iter().any(is_retired))
}

fn renaming(plan: &Plan<'_>) -> [String; 2] {
    let rows: String = plan
        .merges()
        .map(|merge| format!("    ({} {})\n", bracketed(merge.retired), bracketed(merge.survivor)))
        .collect();
    let merges = format!("VALUES (?old ?new) {{\n{rows}  }}");
    [
        format!(
            "# Every other use of a retired name becomes one of its survivor.\nDELETE {{ ?subject ?property ?old }}\n\
             INSERT {{ ?subject ?property ?new }}\nWHERE {{ {merges}\n  ?subject ?property ?old FILTER (?property != owl:annotatedSource)\n}}"
        ),
        format!(
            "DELETE {{ ?subject ?old ?value }}\nINSERT {{ ?subject ?new ?value }}\nWHERE {{ {merges}\n  ?subject ?old ?value\n}}"
        ),
    ]
}

/// An anonymous individual is a variable, so that a statement that moves keeps it.
fn leaf(term: &Term) -> String {
    match term {
        Term::Literal(own) => literal(own, false, bracketed),
        Term::Anonymous(_) => format!("?a{:x}", term.identity().0),
        other => bracketed(other.iri().unwrap_or("")),
    }
}

fn template(object: &Object) -> String {
    match object {
        Object::Leaf(term) => leaf(term),
        Object::List(items) => format!("( {} )", items.iter().map(template).collect::<Vec<_>>().join(" ")),
        Object::Node(all) => {
            format!(
                "[ {} ]",
                all.iter()
                    .map(|(property, own)| format!("{} {}", bracketed(property), template(own)))
                    .collect::<Vec<_>>()
                    .join(" ; ")
            )
        }
    }
}

/// The triples of a new statement.
fn inserted(form: &Form) -> Option<String> {
    let (subject, property, object) = match triples(form)? {
        Triples::One(subject, property, object) => (subject, property, object),
        Triples::Node(node) => return Some(template(&Object::Node(node)) + " ."),
    };
    let annotations = reifier(form).map_or(String::new(), |node| format!(" {} .", template(&Object::Node(node))));
    Some(format!("{} {} {} .{annotations}", template(&subject), bracketed(&property), template(&object)))
}

/// Conditions on variables, which a blank node meets whatever the order of its lists.
#[derive(Default)]
struct Pattern {
    text: String,
    variables: usize,
}

impl Pattern {
    /// The name, the literal or the variable that stands for an object. `describe` is then to be called for it.
    fn stand_in(&mut self, object: &Object) -> String {
        self.variables += 1;
        if let Object::Leaf(term) = object { leaf(term) } else { format!("?n{}", self.variables) }
    }

    fn describe(&mut self, node: &str, object: &Object) {
        let parts: Vec<(String, &Object)> = match object {
            Object::Leaf(_) => return,
            // A file need not type its expressions.
            Object::Node(all) => all
                .iter()
                .filter(|own| !own.0.ends_with("#type"))
                .map(|(property, own)| (bracketed(property), own))
                .collect(),
            Object::List(items) => items.iter().map(|item| ("rdf:rest*/rdf:first".into(), item)).collect(),
        };
        let mut values = Vec::new();
        for (path, part) in parts {
            let value = self.stand_in(part);
            if path.ends_with("ardinality>") {
                _ = write!(self.text, " {node} {path} {node}c FILTER ({node}c = {value})");
            } else {
                _ = write!(self.text, " {node} {path} {value} .");
            }
            self.describe(&value, part);
            values.push(value);
        }
        if matches!(object, Object::List(_)) {
            _ = write!(
                self.text,
                " FILTER NOT EXISTS {{ {node} rdf:rest*/rdf:first {node}x FILTER ({node}x NOT IN ({})) }}",
                values.join(", ")
            );
        }
    }
}

/// The steps that put a new statement, or none, in the place of an old one, in the files that have that.
fn exchange(old: &Form, new: Option<&Form>) -> Vec<String> {
    let (mut pattern, insert) =
        (Pattern::default(), new.and_then(inserted).map_or(String::new(), |new| format!("INSERT {{ {new} }}\n")));
    match triples(old) {
        None => Vec::new(),
        Some(Triples::Node(node)) => {
            pattern.describe("?axiom", &Object::Node(node.into_iter().filter(|own| own.0.contains("/owl#")).collect()));
            let found =
                pattern.text.replace("<http://www.w3.org/2002/07/owl#members>", "owl:members|owl:distinctMembers");
            let cells = "OPTIONAL { ?value rdf:rest* ?cell . ?cell rdf:first ?first ; rdf:rest ?rest }";
            let insertion = new.map(|_| format!("{insert}WHERE {{ FILTER EXISTS {{{found} }} }}"));
            let removal = format!(
                "DELETE {{ ?axiom ?note ?value . ?cell rdf:first ?first ; rdf:rest ?rest }}\nWHERE {{{found} ?axiom ?note ?value {cells} }}"
            );
            insertion.filter(|_| !insert.is_empty()).into_iter().chain([removal]).collect()
        }
        Some(Triples::One(subject, property, object)) => {
            let (ends, property) = ([pattern.stand_in(&subject), pattern.stand_in(&object)], bracketed(&property));
            pattern.describe(&ends[0], &subject);
            pattern.describe(&ends[1], &object);
            let is_symmetric = old.head.set_start() == Some(0);
            let directions = [[&ends[0], &ends[1]]].into_iter().chain(is_symmetric.then_some([&ends[1], &ends[0]]));
            let said: Vec<String> = directions.clone().map(|[from, to]| format!("{from} {property} {to}")).collect();
            let annotated = directions.map(|[from, to]| {
                format!(
                    "?axiom owl:annotatedSource {from} ; owl:annotatedProperty {property} ; owl:annotatedTarget {to}"
                )
            });
            let found = |ways: &[String]| format!("{{ {} }}{}", ways.join(" } UNION { "), pattern.text);
            let notes = format!(
                "DELETE {{ ?axiom ?note ?value }}\nWHERE {{ {} ?axiom ?note ?value }}",
                found(&annotated.collect::<Vec<_>>())
            );
            let own = format!("DELETE {{ {} }}\n{insert}WHERE {{ {} }}", said.join(" . "), found(&said));
            (!old.annotations.is_empty()).then_some(notes).into_iter().chain([own]).collect()
        }
    }
}

/// A new statement goes to the file that labels its subject, or else to those that declare it.
fn addition(plan: &Plan<'_>, form: &Form) -> Option<String> {
    let name = form.subject()?;
    let labels = plan.terminology.text_kinds.keys().filter(|property| plan.fate(property) == Fate::Label);
    let (subject, labels) = (bracketed(name), sorted(labels.map(|property| bracketed(property))));
    let condition = match form.head {
        Head::Declaration(kind) if !kind.is(Kind::DEPRECATED) => {
            format!("{{ ?one {subject} ?other }} UNION {{ {subject} ?one ?other }} UNION {{ ?one ?other {subject} }}")
        }
        _ if plan.texts(name, TextKind::Label).next().is_some() => format!("{subject} {} ?label", labels.join("|")),
        _ => format!("{subject} ?one ?other"),
    };
    Some(format!("INSERT {{ {} }}\nWHERE {{ FILTER EXISTS {{ {condition} }} }}", inserted(form)?))
}
