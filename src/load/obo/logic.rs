//! The class expressions of OBO clauses, with their qualifiers.

use super::line::Value;
use super::reader::{Read, Reader};
use crate::concept::{Concept, MAX_NESTING, Node, Parts, Role};

impl Reader<'_> {
    /// A class id, which may be post-composed: `GO:1^part_of(CL:2)`.
    pub(super) fn class(&mut self, id: &str) -> Read<Concept> {
        let mut rest = id;
        let class = self.composed(&mut rest, 0)?;
        if rest.is_empty() { Ok(class) } else { Err("the id is malformed") }
    }

    fn composed(&mut self, rest: &mut &str, depth: usize) -> Read<Concept> {
        if depth > MAX_NESTING {
            return Err("the id is nested too deeply");
        }
        let mut parts = Parts::new();
        loop {
            let plain = depth == 0 && parts.is_empty() && !rest.contains('^');
            let (id, after) =
                rest.split_at(if plain { rest.len() } else { rest.find(['^', '(', ')']).unwrap_or(rest.len()) });
            if id.is_empty() || id.ends_with(':') {
                return Err("an id is missing");
            }
            let name = self.name(id);
            *rest = after;
            if let Some(inside) = rest.strip_prefix('(') {
                *rest = inside;
                let filler = self.composed(rest, depth + 1)?;
                *rest = rest.strip_prefix(')').ok_or("a bracket in the id is not closed")?;
                parts.push(self.draft.store.make(Node::Some(Role::named(name), filler)));
            } else {
                parts.push(self.draft.concept(name));
            }
            match rest.strip_prefix('^') {
                Some(more) => *rest = more,
                None => return Ok(self.draft.store.and(parts)),
            }
        }
    }

    /// `relation filler {qualifiers}`, which is `some` unless a qualifier says otherwise.
    pub(super) fn restriction(&mut self, relation: &str, filler: &str, value: &Value<'_>) -> Read<Concept> {
        let (role, filler) = (Role::named(self.name(relation)), self.class(filler)?);
        let count = |key| {
            value
                .qualifier(key)
                .map(|digits| digits.parse::<u32>().map_err(|_| "a cardinality is no whole number"))
                .transpose()
        };
        let (exactly, least, most) = (count("cardinality")?, count("minCardinality")?, count("maxCardinality")?);
        let [only, some] = ["all_only", "all_some"].map(|key| value.qualifier(key) == Some("true"));
        let store = &mut self.draft.store;
        let mut nodes: Vec<Node> = Vec::new();
        if exactly == Some(0) || most == Some(0) {
            nodes.push(Node::Only(role, store.make(Node::Not(filler))));
        }
        nodes.extend(exactly.filter(|&count| count > 0).map(|count| Node::Exactly(count, role, filler)));
        nodes.extend(most.filter(|&count| count > 0).map(|count| Node::Max(count, role, filler)));
        nodes.extend(least.map(|count| Node::Min(count, role, filler)));
        nodes.extend(only.then_some(Node::Only(role, filler)));
        if some || nodes.is_empty() {
            let class_level = self.ids.typedefs.get(relation).is_some_and(|typedef| typedef.is_class_level);
            nodes.push(
                filler
                    .as_name()
                    .filter(|_| class_level)
                    .map_or(Node::Some(role, filler), |name| Node::Value(role, name)),
            );
        }
        let parts: Parts = nodes.into_iter().map(|node| store.make(node)).collect();
        Ok(store.and(parts))
    }

    /// The left side of a clause: the term, narrowed by `gci_relation` and `gci_filler` where they are given.
    pub(super) fn subject(&mut self, term: Concept, value: &Value<'_>) -> Read<Concept> {
        match (value.qualifier("gci_relation"), value.qualifier("gci_filler")) {
            (None, None) => Ok(term),
            (Some(relation), Some(filler)) => {
                let context = Node::Some(Role::named(self.name(relation)), self.class(filler)?);
                let context = self.draft.store.make(context);
                Ok(self.draft.store.and([term, context]))
            }
            _ => Err("gci_relation and gci_filler must be given together"),
        }
    }
}
