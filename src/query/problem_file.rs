//! The two ways to write a problem: lines of `logic:`, `axiom:` and `goal:`, or an OWL file in FILO's convention.

use super::scope::{Scope, is_built_in};
use crate::concept::parse::{self, Position, Relation, Resolver};
use crate::concept::{Concept, FlatAxiom, Map, NameId, Node, Parts, Role, Store, manchester};
use crate::error::{Error, Result, excerpt};
use crate::solve::Logic;
use crate::terminology::{Kind, Terminology, iri};

pub(super) struct Statement {
    pub parts: (Concept, Relation, Concept),
    pub line: Option<usize>,
    pub text: String,
}

#[derive(Default)]
pub(super) struct Written {
    pub logic: Option<Logic>,
    pub axioms: Vec<FlatAxiom>,
    pub goals: Vec<Statement>,
    /// Whether the file has axioms that are neither goals nor flat, and so might make a goal true.
    pub has_other_axioms: bool,
}

pub(super) const LOGICS: [(&str, Logic); 4] =
    [("fl0", Logic::Fl0), ("flreg", Logic::FlReg), ("aln", Logic::Aln), ("el", Logic::El)];

pub(super) fn from_lines(text: &str, store: &mut Store<'_>, scope: &mut Scope) -> Result<Written> {
    let (mut written, mut next) = (Written::default(), 0);
    for (line, number) in text.split('\n').zip(1..) {
        let start = std::mem::replace(&mut next, 0);
        next = start + line.len() + 1;
        if line.trim().is_empty() || line.trim_start().starts_with('#') {
            continue;
        }
        let (key, value) = line.split_once(':').unwrap_or(("", line));
        let at = start + line.len() - value.trim_start().len();
        let mut statement = || {
            parse::statement(value.trim_start(), store, scope)
                .map_err(|error| Error::new(error.message).at(text, at + error.offset))
        };
        match key.trim() {
            "goal" => written.goals.push(Statement { parts: statement()?, line: Some(number), text: excerpt(value) }),
            "axiom" => {
                let statement = statement()?;
                let flat = flat_axioms(store, statement);
                written.axioms.extend(flat.ok_or_else(|| {
                    Error::new("an axiom must be flat: `A and B SubClassOf C`, over names alone").at(text, at)
                })?);
            }
            "logic" => {
                let word = value.split('#').next().unwrap_or(value).trim();
                let logic = LOGICS.iter().find(|logic| word.eq_ignore_ascii_case(logic.0));
                let logic = logic.ok_or_else(|| {
                    Error::new(format!("unknown logic {word:?}; use fl0, flreg, aln or el")).at(text, at)
                })?;
                if written.logic.replace(logic.1).is_some_and(|earlier| earlier != logic.1) {
                    return Err(Error::new("the problem already has another logic").at(text, at));
                }
            }
            _ => {
                return Err(Error::new("expected `goal:`, `axiom:` or `logic:`")
                    .at(text, start + line.len() - line.trim_start().len()));
            }
        }
    }
    if written.goals.is_empty() { Err(Error::new("the problem has no `goal:` line")) } else { Ok(written) }
}

fn flat_axioms(store: &Store<'_>, (left, relation, right): (Concept, Relation, Concept)) -> Option<Vec<FlatAxiom>> {
    let names = |side: Concept| store.atoms(&side).iter().map(|atom| atom.as_name()).collect::<Option<Vec<NameId>>>();
    let directions = match relation {
        Relation::SubClassOf => vec![(left, right)],
        Relation::EquivalentTo => vec![(left, right), (right, left)],
        Relation::StrictSubClassOf | Relation::NotSubClassOf | Relation::NotEquivalentTo => return None,
    };
    let mut axioms = Vec::new();
    for (lower, upper) in directions {
        let body = names(lower).filter(|body| !body.is_empty())?;
        axioms.extend(names(upper)?.into_iter().map(|head| FlatAxiom { body: body.clone(), head }));
    }
    Some(axioms)
}

/// A class whose IRI ends in `_var` is a variable, and each `SubClassOf` and `EquivalentClasses` axiom is a goal.
pub(super) fn from_owl(file: &Terminology, store: &mut Store<'_>, scope: &mut Scope) -> Result<Written> {
    if let Some(unread) = file.gaps.unread.first() {
        return Err(Error::new(format!("a goal cannot be read: {}", unread.cause)));
    }
    let mut statements: Vec<_> =
        file.superclasses.iter().map(|(name, &upper)| (Concept::name(name), Relation::SubClassOf, upper)).collect();
    let equivalents = file.equivalents.iter().filter(|(name, other)| other.as_name().is_none_or(|other| *name < other));
    statements.extend(equivalents.map(|(name, &other)| (Concept::name(name), Relation::EquivalentTo, other)));
    statements.extend(file.general.iter().map(|&(lower, upper)| (lower, Relation::SubClassOf, upper)));
    if statements.is_empty() && file.live_classes().next().is_none() {
        return Err(Error::new("the ontology has no SubClassOf or EquivalentClasses axiom to take as a goal"));
    }
    let mut local_names: Map<&str, usize> = Map::default();
    file.names.ids().for_each(|name| *local_names.entry(iri::local_name(file.iri(name))).or_default() += 1);
    let mut copier = Copier { file, local_names, store, scope };
    for variable in file.live_classes().filter(|&class| file.iri(class).ends_with("_var")) {
        copier.copy(Concept::name(variable))?;
    }
    let mut written = Written { has_other_axioms: has_other_axioms(file), ..Written::default() };
    for (left, relation, right) in statements {
        let parts = (copier.copy(left)?, relation, copier.copy(right)?);
        let [left, right] = [parts.0, parts.2].map(|side| manchester::text(copier.store, copier.scope, side));
        written.goals.push(Statement { parts, line: None, text: excerpt(&format!("{left} {relation:?} {right}")) });
    }
    Ok(written)
}

fn has_other_axioms(file: &Terminology) -> bool {
    let Terminology { roles, gaps, .. } = file;
    let are_absent = [
        roles.below.is_empty() && roles.inverses.is_empty() && roles.transitive.is_empty(),
        file.chains.is_empty() && file.reflexive.is_empty() && file.domains.is_empty() && file.ranges.is_empty(),
        file.disjoint.is_empty() && file.disjoint_groups.is_empty(),
        file.assertions.is_empty() && file.different.is_empty(),
        gaps.unused.is_empty() && gaps.missing_imports.is_empty(),
    ];
    are_absent.contains(&false)
}

struct Copier<'c, 's> {
    file: &'c Terminology,
    /// How many IRIs have each local name.
    local_names: Map<&'c str, usize>,
    store: &'c mut Store<'s>,
    scope: &'c mut Scope,
}

impl Copier<'_, '_> {
    fn text(&self, name: NameId) -> String {
        let (full, local) = (self.file.iri(name), iri::local_name(self.file.iri(name)));
        if self.local_names[local] == 1 && !iri::is_literal(full) { local.into() } else { full.into() }
    }

    fn constant(&mut self, name: NameId, position: Position) -> Result<NameId> {
        self.scope.has_built_in |= is_built_in(self.file.iri(name));
        let known = self.scope.ontology.as_ref().and_then(|ontology| ontology.names.find(self.file.iri(name)));
        let text = self.text(name);
        known.map_or_else(|| self.scope.constant(&text, position), Ok).map_err(Error::new)
    }

    fn copy(&mut self, concept: Concept) -> Result<Concept> {
        let source = &self.file.store;
        let mut node = source.node(concept);
        if let Some(role) = node.role() {
            let name = self.constant(role.name(), Position::Property)?;
            node = node.map_role(|_| Role::named(name).inverted_if(role.is_inverse()));
        }
        Ok(match node {
            Node::Name(name) if self.file.iri(name).ends_with("_var") && self.file.is(name, Kind::CLASS) => {
                let text = format!("?{}", self.text(name));
                Concept::variable(self.scope.variable(&text, Position::Class).map_err(Error::new)?)
            }
            Node::Name(name) => Concept::name(self.constant(name, Position::Class)?),
            Node::Value(role, value) => {
                let value = self.constant(value, Position::Value)?;
                self.store.make(Node::Value(role, value))
            }
            Node::OneOf => {
                let members = source.operands(concept).iter().filter_map(|member| member.as_name());
                let members = members
                    .map(|member| self.constant(member, Position::Value).map(Concept::name))
                    .collect::<Result<Parts>>()?;
                self.store.list(node, members)
            }
            _ => {
                let children =
                    source.children(concept).into_iter().map(|child| self.copy(child)).collect::<Result<Parts>>()?;
                self.store.rebuild(concept, node, &children)
            }
        })
    }
}
