//! Writes expressions in Manchester syntax, as Protégé shows them.

use std::borrow::Cow;

use super::lexer::is_plain_name;
use super::{Concept, Naming, Node, Path, PathNode, Role, Store};

/// A label in the form that the parser reads back: in single quotes unless it is one plain word.
pub(crate) fn quoted(label: &str) -> Cow<'_, str> {
    if is_plain_name(label) {
        label.into()
    } else {
        format!("'{}'", label.replace('\\', "\\\\").replace('\'', "\\'")).into()
    }
}

pub(crate) fn text(store: &Store<'_>, naming: &dyn Naming, concept: Concept) -> String {
    Writer { store, naming, counts_only: false }.concept(concept, false)
}

/// [`text`] for ALN, which says `r min 1` in place of `r some Thing`.
pub(crate) fn aln_text(store: &Store<'_>, naming: &dyn Naming, concept: Concept) -> String {
    Writer { store, naming, counts_only: true }.concept(concept, false)
}

/// [`text`] for the range of a property, which may be a data range.
pub(crate) fn range_text(store: &Store<'_>, naming: &dyn Naming, role: Role, range: Concept) -> String {
    Writer { store, naming, counts_only: false }.concept(range, naming.is_data_property(role.name()))
}

pub(crate) fn role_text(naming: &dyn Naming, role: Role) -> Cow<'_, str> {
    let name = naming.written(role.name());
    if role.is_inverse() { format!("inverse ({name})").into() } else { name }
}

struct Writer<'a> {
    store: &'a Store<'a>,
    naming: &'a dyn Naming,
    counts_only: bool,
}

impl Writer<'_> {
    fn concept(&self, concept: Concept, data: bool) -> String {
        match self.store.node(concept) {
            Node::Top => if data { "rdfs:Literal" } else { "Thing" }.into(),
            Node::Bottom => if data { "not rdfs:Literal" } else { "Nothing" }.into(),
            Node::Name(name) | Node::Variable(name) => self.naming.written(name).into(),
            Node::And => self.conjunction(concept, data),
            Node::Or => self.sorted(self.store.operands(concept), data).join(" or "),
            Node::OneOf => format!("{{{}}}", self.sorted(self.store.operands(concept), data).join(", ")),
            Node::Not(inner) => format!("not {}", self.operand(inner, data)),
            Node::Some(role, Concept::TOP) if self.counts_only => self.cardinality(role, "min", 1, Concept::TOP),
            Node::Some(role, filler) => format!("{} some {}", self.role(role), self.filler(role, filler)),
            Node::Only(role, Concept::BOTTOM) if self.is_data(role) => self.cardinality(role, "max", 0, Concept::TOP),
            Node::Only(role, filler) => format!("{} only {}", self.role(role), self.filler(role, filler)),
            Node::Min(count, role, filler) => self.cardinality(role, "min", count, filler),
            Node::Max(count, role, filler) => self.cardinality(role, "max", count, filler),
            Node::Exactly(count, role, filler) => self.cardinality(role, "exactly", count, filler),
            Node::Value(role, value) => format!("{} value {}", self.role(role), self.naming.written(value)),
            Node::HasSelf(role) => format!("{} Self", self.role(role)),
            Node::Along(path, filler) => {
                format!("{} only {}", self.path(path, Binding::Step), self.operand(filler, false))
            }
        }
    }

    fn conjunction(&self, concept: Concept, data: bool) -> String {
        self.sorted(self.store.operands(concept), data).join(" and ")
    }

    /// Names first, then the rest, each in the order of their text, so that equal expressions read alike.
    fn sorted(&self, operands: &[Concept], data: bool) -> Vec<String> {
        let mut texts: Vec<_> = operands.iter().map(|&part| (part.is_complex(), self.operand(part, data))).collect();
        texts.sort_unstable_by(|a, b| (a.0, sort_key(&a.1), &a.1).cmp(&(b.0, sort_key(&b.1), &b.1)));
        texts.into_iter().map(|text| text.1).collect()
    }

    fn operand(&self, concept: Concept, data: bool) -> String {
        let text = self.concept(concept, data);
        if concept.is_complex() && self.store.node(concept) != Node::OneOf { format!("({text})") } else { text }
    }

    fn is_data(&self, role: Role) -> bool {
        self.naming.is_data_property(role.name())
    }

    fn filler(&self, role: Role, filler: Concept) -> String {
        self.operand(filler, self.is_data(role))
    }

    fn cardinality(&self, role: Role, word: &str, count: u32, filler: Concept) -> String {
        let unqualified = format!("{} {word} {count}", self.role(role));
        if filler == Concept::TOP { unqualified } else { format!("{unqualified} {}", self.filler(role, filler)) }
    }

    fn role(&self, role: Role) -> Cow<'_, str> {
        role_text(self.naming, role)
    }

    fn path(&self, path: Path, needed: Binding) -> String {
        let (binding, text) = match self.store.path_node(path) {
            PathNode::Never => (Binding::Atom, "owl:bottomObjectProperty".into()),
            PathNode::Identity => (Binding::Atom, "()".into()),
            PathNode::Step(role) => (Binding::Atom, self.role(role).into()),
            PathNode::Star(inner) => (Binding::Step, self.path(inner, Binding::Atom) + "*"),
            PathNode::Sequence(..) => self.sequence(path),
            PathNode::Choice(..) => {
                let (optional, options): (Vec<Path>, Vec<Path>) =
                    self.store.options(path).iter().partition(|&&p| self.store.path_node(p) == PathNode::Identity);
                let mut texts: Vec<String> = options.iter().map(|&p| self.path(p, Binding::Sequence)).collect();
                texts.sort_unstable();
                match (optional.is_empty(), &options[..]) {
                    (true, _) => (Binding::Choice, texts.join("|")),
                    (false, &[only]) => (Binding::Step, self.path(only, Binding::Atom) + "?"),
                    (false, _) => (Binding::Step, format!("({})?", texts.join("|"))),
                }
            }
        };
        if binding < needed { format!("({text})") } else { text }
    }

    /// Writes `p/p*` as `p+`.
    fn sequence(&self, path: Path) -> (Binding, String) {
        let steps = self.store.steps(path);
        let mut texts: Vec<String> = Vec::new();
        let mut plain_from = 0;
        for (index, &step) in steps.iter().enumerate() {
            if let PathNode::Star(inner) = self.store.path_node(step)
                && steps[plain_from..index].ends_with(&self.store.steps(inner))
            {
                texts.truncate(texts.len() - self.store.steps(inner).len());
                texts.push(self.path(inner, Binding::Atom) + "+");
                plain_from = index + 1;
            } else {
                texts.push(self.path(step, Binding::Step));
            }
        }
        (if texts.len() == 1 { Binding::Step } else { Binding::Sequence }, texts.join("/"))
    }
}

fn sort_key(text: &str) -> &str {
    text.trim_start_matches(['(', '\''])
}

/// How tightly the outermost operator of a path binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Sequence,
    Step,
    Atom,
}
