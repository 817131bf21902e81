//! Seeded terminologies in the style of a clinical one, in functional syntax.

use std::fmt::Write;

use fastrand::Rng;

pub const NAMESPACE: &str = "https://example.org/clinical#";
/// Matches one class in a hundred.
pub const ONE_PERCENT: &str = "C[0-9]*37$";

const AXES: [&str; 4] = ["site", "morphology", "agent", "substance"];

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// Nested role groups of `some`.
    Existential,
    /// `only` and cardinalities in place of most of them.
    Universal,
}

pub struct Generated {
    pub text: String,
    /// The IRIs of each planted pair of equivalent classes.
    pub planted: Vec<(String, String)>,
}

/// A defined class: its parent, and the restrictions that it adds.
struct Definition {
    parent: usize,
    groups: Vec<String>,
}

struct Generator {
    random: Rng,
    style: Style,
    text: String,
    labels: Vec<String>,
    parents: Vec<usize>,
    definitions: Vec<Option<Definition>>,
    /// How many fillers each axis has. They take the first numbers.
    per_axis: usize,
}

/// 30% of the classes are fillers, 40% are defined, and half of the rest are described.
///
/// One in a thousand restates another's definition, and as many copy one with a filler under a new name.
pub fn generate(classes: usize, style: Style, seed: u64) -> Generated {
    let (per_axis, twins) = ((classes * 3 / 40).max(2), (classes / 1000).clamp(1, 400));
    let text = format!(
        "Prefix(:=<{NAMESPACE}>)\nPrefix(rdfs:=<http://www.w3.org/2000/01/rdf-schema#>)\nOntology(<https://example.org/clinical>\n"
    );
    let mut all = Generator {
        random: Rng::with_seed(seed),
        style,
        text,
        labels: vec![],
        parents: vec![],
        definitions: vec![],
        per_axis,
    };
    for role in AXES.iter().chain(&["group", "directSite", "dueTo"]) {
        writeln!(all.text, "Declaration(ObjectProperty(:{role}))").unwrap();
    }
    all.text += "SubObjectPropertyOf(:directSite :site)\n";
    for number in 0..AXES.len() * per_axis {
        all.filler(number - number % per_axis);
    }
    let first = all.labels.len();
    while all.labels.len() < classes - 3 * twins {
        all.disorder(first);
    }
    let defined: Vec<usize> = (first..all.labels.len()).filter(|&class| all.definitions[class].is_some()).collect();
    let mut planted = Vec::new();
    for _ in 0..twins {
        let [restated, copied] = [0; 2].map(|_| defined[all.random.usize(..defined.len())]);
        planted.push([restated, all.restate(restated)].map(|class| format!("{NAMESPACE}C{class}")).into());
        all.copy(copied);
    }
    Generated { text: all.text + ")\n", planted }
}

impl Generator {
    /// A rank below `count`, whose chance is about inversely proportional to it.
    fn zipf(&mut self, count: usize) -> usize {
        (((count + 1) as f64).powf(self.random.f64()) as usize - 1).min(count - 1)
    }

    fn word(&mut self) -> String {
        let mut number = self.zipf(self.per_axis * 4) + 400;
        let mut word = String::new();
        while number > 0 {
            word.extend([
                b"bcdfglmnprstvz"[number % 14] as char,
                b"aeiou"[number / 14 % 5] as char,
                b"lnrx"[number % 4] as char,
            ]);
            number /= 70;
        }
        word
    }

    fn add(&mut self, label: String, parent: usize, definition: Option<Definition>) -> usize {
        let class = self.labels.len();
        writeln!(self.text, "Declaration(Class(:C{class}))\nAnnotationAssertion(rdfs:label :C{class} \"{label}\"@en)")
            .unwrap();
        if let Some(Definition { parent, groups }) = &definition {
            writeln!(self.text, "EquivalentClasses(:C{class} ObjectIntersectionOf(:C{parent} {}))", groups.join(" "))
                .unwrap();
        } else if parent != class {
            writeln!(self.text, "SubClassOf(:C{class} :C{parent})").unwrap();
        }
        self.labels.push(label);
        self.parents.push(parent);
        self.definitions.push(definition);
        class
    }

    /// One of the later three quarters of the classes from `root` on, which makes the taxonomy some twenty deep.
    fn parent(&mut self, root: usize) -> usize {
        let earlier = self.labels.len() - root;
        if earlier == 0 { root } else { root + self.random.usize(earlier / 4..earlier) }
    }

    fn filler(&mut self, root: usize) {
        let (parent, label) = (self.parent(root), format!("{} {} {}", self.word(), self.word(), self.word()));
        let class = self.add(label, parent, None);
        if class > root + 10 && self.random.u8(..10) == 0 {
            let second = self.parent(root).min(class - 1);
            writeln!(self.text, "SubClassOf(:C{class} :C{second})").unwrap();
        }
    }

    /// A role group, and the words for it.
    fn group(&mut self) -> (String, String) {
        let mut axes = [0, 1, 2, 3];
        self.random.shuffle(&mut axes);
        // The popular fillers are spread over the whole taxonomy.
        let fillers =
            [0, 1].map(|place| axes[place] * self.per_axis + (self.zipf(self.per_axis) * 7919 + 11) % self.per_axis);
        let [first, second] = [0, 1].map(|place| {
            let role = if axes[place] == 0 && self.random.bool() { "directSite" } else { AXES[axes[place]] };
            match self.style {
                Style::Existential => format!("ObjectSomeValuesFrom(:{role} :C{})", fillers[place]),
                Style::Universal => format!(
                    "ObjectAllValuesFrom(:{role} :C{}) ObjectMaxCardinality({} :{role})",
                    fillers[place],
                    self.random.u8(1..4)
                ),
            }
        });
        let outer = if self.style == Style::Existential { "ObjectSomeValuesFrom" } else { "ObjectAllValuesFrom" };
        let second = if self.random.u8(..8) == 0 {
            format!("{outer}(:dueTo ObjectIntersectionOf(:C{} {second}))", fillers[0])
        } else {
            second
        };
        (
            format!("{outer}(:group ObjectIntersectionOf({first} {second}))"),
            format!("{} of {}", self.labels[fillers[0]], self.labels[fillers[1]]),
        )
    }

    fn disorder(&mut self, root: usize) {
        let (parent, (group, words), kind) = (self.parent(root), self.group(), self.random.u8(..14));
        let label = format!("{} {words}", self.word());
        if kind < 8 && self.labels.len() > root {
            let mut groups = vec![group];
            groups.extend((self.random.u8(..3) == 0).then(|| self.group().0));
            self.add(label, parent, Some(Definition { parent, groups }));
        } else {
            let class = self.add(label, parent, None);
            if kind < 11 {
                writeln!(self.text, "SubClassOf(:C{class} {group})").unwrap();
            }
        }
    }

    /// The same definition with its parent spelled out, or with a redundant grandparent, under an unrelated label.
    fn restate(&mut self, class: usize) -> usize {
        let Definition { mut parent, ref groups } = *self.definitions[class].as_ref().unwrap();
        let mut groups = groups.clone();
        match &self.definitions[parent] {
            Some(above) => (parent, groups) = (above.parent, [&groups[..], &above.groups].concat()),
            None => groups.push(format!(":C{}", self.parents[parent])),
        }
        let label = format!("{} {} {} syndrome", self.word(), self.word(), self.word());
        self.add(label, parent, Some(Definition { parent, groups }))
    }

    /// The same definition under a second name for its parent.
    fn copy(&mut self, class: usize) {
        let Definition { parent, ref groups } = *self.definitions[class].as_ref().unwrap();
        let groups = groups.clone();
        let parent = self.add(self.labels[parent].clone(), self.parents[parent], None);
        self.add(format!("{} disorder", self.labels[class]), parent, Some(Definition { parent, groups }));
    }
}
