//! The order in which the OWL API writes axioms and operands.

use crate::concept::Set;
use crate::syntax::{Form, Head, Sort, Span, Term, grammar};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key {
    Name(String),
    Word(String),
    /// Facts come after the classes of their individual, and declarations go by the kind of entity.
    Form(Head, usize, Vec<Key>),
}

impl Key {
    pub fn of(form: &Form) -> Self {
        let mut parts: Vec<Self> = form.parts.iter().map(Self::of_term).collect();
        if let Some(set) = form.head.set_start().and_then(|start| parts.get_mut(start..)) {
            set.sort();
        }
        match (form.head, form.sort) {
            (Head::Declaration(kind), _) => {
                let rank = grammar::ENTITIES.iter().position(|entity| kind.is(entity.1));
                Self::Form(Head::Import, rank.unwrap_or(0), parts)
            }
            (Head::Assertion, Sort::Object | Sort::Data) => {
                Self::Form(Head::NegativeAssertion, form.sort as usize, parts)
            }
            (head, sort) => Self::Form(head, usize::from(sort == Sort::Data), parts),
        }
    }

    fn of_term(term: &Term) -> Self {
        match term {
            Term::Iri(name) => Self::Name(name.text.clone()),
            Term::Anonymous(label) => Self::Word(label.text.clone()),
            Term::Literal(literal) => Self::Word(literal.canonical()),
            Term::Number(number, _) => Self::Word(number.to_string()),
            Term::Form(form) => Self::of(form),
        }
    }
}

/// The new form, with each set of operands sorted that was so in the old one.
pub(super) fn in_order_like(new: &Form, old: &Form) -> Form {
    fn set_start(form: &Form) -> Option<usize> {
        let has_order = matches!(form.head, Head::HasKey | Head::InverseProperties);
        form.head.set_start().filter(|&start| !has_order && start < form.parts.len())
    }
    fn note_sorted(form: &Form, sorted: &mut Set<Span>) {
        if set_start(form).is_some_and(|start| form.parts[start..].iter().map(Key::of_term).is_sorted()) {
            sorted.insert(form.span);
        }
        form.parts.iter().filter_map(Term::form).for_each(|inner| note_sorted(inner, sorted));
    }
    fn sort(form: &mut Form, sorted: &Set<Span>) {
        for part in &mut form.parts {
            if let Term::Form(inner) = part {
                sort(inner, sorted);
            }
        }
        if let Some(start) = set_start(form).filter(|_| sorted.contains(&form.span)) {
            form.parts[start..].sort_by_cached_key(Key::of_term);
        }
    }
    let (mut sorted, mut new) = (Set::default(), new.clone());
    note_sorted(old, &mut sorted);
    sort(&mut new, &sorted);
    new
}
