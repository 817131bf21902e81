//! Makes two nodes one, or keeps them apart.

use super::graph::{Fate, GroupId, NodeId, Sort};
use super::reasons::Why;
use super::search::{Step, Stop, Tableau};

impl Tableau<'_> {
    /// The node that this one has become. Only an anonymous node can have been pruned.
    pub fn survivor(&mut self, mut node: NodeId, mut why: Why) -> (NodeId, Why) {
        while let Fate::Merged(into, reason) = self.graph[node].fate {
            self.steps += 1;
            (node, why) = (into, self.reasons.both(why, reason));
        }
        (node, why)
    }

    /// ```text
    ///   clash    x ≠ x
    /// ```
    pub fn join_group(&mut self, node: NodeId, group: GroupId, why: Why) -> Step {
        self.steps += 1 + self.graph[node].groups.len() as u64 / 4;
        if let Some(&(_, other)) = self.graph[node].groups.iter().find(|own| own.0 == group) {
            return Err(Stop::Clash(self.reasons.both(why, other)));
        }
        self.graph.add_to_group(node, group, why);
        self.recheck_values(node);
        Ok(())
    }

    /// *Merge*: a named node survives an anonymous one, and otherwise the earlier one does, so that the anonymous nodes
    /// stay a forest. It gets the other's label, its inequalities and its edges, but not its children.
    pub fn merge(&mut self, one: NodeId, other: NodeId, why: Why) -> Step {
        if one == other {
            return Ok(());
        }
        let mut pair = [one, other];
        pair.sort_by_key(|&node| (self.graph[node].sort != Sort::Named, node));
        let [kept, gone] = pair;
        self.graph.set_fate(gone, Fate::Merged(kept, why));
        self.prune_below(gone);
        for place in 0..self.graph[gone].groups.len() {
            let (group, reason) = self.graph[gone].groups[place];
            let why = self.reasons.both(why, reason);
            self.join_group(kept, group, why)?;
        }
        for place in 0..self.graph[gone].size() {
            let fact = self.graph[gone].fact(place);
            let why = self.reasons.both(why, fact.why);
            self.add(kept, fact.term, why)?;
        }
        for place in 0..self.graph[gone].edges.len() {
            let edge = self.graph[gone].edges[place];
            let to = if edge.to == gone { kept } else { edge.to };
            if self.graph[to].is_alive() {
                let why = self.reasons.both(why, edge.why);
                self.link(kept, edge.role, to, why)?;
            }
        }
        Ok(())
    }

    /// *Prune*: whatever asked for these nodes is now asked of the survivor.
    fn prune_below(&mut self, node: NodeId) {
        let mut open = vec![node];
        while let Some(parent) = open.pop() {
            self.steps += self.graph[parent].edges.len() as u64;
            for place in 0..self.graph[parent].edges.len() {
                let child = self.graph[parent].edges[place].to;
                if self.graph[child].parent == Some(parent) && self.graph[child].is_alive() {
                    self.graph.set_fate(child, Fate::Pruned);
                    open.push(child);
                }
            }
        }
    }
}
