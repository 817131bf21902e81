//! One pass over the triples, which puts annotations into the draft and keeps the logical ones for later.

use oxrdf::{NamedOrBlankNodeRef, Term as RdfTerm, TermRef};

use super::axioms;
use super::graph::{CHARACTERISTICS, Graph, PREDICATES, Predicate, Term};
use crate::concept::{Lists, Map, NameId, Names};
use crate::error::{Error, Result, excerpt};
use crate::load::draft::{Draft, Link, Object, Place, unused};
use crate::load::vocabulary::{Meaning, Vocabulary};
use crate::terminology::{Kind, iri};

const SWRL: &str = "http://www.w3.org/2003/11/swrl#";
const REIFYING: [&str; 3] = ["annotatedSource", "annotatedProperty", "annotatedTarget"];
/// Types in the vocabularies of RDF and OWL that add nothing to the triples around them.
const PLAIN_TYPES: [&str; 11] = [
    "Axiom",
    "Annotation",
    "List",
    "Statement",
    "Seq",
    "Bag",
    "Alt",
    "Resource",
    "Description",
    "Literal",
    "ContainerMembershipProperty",
];

pub(super) struct Collector<'v> {
    vocabulary: &'v Vocabulary,
    pub draft: Draft,
    pub triples: usize,
    blanks: Names,
    named: Vec<(NameId, (Predicate, Term))>,
    blank: Vec<(NameId, (Predicate, Term))>,
    /// Blank subjects with their properties. They are anonymous individuals, unless they are among the next.
    about_blanks: Vec<(NameId, NameId)>,
    /// The nodes that stand for annotated axioms.
    reifiers: Names,
    /// The annotated axioms of which a part is still to come.
    reified: Map<String, [Option<RdfTerm>; 3]>,
}

/// An IRI that a store made up for a blank node is a blank node.
fn object(term: TermRef<'_>) -> Object<'_> {
    match term {
        TermRef::NamedNode(node) if is_skolem(node.as_str()) => Object::Anonymous(node.as_str()),
        TermRef::NamedNode(node) => Object::Iri(node.as_str()),
        TermRef::BlankNode(node) => Object::Anonymous(node.as_str()),
        TermRef::Literal(text) if text.language().is_some() => Object::Literal(text.value(), text.language()),
        TermRef::Literal(text) => Object::typed(text.value(), text.datatype().as_str()),
        #[allow(unreachable_patterns, reason = "another crate may turn on oxrdf's quoted triples")]
        _ => Object::Anonymous(""),
    }
}

fn is_skolem(iri: &str) -> bool {
    memchr::memchr_iter(b'-', iri.as_bytes())
        .any(|dash| iri[..dash].ends_with("/.well") && iri[dash..].starts_with("-known/genid/"))
}

/// The local name of an IRI in OWL, RDF or RDFS. Files mix up the three.
fn built_in(iri: &str) -> Option<&str> {
    let rest = iri.strip_prefix("http://www.w3.org/")?;
    ["2002/07/owl#", "2000/01/rdf-schema#", "1999/02/22-rdf-syntax-ns#"].iter().find_map(|name| rest.strip_prefix(name))
}

/// The logical predicate that an unknown one is a slip for.
fn misspelt(local: &str) -> Option<Predicate> {
    let is_near = |known: &str| {
        known.len() > 6
            && known.len().abs_diff(local.len()) <= 2
            && strsim::osa_distance(&known.to_lowercase(), &local.to_lowercase()) <= 1 + known.len() / 12
    };
    PREDICATES.iter().find(|known| is_near(known.0)).map(|known| known.1)
}

impl<'v> Collector<'v> {
    pub fn new(vocabulary: &'v Vocabulary) -> Self {
        let (draft, blanks, named, blank, about_blanks, reifiers, reified) = Default::default();
        Self { vocabulary, draft, triples: 0, blanks, named, blank, about_blanks, reifiers, reified }
    }

    pub fn add(&mut self, subject: NamedOrBlankNodeRef<'_>, property: &str, target: TermRef<'_>) {
        self.triples += 1;
        self.statement(object(subject.into()), property, target);
    }

    fn statement(&mut self, subject: Object<'_>, property: &str, target: TermRef<'_>) {
        let Some(local) = built_in(property) else {
            if property.starts_with(iri::XSD) {
                return self.facet(subject, property, target);
            }
            return self.annotation(subject, property, object(target));
        };
        match (local, object(target)) {
            ("label" | "comment", value) => self.annotation(subject, property, value),
            ("type", Object::Iri(class)) if self.declaration(subject, class) => {}
            ("type", _) => self.edge(subject, Predicate::Type, target),
            ("imports", Object::Iri(iri) | Object::Literal(iri, _)) => self.draft.imports.push(iri.trim().into()),
            ("versionIRI", Object::Iri(iri)) => self.draft.ontology_iris.push(iri.into()),
            ("langRange", _) => self.facet(subject, property, target),
            (_, value) => {
                if let Some(part) = REIFYING.iter().position(|known| *known == local) {
                    self.reify(subject, part, target);
                } else if let Some(&(_, predicate)) = PREDICATES.iter().find(|known| known.0 == local) {
                    self.edge(subject, predicate, target);
                } else if let Some(meant) = misspelt(local) {
                    self.unknown(subject, Some(meant), format!("the predicate is misspelt: {}", excerpt(local)));
                } else {
                    self.annotation(subject, property, value);
                }
            }
        }
    }

    fn annotation(&mut self, subject: Object<'_>, property: &str, value: Object<'_>) {
        if let Object::Anonymous(label) = value {
            let node = self.blanks.intern(label);
            self.blank.push((node, (Predicate::Mentioned, Term::Blank(node))));
        }
        match subject {
            _ if property.starts_with(SWRL) => {}
            Object::Iri(iri) => {
                let subject = self.draft.name(iri);
                self.draft.triple(self.vocabulary, subject, property, value);
            }
            Object::Anonymous(label) => {
                if self.vocabulary.meaning(property) == Meaning::Other {
                    self.about_blanks.push((self.blanks.intern(label), self.draft.name(property)));
                }
                self.draft.annotate_anonymous(self.vocabulary, label, property, value);
            }
            Object::Literal(..) => {}
        }
    }

    /// An axiom may stand only as the `owl:Axiom` that annotates it. Where it stands twice, the merge keeps one.
    fn reify(&mut self, subject: Object<'_>, part: usize, target: TermRef<'_>) {
        let (Object::Iri(key) | Object::Anonymous(key) | Object::Literal(key, _)) = subject;
        self.reifiers.intern(key);
        let mut parts = self.reified.remove_entry(key).unwrap_or_else(|| (key.into(), Default::default()));
        parts.1[part] = Some(target.into_owned());
        match &parts.1 {
            [Some(source), Some(RdfTerm::NamedNode(property)), Some(target)] => {
                if !built_in(property.as_str()).is_some_and(|local| REIFYING.contains(&local)) {
                    self.statement(object(source.as_ref()), property.as_str(), target.as_ref());
                }
            }
            _ => _ = self.reified.insert(parts.0, parts.1),
        }
    }

    fn facet(&mut self, subject: Object<'_>, facet: &str, bound: TermRef<'_>) {
        let facet = self.draft.name(facet);
        self.edge(subject, Predicate::Facet(facet), bound);
    }

    fn edge(&mut self, subject: Object<'_>, predicate: Predicate, target: TermRef<'_>) {
        let term = match (object(target), target) {
            (_, TermRef::Literal(text)) => {
                let text = iri::literal(text.value(), text.language(), Some(text.datatype().as_str()));
                Term::Named(self.draft.name(&text))
            }
            (Object::Anonymous(label), _) => Term::Blank(self.blanks.intern(label)),
            (Object::Iri(iri) | Object::Literal(iri, _), _) => Term::Named(self.draft.name(iri)),
        };
        self.push(subject, predicate, term);
    }

    fn push(&mut self, subject: Object<'_>, predicate: Predicate, term: Term) {
        match subject {
            Object::Iri(iri) => {
                let name = self.draft.name(iri);
                self.draft.place(name, Place::Statement);
                self.named.push((name, (predicate, term)));
            }
            Object::Anonymous(label) => self.blank.push((self.blanks.intern(label), (predicate, term))),
            Object::Literal(..) => {}
        }
    }

    /// Whether the type is one of RDF's or OWL's own, and so no class assertion.
    fn declaration(&mut self, subject: Object<'_>, class: &str) -> bool {
        if let Some(local) = class.strip_prefix(SWRL) {
            if local == "Imp" {
                self.draft.skip(unused::KEYS_AND_RULES);
            }
            return true;
        }
        let Some(local) = built_in(class).filter(|local| !matches!(*local, "Thing" | "Nothing")) else { return false };
        let kind = match local {
            "Class" | "Restriction" => Kind::CLASS,
            "DeprecatedClass" => Kind::CLASS | Kind::DEPRECATED,
            "DeprecatedProperty" => Kind::DEPRECATED,
            "ObjectProperty" => Kind::OBJECT_PROPERTY,
            "DatatypeProperty" => Kind::DATA_PROPERTY,
            "AnnotationProperty" | "OntologyProperty" => Kind::ANNOTATION_PROPERTY,
            "Property" => Kind::RDF_PROPERTY,
            "Datatype" | "DataRange" => Kind::DATATYPE,
            "NamedIndividual" => Kind::INDIVIDUAL,
            _ => {
                self.other_type(subject, local);
                Kind::default()
            }
        };
        if let Object::Iri(iri) = subject {
            let name = self.draft.name(iri);
            self.draft.mark(name, kind);
            self.draft.place(name, Place::Statement);
        }
        true
    }

    fn other_type(&mut self, subject: Object<'_>, local: &str) {
        let word = local.strip_suffix("Property");
        let marker = match (local, CHARACTERISTICS.iter().position(|known| Some(*known) == word)) {
            (_, Some(place)) => Predicate::Characteristic(place as u8),
            ("AllDisjointClasses", _) => Predicate::AllDisjointClasses,
            ("AllDisjointProperties", _) => Predicate::AllDisjointProperties,
            ("AllDifferent", _) => Predicate::AllDifferent,
            ("NegativePropertyAssertion", _) => return self.draft.skip(unused::INDIVIDUALS),
            ("Ontology", _) => {
                if let Object::Iri(iri) = subject {
                    self.draft.ontology_iris.push(iri.into());
                }
                return;
            }
            _ if PLAIN_TYPES.contains(&local) => return,
            _ => return self.unknown(subject, None, format!("OWL has no such type: {}", excerpt(local))),
        };
        let nothing = Term::Blank(self.blanks.intern(""));
        self.push(subject, marker, nothing);
    }

    fn unknown(&mut self, subject: Object<'_>, meant: Option<Predicate>, cause: String) {
        let link = match meant {
            Some(Predicate::SubClassOf) => Some(Link::SubClassOf),
            Some(Predicate::EquivalentClass) => Some(Link::EquivalentTo),
            _ => None,
        };
        let class = if let Object::Iri(iri) = subject { Some(self.draft.name(iri)) } else { None };
        self.draft.cannot_read(self.draft.known_line(), class.zip(link), cause);
    }

    pub fn finish(mut self) -> Result<Vec<Draft>> {
        if self.triples == 0 {
            return Err(Error::new("the file holds no statements"));
        }
        for &(node, property) in &self.about_blanks {
            if self.reifiers.find(self.blanks.text(node)).is_none() {
                *self.draft.anonymous_triples.entry(property).or_default() += 1;
            }
        }
        drop((self.blanks, self.reifiers));
        self.draft.line = 0;
        self.reified.keys().for_each(|_| self.draft.skip(unused::LOOSE_EXPRESSIONS));
        axioms::read(&Graph { named: Lists::new(self.named), blank: Lists::new(self.blank) }, &mut self.draft)?;
        Ok(vec![self.draft])
    }
}
