//! Seeded ontologies in functional syntax.

use fastrand::Rng;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fragment {
    /// What rustdl's saturation is complete for. It misses some of what `r some Thing` brings.
    Plain,
    /// All that ELK covers.
    Whole,
}

pub(crate) struct Generator {
    pub random: Rng,
    pub fragment: Fragment,
    pub classes: usize,
}

impl Generator {
    pub fn class(&mut self) -> String {
        format!(":C{}", self.random.usize(..self.classes))
    }

    fn role(&mut self) -> String {
        format!(":r{}", self.random.usize(..4))
    }

    pub fn expression(&mut self, depth: usize, on_the_left: bool) -> String {
        let is_whole = self.fragment == Fragment::Whole;
        match if depth == 0 { 0 } else { self.random.u8(..16) } {
            4..=8 => format!("ObjectSomeValuesFrom({} {})", self.role(), self.expression(depth - 1, on_the_left)),
            9..=11 => format!("ObjectIntersectionOf({} {})", self.class(), self.expression(depth - 1, on_the_left)),
            12 if is_whole => format!("ObjectSomeValuesFrom({} owl:Thing)", self.role()),
            13 if is_whole => format!("ObjectHasSelf({})", self.role()),
            14 if is_whole => format!("ObjectHasValue({} :i{})", self.role(), self.random.u8(..2)),
            15 if is_whole && on_the_left => {
                format!("ObjectUnionOf({} {})", self.class(), self.expression(depth - 1, true))
            }
            _ => self.class(),
        }
    }

    /// Ranges are of a property that no chain leads to, as OWL 2 EL asks.
    pub fn axiom(&mut self) -> String {
        let is_whole = self.fragment == Fragment::Whole;
        match self.random.u8(..40) {
            0..=7 => format!("SubClassOf({} {})", self.class(), self.class()),
            8..=16 => format!("SubClassOf({} {})", self.class(), self.expression(2, false)),
            17..=25 => format!("EquivalentClasses({} {})", self.class(), self.expression(2, false)),
            26..=28 => format!("SubClassOf({} {})", self.expression(2, true), self.expression(1, false)),
            29 => format!("SubObjectPropertyOf({} :r{})", self.role(), self.random.u8(1..4)),
            30 => format!("TransitiveObjectProperty({})", self.role()),
            31 => format!(
                "SubObjectPropertyOf(ObjectPropertyChain({} {}) :r{})",
                self.role(),
                self.role(),
                self.random.u8(1..4)
            ),
            32 => format!("ObjectPropertyDomain({} {})", self.role(), self.class()),
            33 => format!("ObjectPropertyRange(:r0 {})", self.class()),
            34 if self.classes < 100 => {
                let first = self.random.usize(1..self.classes);
                format!("DisjointClasses(:C{first} :C{})", self.random.usize(..first))
            }
            35 if is_whole => format!("ReflexiveObjectProperty({})", self.role()),
            36 if is_whole => {
                format!("SubObjectPropertyOf(ObjectPropertyChain({} {} {}) :r1)", self.role(), self.role(), self.role())
            }
            37 if is_whole => format!("ClassAssertion({} :i{})", self.expression(1, false), self.random.u8(..2)),
            38 if is_whole => format!("SubClassOf({} ObjectComplementOf({}))", self.class(), self.expression(1, true)),
            _ => format!("SubClassOf({} ObjectSomeValuesFrom({} {}))", self.class(), self.role(), self.class()),
        }
    }

    pub fn axioms(&mut self, count: usize) -> Vec<String> {
        (0..count).map(|_| self.axiom()).collect()
    }

    pub fn document(&self, axioms: &[String]) -> String {
        let classes: String = (0..self.classes).map(|number| format!("Declaration(Class(:C{number}))\n")).collect();
        let prefixes = "Prefix(:=<urn:test#>)\nPrefix(owl:=<http://www.w3.org/2002/07/owl#>)";
        format!("{prefixes}\nOntology(\n{classes}{}\n)", axioms.join("\n"))
    }
}
