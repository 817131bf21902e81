//! Whether the nodes that stand for data values can be given some.

use super::graph::{NodeId, Sort};
use super::reasons::Why;
use super::rules::Kind;
use super::search::{Step, Stop, Tableau};
use crate::reason::datatypes::{Value, Values};

/// A node that must differ from some of its siblings.
struct Slot {
    node: NodeId,
    values: Values,
    /// The places of those siblings.
    rivals: Vec<usize>,
}

impl Tableau<'_> {
    /// What the node's data ranges leave, and their reasons.
    fn values(&mut self, node: NodeId) -> (Values, Vec<Why>) {
        let (mut common, mut whys) = (None::<Values>, Vec::new());
        for fact in self.graph[node].facts() {
            if let Kind::Values(values) = self.rules.kind(fact.term) {
                self.steps += 4;
                common = Some(common.map_or_else(|| values.clone(), |common| common.intersection(values)));
                whys.push(fact.why);
            }
        }
        (common.unwrap_or_else(Values::all), whys)
    }

    /// ```text
    ///   clash    v : D₁, …, v : Dₙ,  and no value is in all of them
    /// ```
    pub fn check_values(&mut self, node: NodeId) -> Step {
        let (values, whys) = self.values(node);
        if values.is_empty() {
            return Err(Stop::Clash(self.reasons.all(whys)));
        }
        self.recheck_values(node);
        Ok(())
    }

    /// To be called when a node has fewer values to take, or more rivals.
    pub fn recheck_values(&mut self, node: NodeId) {
        let (node, roles) = (&self.graph[node], &self.rules.roles);
        if node.sort == Sort::Value
            && (!node.groups.is_empty() || node.edges.iter().any(|edge| roles.has_exclusions(edge.role)))
            && self.queues.owners.last() != node.parent.as_ref()
        {
            self.queues.owners.extend(node.parent);
        }
    }

    /// The reasons for which two values of one node differ: an inequality, or disjoint properties.
    fn rivalry(&self, one: NodeId, other: NodeId) -> Option<[Why; 2]> {
        let pairs = self.graph.edges(one).flat_map(|first| self.graph.edges(other).map(move |second| [first, second]));
        let mut disjoint = pairs.filter(|[first, second]| self.rules.roles.are_disjoint(first.role, second.role));
        self.graph.apart(one, other).or_else(|| disjoint.next().map(|edges| edges.map(|edge| edge.why)))
    }

    /// ```text
    ///   clash    the values of x cannot be chosen so that those which must differ do
    /// ```
    ///
    /// This is the check of Motik and Horrocks, "OWL Datatypes: Design and Implementation".
    pub fn check_different_values(&mut self, owner: NodeId) -> Step {
        if !self.graph[owner].is_alive() {
            return Ok(());
        }
        let children = self.graph.edges(owner).map(|edge| edge.to).filter(|&to| self.graph[to].sort == Sort::Value);
        let children = crate::concept::sorted(children);
        // A node with more values than it has siblings can always take one that is left.
        let (mut slots, mut whys) = (Vec::new(), Vec::new());
        for &node in &children {
            let (values, reasons) = self.values(node);
            if values.count() < children.len() as u64 {
                whys.push(reasons);
                slots.push(Slot { node, values, rivals: Vec::new() });
            }
        }
        self.steps += (slots.len() * slots.len()) as u64;
        self.check_budget()?;
        for one in 0..slots.len() {
            for other in 0..one {
                if let Some(reasons) = self.rivalry(slots[one].node, slots[other].node) {
                    slots[one].rivals.push(other);
                    slots[other].rivals.push(one);
                    whys[one].extend(reasons);
                }
            }
        }
        if !self.has_a_crowd(&slots) && self.can_assign(&slots, &mut Vec::new())? {
            return Ok(());
        }
        let involved = slots.iter().zip(whys).filter(|(slot, _)| !slot.rivals.is_empty());
        Err(Stop::Clash(self.reasons.all(involved.flat_map(|(_, whys)| whys))))
    }

    /// Whether some group has more members than values, which a search would be slow to see.
    fn has_a_crowd(&self, slots: &[Slot]) -> bool {
        let groups =
            crate::concept::sorted(slots.iter().flat_map(|slot| &self.graph[slot.node].groups).map(|own| own.0));
        groups.into_iter().any(|group| {
            let members = slots.iter().filter(|slot| self.graph[slot.node].groups.iter().any(|own| own.0 == group));
            crate::concept::sorted(members.clone().flat_map(|slot| slot.values.members())).len() < members.count()
        })
    }

    /// Whether the values that the first slots have `taken` can be continued.
    fn can_assign(&mut self, slots: &[Slot], taken: &mut Vec<Value>) -> Step<bool> {
        let Some(slot) = slots.get(taken.len()) else { return Ok(true) };
        // Of a slot without rivals, one value is as good as another.
        for value in slot.values.members().take(if slot.rivals.is_empty() { 1 } else { usize::MAX }) {
            self.steps += 1 + slot.rivals.len() as u64;
            self.check_budget()?;
            if slot.rivals.iter().all(|&rival| taken.get(rival) != Some(&value)) {
                taken.push(value);
                if stacker::maybe_grow(1 << 16, 1 << 22, || self.can_assign(slots, taken))? {
                    return Ok(true);
                }
                taken.pop();
            }
        }
        Ok(false)
    }
}
