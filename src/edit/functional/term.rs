//! A piece of functional syntax that remembers how it was written, so that it prints as it was read.

use std::fmt;

use crate::terminology::iri;

#[derive(Clone, Debug)]
pub(in crate::edit) enum Term {
    Name(Name),
    Literal(Literal),
    /// A number, an anonymous individual or a mark.
    Word(String),
    Form(Form),
}

#[derive(Clone, Debug)]
pub(in crate::edit) struct Name {
    pub iri: String,
    pub written: String,
}

#[derive(Clone, Debug)]
pub(in crate::edit) struct Literal {
    /// Between the quotes, with its escapes.
    pub written: String,
    pub language: Option<String>,
    pub datatype: Option<Name>,
}

/// `Head(part part …)`
#[derive(Clone, Debug)]
pub(in crate::edit) struct Form {
    pub head: String,
    /// Its annotations first, then its arguments.
    pub parts: Vec<Term>,
    /// What stands before each part, and after the last: brackets, spaces and comments.
    pub gaps: Vec<String>,
}

impl Literal {
    pub fn text(&self) -> String {
        let mut letters = self.written.chars();
        std::iter::from_fn(|| {
            letters.next().and_then(|letter| if letter == '\\' { letters.next() } else { Some(letter) })
        })
        .collect()
    }

    /// The same for every way of writing it.
    pub fn canonical(&self) -> String {
        iri::literal(&self.text(), self.language.as_deref(), self.datatype.as_ref().map(|name| name.iri.as_str()))
    }
}

impl Term {
    /// A name that is yet to be spelt for its file.
    pub fn name(iri: &str) -> Self {
        Self::Name(Name { iri: iri.into(), written: String::new() })
    }

    pub fn iri(&self) -> Option<&str> {
        if let Self::Name(name) = self { Some(&name.iri) } else { None }
    }

    /// The form, if it has this head.
    pub fn form(&self, head: &str) -> Option<&Form> {
        match self {
            Self::Form(form) if form.head == head => Some(form),
            _ => None,
        }
    }
}

impl Form {
    pub fn new(head: &str, parts: Vec<Term>) -> Self {
        let mut gaps = vec![" ".to_owned(); parts.len().max(1)];
        gaps[0] = "(".into();
        gaps.push(")".into());
        Self { head: head.into(), parts, gaps }
    }

    /// The place of the first part that is no annotation.
    pub fn first_argument(&self) -> usize {
        self.parts.iter().take_while(|part| part.form("Annotation").is_some()).count()
    }

    pub fn annotations(&self) -> &[Term] {
        &self.parts[..self.first_argument()]
    }

    pub fn arguments(&self) -> &[Term] {
        &self.parts[self.first_argument()..]
    }

    /// Takes out a part other than the first. A comment before it stays.
    pub fn remove(&mut self, place: usize) {
        self.parts.remove(place);
        let gap = self.gaps.remove(place);
        if gap.contains('#') {
            self.gaps[place].insert_str(0, &gap);
        }
    }

    pub fn for_each_name(&self, visit: &mut impl FnMut(&Name)) {
        for part in &self.parts {
            match part {
                Term::Name(name) => visit(name),
                Term::Form(form) => form.for_each_name(visit),
                Term::Literal(_) | Term::Word(_) => {}
            }
        }
    }

    pub fn any_name(&self, mut fits: impl FnMut(&str) -> bool) -> bool {
        let mut found = false;
        self.for_each_name(&mut |name| found = found || fits(&name.iri));
        found
    }

    /// Visits the datatypes of literals too.
    pub fn change_names(&mut self, change: &mut impl FnMut(&mut Name)) {
        for part in &mut self.parts {
            match part {
                Term::Name(name) | Term::Literal(Literal { datatype: Some(name), .. }) => change(name),
                Term::Form(form) => form.change_names(change),
                Term::Literal(_) | Term::Word(_) => {}
            }
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(Name { written, .. }) | Self::Word(written) => out.write_str(written),
            Self::Literal(Literal { written, language: Some(language), .. }) => write!(out, "\"{written}\"@{language}"),
            Self::Literal(Literal { written, datatype: Some(name), .. }) => {
                write!(out, "\"{written}\"^^{}", name.written)
            }
            Self::Literal(Literal { written, .. }) => write!(out, "\"{written}\""),
            Self::Form(form) => form.fmt(out),
        }
    }
}

impl fmt::Display for Form {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.head)?;
        for (gap, part) in self.gaps.iter().zip(&self.parts) {
            write!(out, "{gap}{part}")?;
        }
        self.gaps[self.parts.len()..].iter().try_for_each(|gap| out.write_str(gap))
    }
}
