//! Seeded ontologies beyond EL, in functional syntax. They keep to OWL 2 DL.
//!
//! `s0` to `s2` are simple properties. Chains lead only to `t0` and `t1`, and from `t0` to `t1`.

use fastrand::Rng;

/// Each has all of the one before.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Level {
    Unions,
    Inverses,
    Numbers,
    Nominals,
    Chains,
    Data,
}

impl Level {
    pub const ALL: [Self; 6] = [Self::Unions, Self::Inverses, Self::Numbers, Self::Nominals, Self::Chains, Self::Data];
}

pub(super) struct Expressive {
    pub random: Rng,
    pub level: Level,
    pub classes: usize,
    pub simple_properties: usize,
    /// Whether the hierarchy of properties has transitive ones.
    pub has_transitive: bool,
}

impl Expressive {
    pub fn new(seed: u64, level: Level) -> Self {
        let mut random = Rng::with_seed(seed);
        let (classes, simple_properties, has_transitive) = (random.usize(3..9), random.usize(1..4), random.bool());
        Self { random, level, classes, simple_properties, has_transitive }
    }

    fn one_of(&mut self, words: &[&'static str]) -> &'static str {
        words[self.random.usize(..words.len())]
    }

    fn class(&mut self) -> String {
        format!(":C{}", self.random.usize(..self.classes))
    }

    fn individual(&mut self) -> String {
        format!(":i{}", self.random.u8(..3))
    }

    fn either_way(&mut self, name: String) -> String {
        if self.level >= Level::Inverses && self.random.u8(..3) == 0 {
            format!("ObjectInverseOf({name})")
        } else {
            name
        }
    }

    fn simple(&mut self) -> String {
        let name = format!(":s{}", self.random.usize(..self.simple_properties));
        self.either_way(name)
    }

    fn composite(&mut self) -> String {
        format!(":t{}", self.random.u8(..if self.level >= Level::Chains { 2 } else { 1 }))
    }

    fn role(&mut self) -> String {
        if !self.has_transitive || self.random.bool() {
            return self.simple();
        }
        let name = self.composite();
        self.either_way(name)
    }

    fn data_property(&mut self) -> String {
        format!(":d{}", self.random.u8(..2))
    }

    fn number(&mut self) -> String {
        match self.random.u8(..6) {
            0 => format!("\"{}.5\"^^xsd:decimal", self.random.i8(-1..3)),
            1 => format!("\"{}.0\"^^xsd:decimal", self.random.u8(..4)),
            2 => format!("\"0{}\"^^xsd:int", self.random.u8(..4)),
            _ => format!("\"{}\"^^xsd:integer", self.random.i8(-1..4)),
        }
    }

    fn literal(&mut self) -> String {
        let others = [
            "\"true\"^^xsd:boolean",
            "\"0\"^^xsd:boolean",
            "\"a\"",
            "\"ab\"^^xsd:string",
            "\"a\"@en",
            "\"1\"^^xsd:double",
        ];
        if self.random.u8(..4) == 0 { self.one_of(&others).into() } else { self.number() }
    }

    fn data_range(&mut self, depth: usize) -> String {
        let (lower, upper) =
            (self.one_of(&["minInclusive", "minExclusive"]), self.one_of(&["maxInclusive", "maxExclusive"]));
        let base = self.one_of(&["integer", "integer", "decimal", "nonNegativeInteger"]);
        match self.random.u8(..if depth == 0 { 8 } else { 11 }) {
            0 | 1 => format!(
                "xsd:{}",
                self.one_of(&["integer", "decimal", "boolean", "string", "positiveInteger", "double"])
            ),
            2 => format!("DatatypeRestriction(xsd:{base} xsd:{lower} {})", self.number()),
            3 => format!("DatatypeRestriction(xsd:{base} xsd:{upper} {})", self.number()),
            4 | 5 => {
                format!("DatatypeRestriction(xsd:{base} xsd:{lower} {} xsd:{upper} {})", self.number(), self.number())
            }
            6 | 7 => format!("DataOneOf({} {})", self.literal(), self.literal()),
            8 => format!("DataComplementOf({})", self.data_range(0)),
            9 => format!("DataUnionOf({} {})", self.data_range(0), self.data_range(0)),
            _ => format!("DataIntersectionOf({} {})", self.data_range(0), self.data_range(0)),
        }
    }

    fn data_restriction(&mut self) -> String {
        let (property, bound) = (self.data_property(), self.one_of(&["Min", "Max", "Exact"]));
        match self.random.u8(..8) {
            0..=2 => format!("DataSomeValuesFrom({property} {})", self.data_range(1)),
            3 | 4 => format!("DataAllValuesFrom({property} {})", self.data_range(1)),
            5 => format!("DataHasValue({property} {})", self.literal()),
            6 => format!("Data{bound}Cardinality({} {property})", self.random.u8(1..4)),
            _ => format!("Data{bound}Cardinality({} {property} {})", self.random.u8(1..4), self.data_range(1)),
        }
    }

    pub fn expression(&mut self, depth: usize) -> String {
        let Some(deeper) = depth.checked_sub(1) else { return self.class() };
        let (level, bound) = (self.level, self.one_of(&["Min", "Max", "Max", "Exact"]));
        match self.random.u8(..if level == Level::Data { 40 } else { 26 }) {
            0..=4 => format!("ObjectSomeValuesFrom({} {})", self.role(), self.expression(deeper)),
            5..=7 => format!("ObjectAllValuesFrom({} {})", self.role(), self.expression(deeper)),
            8..=10 => format!("ObjectIntersectionOf({} {})", self.expression(deeper), self.expression(deeper)),
            11 | 12 => format!("ObjectUnionOf({} {})", self.expression(deeper), self.expression(deeper)),
            13 | 14 => format!("ObjectComplementOf({})", self.expression(deeper)),
            15 | 16 if level >= Level::Numbers => {
                format!("Object{bound}Cardinality({} {})", self.random.u8(1..4), self.simple())
            }
            17 | 18 if level >= Level::Numbers => {
                format!(
                    "Object{bound}Cardinality({} {} {})",
                    self.random.u8(..3),
                    self.simple(),
                    self.expression(deeper)
                )
            }
            19 if level >= Level::Nominals => format!("ObjectHasValue({} {})", self.role(), self.individual()),
            20 if level >= Level::Nominals => format!("ObjectOneOf({} {})", self.individual(), self.individual()),
            21 if level >= Level::Chains => format!("ObjectHasSelf({})", self.simple()),
            22 => format!("ObjectSomeValuesFrom({} owl:Thing)", self.role()),
            26.. => self.data_restriction(),
            _ => self.class(),
        }
    }

    fn chain(&mut self) -> String {
        let (steps, implies) = match self.random.u8(..6) {
            0 => (format!("{} {}", self.simple(), self.simple()), self.composite()),
            1 => (format!(":t0 {}", self.simple()), self.composite()),
            2 => (format!("{} :t0", self.simple()), self.composite()),
            3 => (format!(":t1 {} :t0", self.simple()), ":t1".into()),
            4 => ("ObjectInverseOf(:t0) :t1".into(), ":t1".into()),
            _ => (format!("{} :t0 {}", self.simple(), self.simple()), ":t1".into()),
        };
        format!("SubObjectPropertyOf(ObjectPropertyChain({steps}) {implies})")
    }

    /// Two different ones of the first so many.
    fn two(&mut self, stem: &str, count: usize) -> String {
        let first = self.random.usize(..count);
        format!(":{stem}{first} :{stem}{}", (first + self.random.usize(1..count)) % count)
    }

    pub fn axiom(&mut self) -> String {
        let (level, has_transitive) = (self.level, self.has_transitive);
        match self.random.u8(..if level == Level::Data { 66 } else { 58 }) {
            0..=9 => format!("EquivalentClasses({} {})", self.class(), self.expression(2)),
            10..=13 => format!("SubClassOf({} {})", self.expression(2), self.expression(2)),
            14 | 15 => format!("DisjointClasses({})", self.two("C", self.classes)),
            16 => format!("ObjectPropertyDomain({} {})", self.role(), self.expression(1)),
            17 => format!("ObjectPropertyRange({} {})", self.role(), self.expression(1)),
            18 | 19 => format!("SubObjectPropertyOf({} {})", self.simple(), self.role()),
            20 | 21 if has_transitive => format!("TransitiveObjectProperty({})", self.composite()),
            22 if level >= Level::Inverses => format!("SymmetricObjectProperty({})", self.role()),
            23 if level >= Level::Inverses => format!("InverseObjectProperties({} {})", self.simple(), self.simple()),
            24..=26 if level >= Level::Numbers => format!("FunctionalObjectProperty({})", self.simple()),
            27 | 28 if level >= Level::Nominals => {
                format!("ClassAssertion({} {})", self.expression(1), self.individual())
            }
            29 if level >= Level::Nominals => {
                format!(
                    "{}ObjectPropertyAssertion({} {} {})",
                    self.one_of(&["", "", "Negative"]),
                    self.role(),
                    self.individual(),
                    self.individual()
                )
            }
            30 if level >= Level::Nominals => format!(
                "{}({})",
                self.one_of(&["DifferentIndividuals", "DifferentIndividuals", "SameIndividual"]),
                self.two("i", 3)
            ),
            31..=33 if level >= Level::Chains && has_transitive => self.chain(),
            34 if level >= Level::Chains => {
                format!("{}ObjectProperty({})", self.one_of(&["Reflexive", "Irreflexive", "Asymmetric"]), self.simple())
            }
            35 if level >= Level::Chains => {
                format!("DisjointObjectProperties({})", self.two("s", self.simple_properties.max(2)))
            }
            36..=38 => format!("SubClassOf({} {})", self.class(), self.class()),
            39..=43 => format!("SubClassOf({} ObjectSomeValuesFrom({} {}))", self.class(), self.role(), self.class()),
            58..=60 => format!("FunctionalDataProperty({})", self.data_property()),
            61 => format!("SubDataPropertyOf({})", self.two("d", 2)),
            62 => "DisjointDataProperties(:d0 :d1)".into(),
            63 | 64 => format!("DataPropertyRange({} {})", self.data_property(), self.data_range(1)),
            65 => format!("DataPropertyAssertion({} {} {})", self.data_property(), self.individual(), self.literal()),
            _ => format!("SubClassOf({} {})", self.class(), self.expression(2)),
        }
    }

    pub fn axioms(&mut self, count: usize) -> Vec<String> {
        (0..count).map(|_| self.axiom()).collect()
    }

    pub fn document(&self, axioms: &[String]) -> String {
        let classes: String = (0..self.classes).map(|number| format!("Declaration(Class(:C{number}))\n")).collect();
        let prefixes = "Prefix(:=<urn:test#>)\nPrefix(owl:=<http://www.w3.org/2002/07/owl#>)\nPrefix(xsd:=<http://www.w3.org/2001/XMLSchema#>)";
        format!("{prefixes}\nOntology(\n{classes}{}\n)", axioms.join("\n"))
    }
}
