//! What each name is told to be under, or described by, whatever its sort.

use petgraph::unionfind::UnionFind;

use crate::concept::{Concept, Hierarchy, Lists, NameId, Node, Pair, Store};
use crate::lexicon::Lexicon;
use crate::terminology::{Kind, Terminology, iri};

pub(in crate::audit) struct Kin {
    /// Superclasses, superproperties, types and broader concepts.
    pub parents: Lists<NameId>,
    /// The parents, the names in its restrictions, and its inverses.
    pub relatives: Lists<NameId>,
    /// The hashes of the labels of its relatives.
    above: Lists<u64>,
    /// The same for the names whose relative it is.
    below: Lists<u64>,
    /// Per name, the tree that it is in, where trees with a name in common are one.
    trees: Vec<u32>,
    children: Vec<u32>,
    /// The domains of a property, and the types of an individual.
    scopes: Lists<Concept>,
    ranges: Lists<Concept>,
    /// Per class, a bit for each class at or above it that is declared disjoint. Nothing if they are too many.
    partitions: Option<Vec<u64>>,
}

/// How many of the sorted hashes both lists have, over how many either has.
fn overlap(one: &[u64], other: &[u64]) -> Option<f32> {
    let (short, long) = if one.len() <= other.len() { (one, other) } else { (other, one) };
    let both = short.iter().filter(|hash| long.binary_search(hash).is_ok()).count();
    (!short.is_empty()).then(|| both as f32 / (one.len() + other.len() - both) as f32)
}

fn fillers(store: &Store<'_>, atom: Concept, visit: &mut impl FnMut(NameId)) {
    match store.node(atom) {
        Node::Value(_, value) => visit(value),
        node if node.role().is_some() => store.for_each_name(atom, visit),
        _ => {}
    }
}

fn partitions(terminology: &Terminology, classes: &Hierarchy) -> Option<Vec<u64>> {
    let mut bits = vec![0u64; terminology.names.len()];
    for (class, number) in terminology.names.ids().filter(|&name| !terminology.disjoint.get(name).is_empty()).zip(0..) {
        *bits.get_mut(classes.representative(class).index())? |= 1u64.checked_shl(number)?;
    }
    for &class in classes.downwards() {
        let above = classes.parents(class).iter().try_fold(0, |all, parent| Some(all | bits.get(parent.index())?))?;
        *bits.get_mut(class.index())? |= above;
    }
    terminology.names.ids().map(|name| bits.get(classes.representative(name).index()).copied()).collect()
}

fn scopes(terminology: &Terminology) -> Lists<Concept> {
    let domains = terminology.domains.iter().filter(|domain| !domain.0.is_inverse());
    let is_type = |(name, concept): &(NameId, Concept)| {
        concept.as_name().is_some() && !terminology.is(*name, Kind::CLASS | Kind::SKOS_CONCEPT)
    };
    let types = terminology.assertions.iter().copied().filter(is_type);
    let included = linked_by(terminology, "domainIncludes").map(|(property, class)| (property, Concept::name(class)));
    Lists::new(domains.map(|&(role, domain)| (role.name(), domain)).chain(types).chain(included).collect())
}

/// The names that an annotation with this local name links. Vocabularies without OWL state domains and inverses so.
fn linked_by(terminology: &Terminology, local: &str) -> impl Iterator<Item = (NameId, NameId)> {
    let is_property = |name: &NameId| terminology.is(*name, Kind::PROPERTY | Kind::RDF_PROPERTY);
    terminology.names.ids().filter(is_property).flat_map(move |name| {
        let values = terminology.values(name).filter(move |value| iri::local_name(terminology.iri(value.0)) == local);
        values.filter_map(move |value| Some((name, terminology.resolve(value.1)?)))
    })
}

impl Kin {
    pub fn new(terminology: &Terminology, classes: &Hierarchy, lexicon: &Lexicon) -> Self {
        let (store, mut relatives) = (&terminology.store, Vec::new());
        let mut parents: Vec<(NameId, NameId)> = terminology.roles.below.clone();
        parents.extend(terminology.broader.iter().map(|(name, &broader)| (name, broader)));
        let definitions = terminology.equivalents.iter().filter(|axiom| axiom.1.is_complex());
        let assertions = terminology.assertions.iter().map(|(name, concept)| (*name, concept));
        for (name, concept) in terminology.superclasses.iter().chain(definitions).chain(assertions) {
            for &atom in store.atoms(concept) {
                parents.extend(atom.as_name().map(|parent| (name, parent)));
                fillers(store, atom, &mut |filler| relatives.push((name, filler)));
            }
        }
        for (one, other) in terminology.roles.inverses.iter().copied().chain(linked_by(terminology, "inverseOf")) {
            relatives.extend([(one, other), (other, one)].into_iter().filter(|_| one != other));
        }
        relatives.extend(&parents);
        let mut trees = UnionFind::new(terminology.names.len());
        let (parents, mut children) = (Lists::new(parents), vec![0; terminology.names.len()]);
        for (name, parent) in parents.iter() {
            children[parent.index()] += 1;
            trees.union(name.0, parent.0);
        }
        let hashes: Vec<Option<u64>> = terminology.names.ids().map(|name| lexicon.label_hash(name)).collect();
        let labelled = |key: NameId, name: NameId| (key, hashes[name.index()].unwrap_or(name.0.into()));
        let (above, below) = rayon::join(
            || Lists::new(relatives.iter().map(|&(name, relative)| labelled(name, relative)).collect()),
            || Lists::new(relatives.iter().map(|&(name, relative)| labelled(relative, name)).collect()),
        );
        let ranges = terminology.ranges.iter().filter(|range| !range.0.is_inverse());
        Self {
            parents,
            children,
            scopes: scopes(terminology),
            ranges: Lists::new(ranges.map(|&(role, range)| (role.name(), range)).collect()),
            partitions: partitions(terminology, classes),
            relatives: Lists::new(relatives),
            above,
            below,
            trees: trees.into_labeling(),
        }
    }

    pub fn common_parent(&self, pair: Pair) -> Option<NameId> {
        let others = self.parents.get(pair.1);
        self.parents.get(pair.0).iter().copied().find(|parent| others.binary_search(parent).is_ok())
    }

    /// Whether the axioms of `name` have `relative` in them.
    pub fn refers(&self, name: NameId, relative: NameId) -> bool {
        self.relatives.get(name).binary_search(&relative).is_ok()
    }

    pub fn has_one_child(&self, name: NameId) -> bool {
        self.children[name.index()] == 1
    }

    pub fn has_scope(&self, name: NameId) -> bool {
        !self.scopes.get(name).is_empty()
    }

    /// The domains and the ranges of a property.
    pub fn ends(&self, property: NameId) -> [&[Concept]; 2] {
        [self.scopes.get(property), self.ranges.get(property)]
    }

    /// `are_alike` says whether two classes may be one.
    pub fn differ_in_scope(&self, pair: Pair, are_alike: impl Fn(NameId, NameId) -> bool) -> bool {
        let [ones, others] = [pair.0, pair.1].map(|name| self.scopes.get(name));
        let agree = |one: Concept, other: Concept| {
            one == other || one.as_name().zip(other.as_name()).is_some_and(|(one, other)| are_alike(one, other))
        };
        !ones.is_empty() && !others.is_empty() && !ones.iter().any(|&one| others.iter().any(|&other| agree(one, other)))
    }

    /// A quick test: each must lie under a class that is declared disjoint, and under which the other does not lie.
    pub fn may_be_disjoint(&self, one: NameId, other: NameId) -> bool {
        self.partitions.as_ref().is_none_or(|bits| {
            let (ones, others) = (bits[one.index()], bits[other.index()]);
            ones & !others != 0 && others & !ones != 0
        })
    }

    /// Whether both have parents, and no line of parents and children leads from one to the other.
    pub fn are_apart(&self, pair: Pair) -> bool {
        self.trees[pair.0.index()] != self.trees[pair.1.index()]
            && [pair.0, pair.1].iter().all(|&name| !self.parents.get(name).is_empty())
    }

    /// The share of their relatives that are the same or have one label. Nothing unless both have some.
    pub fn likeness_above(&self, pair: Pair) -> Option<f32> {
        overlap(self.above.get(pair.0), self.above.get(pair.1))
    }

    /// The same for the names whose relatives they are.
    pub fn likeness_below(&self, pair: Pair) -> Option<f32> {
        overlap(self.below.get(pair.0), self.below.get(pair.1))
    }
}
