//! Writes expressions in OWL functional syntax, with full IRIs.

use std::fmt::Write;

use super::{Concept, NameId, Naming, Node, Role, Store};

/// `naming` gives each name as an IRI in angle brackets, or as a literal.
pub(crate) fn text(store: &Store<'_>, naming: &dyn Naming, concept: Concept) -> String {
    let mut writer = Writer { store, naming, out: String::new() };
    writer.concept(concept, false);
    writer.out
}

pub(crate) fn role_text(naming: &dyn Naming, role: Role) -> String {
    let name = naming.written(role.name());
    if role.is_inverse() { format!("ObjectInverseOf({name})") } else { name.into() }
}

struct Writer<'a> {
    store: &'a Store<'a>,
    naming: &'a dyn Naming,
    out: String,
}

impl Writer<'_> {
    fn concept(&mut self, concept: Concept, data: bool) {
        let node = self.store.node(concept);
        let (constructor, count) = match node {
            Node::Top if data => return self.out.push_str("<http://www.w3.org/2000/01/rdf-schema#Literal>"),
            Node::Bottom if data => {
                return self.out.push_str("DataComplementOf(<http://www.w3.org/2000/01/rdf-schema#Literal>)");
            }
            Node::Top => return self.out.push_str("<http://www.w3.org/2002/07/owl#Thing>"),
            Node::Bottom => return self.out.push_str("<http://www.w3.org/2002/07/owl#Nothing>"),
            Node::Name(name) | Node::Variable(name) => return self.name(name),
            Node::And => ("IntersectionOf", None),
            Node::Or => ("UnionOf", None),
            Node::OneOf => ("OneOf", None),
            Node::Not(_) => ("ComplementOf", None),
            Node::Some(..) => ("SomeValuesFrom", None),
            Node::Only(..) => ("AllValuesFrom", None),
            Node::Along(..) => unreachable!("an ontology holds no property paths"),
            Node::Value(..) => ("HasValue", None),
            Node::HasSelf(_) => ("HasSelf", None),
            Node::Min(count, ..) => ("MinCardinality", Some(count)),
            Node::Max(count, ..) => ("MaxCardinality", Some(count)),
            Node::Exactly(count, ..) => ("ExactCardinality", Some(count)),
        };
        let data = node.role().map_or(data, |role| self.naming.is_data_property(role.name()));
        let _ = write!(self.out, "{}{constructor}(", if data { "Data" } else { "Object" });
        if let Some(count) = count {
            let _ = write!(self.out, "{count} ");
        }
        if let Some(role) = node.role() {
            self.out.push_str(&role_text(self.naming, role));
            self.out.push(' ');
        }
        if let Node::Value(_, value) = node {
            self.name(value);
            self.out.push(' ');
        }
        let filler = node.filler().filter(|&filler| count.is_none() || filler != Concept::TOP);
        for child in filler.into_iter().chain(self.store.operands(concept).iter().copied()) {
            self.concept(child, data);
            self.out.push(' ');
        }
        self.out.pop();
        self.out.push(')');
    }

    fn name(&mut self, name: NameId) {
        self.out.push_str(&self.naming.written(name));
    }
}
