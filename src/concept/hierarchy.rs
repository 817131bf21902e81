//! An order over names, with quick tests of "is below".

use smallvec::SmallVec;

use super::{Components, Lists, NameId, Set};

/// Where a name stands in a depth-first walk down from the roots.
#[derive(Clone, Copy, Debug, Default)]
struct Place {
    /// Its own number, given after those of all its descendants. Zero for a name in no axiom.
    number: u32,
    /// Every number from here to its own belongs to a descendant.
    surely_from: u32,
    /// No number before this belongs to a descendant.
    possibly_from: u32,
    representative: u32,
    /// See [`Hierarchy::signature`].
    signature: u64,
}

/// The reflexive and transitive closure of edges. Names on a cycle share one representative.
#[derive(Clone, Debug, Default)]
pub(crate) struct Hierarchy {
    places: Vec<Place>,
    parents: Lists<NameId>,
    children: Lists<NameId>,
    downwards: Vec<NameId>,
}

fn own_bit(name: NameId) -> u64 {
    1 << (name.0.wrapping_mul(0x9E37_79B1) >> 26)
}

impl Hierarchy {
    /// Takes `(lower, upper)` edges.
    pub fn new(edges: &[(NameId, NameId)]) -> Self {
        if edges.is_empty() {
            return Self::default();
        }
        let count = edges.iter().map(|edge| edge.0.max(edge.1).index() + 1).max().unwrap_or(0);
        let Components { representatives, order: mut downwards } = Components::new(count, edges);
        downwards.retain(|name| representatives[name.index()] == *name);
        let places: Vec<Place> =
            representatives.iter().map(|first| Place { representative: first.0, ..Place::default() }).collect();
        let representative = |name: NameId| NameId(places[name.index()].representative);
        let proper = edges.iter().map(|&(lower, upper)| (representative(lower), representative(upper)));
        let upwards: Vec<_> = proper.filter(|(lower, upper)| lower != upper).collect();
        let children = Lists::new(upwards.iter().map(|&(lower, upper)| (upper, lower)).collect());
        let mut hierarchy = Self { places, parents: Lists::new(upwards), children, downwards };
        hierarchy.number();
        hierarchy
    }

    fn number(&mut self) {
        let children = &self.children;
        let mut next = 1;
        let mut stack: Vec<(NameId, usize)> = Vec::new();
        for &root in self.downwards.iter().filter(|&&name| self.parents.get(name).is_empty()) {
            self.places[root.index()].surely_from = next;
            stack.push((root, 0));
            while let Some((name, done)) = stack.pop() {
                if let Some(&child) = children.get(name).get(done) {
                    stack.push((name, done + 1));
                    if self.places[child.index()].surely_from == 0 {
                        self.places[child.index()].surely_from = next;
                        stack.push((child, 0));
                    }
                } else {
                    let below = children.get(name).iter().map(|child| self.places[child.index()].possibly_from);
                    let possibly_from = below.fold(next, u32::min);
                    let place = &mut self.places[name.index()];
                    (place.number, place.possibly_from) = (next, possibly_from);
                    next += 1;
                }
            }
        }
        for &name in &self.downwards {
            let above = self.parents.get(name).iter().map(|parent| self.places[parent.index()].signature);
            self.places[name.index()].signature = above.fold(own_bit(name), |all, more| all | more);
        }
        for index in 0..self.places.len() {
            self.places[index] = self.places[self.places[index].representative as usize];
        }
    }

    #[inline]
    pub fn representative(&self, name: NameId) -> NameId {
        self.places.get(name.index()).map_or(name, |place| NameId(place.representative))
    }

    /// One hashed bit for the name and for each above it. A name has all the bits of any name above it.
    #[inline]
    pub fn signature(&self, name: NameId) -> u64 {
        self.places.get(name.index()).map_or_else(|| own_bit(name), |place| place.signature)
    }

    /// The representatives directly above a name.
    #[inline]
    pub fn parents(&self, name: NameId) -> &[NameId] {
        self.parents.get(self.representative(name))
    }

    /// [`Self::parents`] without the look-up of the representative.
    #[inline]
    pub fn parents_of_representative(&self, name: NameId) -> &[NameId] {
        self.parents.get(name)
    }

    /// The representatives directly below a name.
    pub fn children(&self, name: NameId) -> &[NameId] {
        self.children.get(self.representative(name))
    }

    /// Representatives, each after everything above it.
    pub fn downwards(&self) -> &[NameId] {
        &self.downwards
    }

    #[inline]
    pub fn is_below(&self, lower: NameId, upper: NameId) -> bool {
        if lower == upper {
            return true;
        }
        let (Some(low), Some(up)) = (self.places.get(lower.index()), self.places.get(upper.index())) else {
            return false;
        };
        Self::at_a_glance(low, up).unwrap_or_else(|| self.search(lower, up))
    }

    #[inline]
    fn at_a_glance(low: &Place, up: &Place) -> Option<bool> {
        if low.number > up.number || low.possibly_from < up.possibly_from || up.signature & !low.signature != 0 {
            Some(false)
        } else {
            (low.number >= up.surely_from).then_some(true)
        }
    }

    fn search(&self, lower: NameId, up: &Place) -> bool {
        let mut open: SmallVec<[NameId; 32]> = SmallVec::from_slice(&[lower]);
        let mut many = Set::default();
        let mut next = 0;
        while let Some(&name) = open.get(next) {
            for &parent in self.parents(name) {
                match Self::at_a_glance(&self.places[parent.index()], up) {
                    Some(true) => return true,
                    None if !open[..open.len().min(32)].contains(&parent)
                        && (open.len() < 32 || many.insert(parent)) =>
                    {
                        open.push(parent);
                    }
                    _ => {}
                }
            }
            next += 1;
        }
        false
    }

    /// The representatives of these names and of all above them, nearest first.
    pub fn ancestors(&self, names: impl IntoIterator<Item = NameId>) -> Vec<NameId> {
        self.ancestors_through(names, |_| true)
    }

    /// [`Self::ancestors`], leaving out what is reached only through names that `wanted` refuses.
    pub fn ancestors_through(
        &self,
        names: impl IntoIterator<Item = NameId>,
        mut wanted: impl FnMut(NameId) -> bool,
    ) -> Vec<NameId> {
        let mut seen = Set::default();
        let mut found: Vec<NameId> = Vec::new();
        let mut is_new = |name: &NameId| wanted(*name) && seen.insert(*name);
        found.extend(names.into_iter().map(|name| self.representative(name)).filter(&mut is_new));
        let mut next = 0;
        while let Some(&name) = found.get(next) {
            found.extend(self.parents.get(name).iter().copied().filter(&mut is_new));
            next += 1;
        }
        found
    }

    /// The representatives of the names that have none of the others below them, sorted.
    pub fn lowest(&self, names: impl IntoIterator<Item = NameId>) -> SmallVec<[NameId; 8]> {
        let mut names: SmallVec<[NameId; 8]> = names.into_iter().map(|name| self.representative(name)).collect();
        names.sort_unstable();
        names.dedup();
        if names.len() > 16 {
            let above = self.ancestors(names.iter().flat_map(|&name| self.parents(name)).copied());
            let above: Set<NameId> = above.into_iter().collect();
            names.retain(|name| !above.contains(name));
        } else if names.len() > 1 {
            let all = names.clone();
            names.retain(|name| !all.iter().any(|other| other != name && self.is_below(*other, *name)));
        }
        names
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn is_below_agrees_with_a_plain_closure() {
        for seed in 0..300 {
            let mut random = fastrand::Rng::with_seed(seed);
            let count = random.u32(2..60);
            let mut name = || NameId(random.u32(0..count));
            let mut edges: Vec<_> = (0..count * 2).map(|_| (name(), name())).collect();
            edges.retain(|(lower, upper)| seed % 3 == 0 || lower > upper);
            let hierarchy = Hierarchy::new(&edges);
            for lower in (0..count).map(NameId) {
                let mut above = vec![lower];
                while let Some(edge) = edges.iter().find(|(low, up)| above.contains(low) && !above.contains(up)) {
                    above.push(edge.1);
                }
                for upper in (0..count + 1).map(NameId) {
                    assert_eq!(hierarchy.is_below(lower, upper), above.contains(&upper), "seed {seed}");
                }
            }
        }
    }
}
