//! The axioms of a draft, and what each shows of its names.

use super::Draft;
use crate::concept::{Concept, NameId, Role};
use crate::syntax::{Anchor, Form, Head, Sort, Term};
use crate::terminology::{Axiom, Kind, Stated, iri};

impl Draft {
    /// `None` where a part is of the wrong kind.
    pub(super) fn axiom(&mut self, form: &Form) -> Option<()> {
        let axiom = match form.head {
            Head::SubClassOf | Head::EquivalentClasses | Head::DisjointClasses | Head::DisjointUnion => {
                self.of_classes(form)
            }
            Head::ClassAssertion | Head::NegativeAssertion | Head::SameIndividual | Head::DifferentIndividuals => {
                self.of_individuals(form)
            }
            _ => self.of_properties(form),
        }?;
        let is_about_annotations = form.sort == Sort::Annotation;
        match axiom {
            Axiom::SubProperty(lower, upper) if is_about_annotations => {
                self.mark(lower.name(), Kind::ANNOTATION_PROPERTY);
                self.mark(upper.name(), Kind::ANNOTATION_PROPERTY);
            }
            _ if is_about_annotations => {}
            _ => self.note_subject(&axiom),
        }
        self.axioms.push(Stated { is_about_annotations, axiom, place: self.place() });
        Some(())
    }

    fn classes(&mut self, terms: &[Term]) -> Option<Box<[Concept]>> {
        terms.iter().map(|term| self.class(term)).collect()
    }

    fn roles(&mut self, terms: &[Term], sort: Sort) -> Option<Box<[Role]>> {
        terms.iter().map(|term| self.role(term, sort)).collect()
    }

    fn of_classes(&mut self, form: &Form) -> Option<Axiom> {
        Some(match (form.head, &form.parts[..]) {
            (Head::SubClassOf, [Term::Iri(lower), upper]) => {
                let lower = self.subject(&lower.text);
                Axiom::SubClass(self.concept(lower), self.class(upper)?)
            }
            (Head::SubClassOf, [lower, upper]) => Axiom::SubClass(self.class(lower)?, self.class(upper)?),
            (Head::EquivalentClasses, all) => Axiom::EquivalentClasses(self.classes(all)?),
            (Head::DisjointClasses, all) => Axiom::DisjointClasses(self.classes(all)?),
            (Head::DisjointUnion, [class, all @ ..]) => Axiom::DisjointUnion(self.class(class)?, self.classes(all)?),
            _ => return None,
        })
    }

    fn of_properties(&mut self, form: &Form) -> Option<Axiom> {
        let sort = form.sort;
        Some(match (form.head, &form.parts[..]) {
            (Head::SubPropertyOf, [lower, upper]) => {
                let steps = self.roles(lower.parts_of(Head::Chain).unwrap_or(std::slice::from_ref(lower)), sort)?;
                match steps[..] {
                    [only] => Axiom::SubProperty(only, self.role(upper, sort)?),
                    _ => Axiom::Chain(steps, self.role(upper, sort)?),
                }
            }
            (Head::EquivalentProperties, all) => Axiom::EquivalentProperties(self.roles(all, sort)?),
            (Head::DisjointProperties, all) => Axiom::DisjointProperties(self.roles(all, sort)?),
            (Head::InverseProperties, [one, other]) => {
                Axiom::InverseProperties(self.role(one, sort)?, self.role(other, sort)?)
            }
            (Head::Domain, [role, class]) => Axiom::Domain(self.role(role, sort)?, self.class(class)?),
            (Head::Range, [role, range]) => {
                let role = self.role(role, sort)?;
                // As an expression it is `Thing`, which would no longer show what the property is.
                if range.iri().and_then(|range| range.strip_prefix(iri::RDFS)) == Some("Literal")
                    && sort == Sort::Unknown
                {
                    self.mark(role.name(), Kind::TAKES_LITERALS);
                }
                Axiom::Range(role, self.filler(range, sort)?)
            }
            (Head::Characteristic(which), [role]) => Axiom::Characteristic(which, self.role(role, sort)?),
            (Head::HasKey, [class, all @ ..]) => Axiom::HasKey(self.class(class)?, self.roles(all, sort)?),
            (Head::DatatypeDefinition, [name, range]) => {
                Axiom::DatatypeDefinition(self.filler(name, Sort::Data)?.as_name()?, self.filler(range, Sort::Data)?)
            }
            (Head::BeyondOwl, all) => Axiom::BeyondOwl(self.roles(all, sort)?),
            (Head::Rule, _) => Axiom::Rule(form.identity().0),
            _ => return None,
        })
    }

    fn of_individuals(&mut self, form: &Form) -> Option<Axiom> {
        Some(match (form.head, &form.parts[..]) {
            (Head::ClassAssertion, [class, member]) => {
                let class = self.class(class)?;
                Axiom::ClassAssertion(self.marked_individual(member)?, class)
            }
            (Head::NegativeAssertion, [role, from, to]) => {
                let role = self.role(role, if to.literal().is_some() { Sort::Data } else { Sort::Object })?;
                let (from, to) = (self.individual(from)?, self.value(to)?);
                let (from, to) = if role.is_inverse() { (to, from) } else { (from, to) };
                Axiom::NegativeAssertion(Role::named(role.name()), from, to)
            }
            (head @ (Head::SameIndividual | Head::DifferentIndividuals), all) => {
                let all = all.iter().map(|one| self.marked_individual(one)).collect::<Option<_>>()?;
                if head == Head::SameIndividual {
                    Axiom::SameIndividuals(all)
                } else {
                    Axiom::DifferentIndividuals(all)
                }
            }
            _ => return None,
        })
    }

    /// An anonymous individual is no entity, and has no kind.
    fn marked_individual(&mut self, term: &Term) -> Option<NameId> {
        let name = self.individual(term)?;
        if term.iri().is_some() {
            self.mark(name, Kind::INDIVIDUAL);
        }
        Some(name)
    }

    /// The name that an axiom is about may be edited at its line. Two standard classes say what their members are.
    fn note_subject(&mut self, axiom: &Axiom) {
        let subject = match *axiom {
            Axiom::SubClass(lower, _) | Axiom::DisjointUnion(lower, _) => lower.as_name(),
            Axiom::EquivalentClasses(ref all) => all.iter().find_map(|one| one.as_name()),
            Axiom::EquivalentProperties(ref all) => all.first().map(|role| role.name()),
            Axiom::SubProperty(role, _) | Axiom::InverseProperties(role, _) | Axiom::Characteristic(_, role) => {
                Some(role.name())
            }
            Axiom::Domain(role, _) | Axiom::Range(role, _) => Some(role.name()),
            Axiom::ClassAssertion(member, _) => Some(member),
            _ => None,
        };
        let Some(subject) = subject else { return };
        self.anchor(subject, Anchor::Statement);
        let iri_of = |class: Concept| class.as_name().map_or("", |name| self.names.text(name));
        match *axiom {
            Axiom::SubClass(_, upper) if iri_of(upper) == iri::OBSOLETE_CLASS => {
                self.mark(subject, Kind::CLASS | Kind::DEPRECATED);
            }
            Axiom::ClassAssertion(_, class)
                if iri_of(class) == iri::CONCEPT && self.kind(subject).is(Kind::INDIVIDUAL) =>
            {
                self.mark(subject, Kind::SKOS_CONCEPT);
            }
            _ => {}
        }
    }
}
