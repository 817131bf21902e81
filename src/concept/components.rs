//! The cycles of a graph, and an order in which each node follows those that it leads to.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::{Id, Lists};

pub(crate) struct Components<K> {
    /// Per node, the first of the nodes on a cycle with it, or itself.
    pub representatives: Vec<K>,
    /// Every node, after all that it leads to. The nodes of one cycle stand together, in their order.
    pub order: Vec<K>,
}

impl<K: Id> Components<K> {
    pub fn new(count: usize, edges: &[(K, K)]) -> Self {
        let proper = edges.iter().copied().filter(|(from, to)| from != to);
        let sources: Lists<K, K> = Lists::grouped(proper.clone().map(|(from, to)| (to, from)));
        let mut waiting = vec![0u32; count];
        proper.clone().for_each(|(from, _)| waiting[from.index()] += 1);

        // Most nodes lead to no cycle. Peeling those off is several times quicker than a search for components.
        let mut order: Vec<K> = (0..count).filter(|&node| waiting[node] == 0).map(K::at).collect();
        let mut next = 0;
        while let Some(&node) = order.get(next) {
            for &source in sources.get(node) {
                waiting[source.index()] -= 1;
                if waiting[source.index()] == 0 {
                    order.push(source);
                }
            }
            next += 1;
        }
        let mut representatives: Vec<K> = (0..count).map(K::at).collect();
        if order.len() == count {
            return Self { representatives, order };
        }

        let mut rest = DiGraph::<K, ()>::new();
        let places: Vec<_> = (0..count).map(|node| (waiting[node] > 0).then(|| rest.add_node(K::at(node)))).collect();
        for (from, to) in proper {
            if let (Some(from), Some(to)) = (places[from.index()], places[to.index()]) {
                rest.add_edge(from, to, ());
            }
        }
        for mut cycle in kosaraju_scc(&rest) {
            cycle.sort_unstable();
            for &member in &cycle {
                representatives[rest[member].index()] = rest[cycle[0]];
                order.push(rest[member]);
            }
        }
        Self { representatives, order }
    }

    /// The cycles, and each other node alone, in [`Self::order`].
    pub fn groups(&self) -> impl Iterator<Item = &[K]> {
        self.order.chunk_by(|a, b| self.representatives[a.index()] == self.representatives[b.index()])
    }
}
