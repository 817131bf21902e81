//! The normal form that subsumption and the solvers work on.
//!
//! In it, `exactly` is split, `min 1` is `some`, `max 0 C` is `only (not C)`, each property has at most one
//! `only` per conjunction, and a contradiction that ALN can express has become `Nothing`.

use smallvec::SmallVec;

use super::{Concept, Map, NameId, Node, Parts, Reasoner, Role, Store, TBox, Uses};

/// Says what stands in place of names, variables and properties while an expression is rewritten.
pub(crate) trait Rewrite {
    /// The normal form that replaces a name or variable.
    fn leaf(&mut self, reasoner: &mut Reasoner<'_>, leaf: Concept) -> Concept;

    fn role(&self, role: Role) -> Role {
        role
    }

    /// Whether the expression is known to be in normal form and to stay as it is.
    fn keeps(&self, _store: &Store<'_>, _concept: Concept) -> bool {
        false
    }
}

struct Unchanged<'u>(&'u TBox);

impl Rewrite for Unchanged<'_> {
    fn keeps(&self, _: &Store<'_>, concept: Concept) -> bool {
        self.0.is_normal(concept)
    }

    fn leaf(&mut self, reasoner: &mut Reasoner<'_>, leaf: Concept) -> Concept {
        leaf.as_name().map_or(leaf, |name| Concept::name(reasoner.tbox.classes.representative(name)))
    }
}

impl Reasoner<'_> {
    pub fn normal(&mut self, concept: Concept) -> Concept {
        self.rewrite(concept, &mut Unchanged(self.tbox))
    }

    /// The normal form of an expression after its leaves and properties are replaced.
    pub fn rewrite(&mut self, concept: Concept, how: &mut impl Rewrite) -> Concept {
        self.rewrite_shared(concept, how, &mut Map::default())
    }

    fn rewrite_shared(
        &mut self,
        concept: Concept,
        how: &mut impl Rewrite,
        done: &mut Map<Concept, Concept>,
    ) -> Concept {
        if !concept.is_complex() {
            return if matches!(concept, Concept::TOP | Concept::BOTTOM) { concept } else { how.leaf(self, concept) };
        }
        if how.keeps(&self.store, concept) {
            return concept;
        }
        // Small expressions are cheaper to walk twice than to remember.
        let remember = self.store.size(concept) > 32;
        if let (true, Some(&known)) = (remember, done.get(&concept)) {
            return known;
        }
        self.spend(1);
        let children: Parts = self.store.children(concept).iter().map(|&c| self.rewrite_shared(c, how, done)).collect();
        let rewritten = match self.store.node(concept) {
            // Looking an expression up costs more than anything else here, so an unchanged one is not.
            Node::And if self.store.operands(concept) == &children[..] => self.normal_conjunction(concept),
            Node::And => self.conjoin(children),
            Node::Or if children.contains(&Concept::TOP) => Concept::TOP,
            Node::Or => self.store.list(Node::Or, children),
            Node::OneOf => concept,
            old => {
                let node = old.map_role(|role| self.tbox.canonical_role(how.role(role)));
                match children.first().map_or(node, |&filler| node.with_filler(filler)) {
                    node @ (Node::Some(_, filler) | Node::Only(_, filler))
                        if node == old
                            && !matches!(self.store.node(filler), Node::Top | Node::Bottom | Node::OneOf) =>
                    {
                        concept
                    }
                    node => self.restrict(node),
                }
            }
        };
        if remember {
            done.insert(concept, rewritten);
        }
        rewritten
    }

    /// The normal form of a restriction or negation whose filler is in normal form.
    pub fn restrict(&mut self, node: Node) -> Concept {
        match node {
            Node::Only(_, Concept::TOP) | Node::Along(_, Concept::TOP) | Node::Not(Concept::BOTTOM) => Concept::TOP,
            Node::Min(0, ..) | Node::Max(_, _, Concept::BOTTOM) => Concept::TOP,
            Node::Some(_, Concept::BOTTOM) | Node::Min(_, _, Concept::BOTTOM) | Node::Not(Concept::TOP) => {
                Concept::BOTTOM
            }
            Node::Min(1, role, filler) => self.store.make(Node::Some(role, filler)),
            Node::Max(0, role, filler) => {
                let excluded = self.restrict(Node::Not(filler));
                self.only(role, excluded)
            }
            Node::Some(role, filler) if self.store.node(filler) == Node::OneOf => match *self.store.operands(filler) {
                [member] => self.store.make(member.as_name().map_or(node, |member| Node::Value(role, member))),
                _ => self.store.make(node),
            },
            Node::Exactly(count, role, filler) => {
                let bounds = [Node::Min(count, role, filler), Node::Max(count, role, filler)].map(|b| self.restrict(b));
                self.conjoin(bounds)
            }
            Node::Not(inner) => match self.store.node(inner) {
                Node::Not(twice_negated) => twice_negated,
                Node::Some(role, filler) => self.restrict(Node::Max(0, role, filler)),
                Node::Or => {
                    let negations: Parts =
                        self.store.children(inner).iter().map(|&operand| self.restrict(Node::Not(operand))).collect();
                    self.conjoin(negations)
                }
                _ => self.store.make(node),
            },
            _ => self.store.make(node),
        }
    }

    pub fn only(&mut self, role: Role, filler: Concept) -> Concept {
        self.restrict(Node::Only(role, filler))
    }

    /// The normal form of a conjunction of normal forms.
    pub fn conjoin(&mut self, parts: impl IntoIterator<Item = Concept>) -> Concept {
        let plain = self.store.and(parts);
        self.normal_conjunction(plain)
    }

    fn normal_conjunction(&mut self, plain: Concept) -> Concept {
        if self.store.uses(plain).within(Uses::EL) || self.store.node(plain) != Node::And {
            return plain;
        }
        if let Some(&known) = self.conjunctions.get(&plain) {
            return known;
        }
        if !self.descend() {
            return plain;
        }
        let merged = self.merge_value_restrictions(plain);
        let normal = if self.clashes(merged) { Concept::BOTTOM } else { merged };
        if !self.exhausted() && self.store.size(plain) > 8 {
            self.conjunctions.insert(plain, normal);
        }
        normal
    }

    /// `∀r.C ⊓ ∀r.D ≡ ∀r.(C ⊓ D)`
    fn merge_value_restrictions(&mut self, conjunction: Concept) -> Concept {
        let mut atoms = Parts::new();
        let mut restrictions: SmallVec<[(Role, Concept); 8]> = SmallVec::new();
        for &atom in self.store.operands(conjunction) {
            match self.store.node(atom) {
                Node::Only(role, filler) => restrictions.push((role, filler)),
                _ => atoms.push(atom),
            }
        }
        restrictions.sort_unstable();
        self.spend(atoms.len() + restrictions.len());
        if restrictions.windows(2).all(|pair| pair[0].0 != pair[1].0) {
            return conjunction;
        }
        for same_role in restrictions.chunk_by(|a, b| a.0 == b.0) {
            let filler = self.conjoin(same_role.iter().map(|restriction| restriction.1));
            atoms.push(self.only(same_role[0].0, filler));
        }
        self.store.and(atoms)
    }

    /// `A ⊓ ¬A`, or more values required of a property than are allowed.
    fn clashes(&self, conjunction: Concept) -> bool {
        if !self.store.uses(conjunction).any(Uses::NOTHING | Uses::NEGATED_NAME | Uses::NUMBER) {
            return false;
        }
        let atoms = self.store.atoms(&conjunction);
        let exceeds = |limit: u32, limited: Role| {
            atoms.iter().any(|&atom| match self.store.node(atom) {
                Node::Some(role, _) => limit == 0 && role == limited,
                Node::Min(count, role, _) => count > limit && role == limited,
                _ => false,
            })
        };
        let counts_clash = atoms.iter().any(|&atom| match self.store.node(atom) {
            Node::Bottom => true,
            Node::Only(role, Concept::BOTTOM) => exceeds(0, role),
            Node::Max(count, role, Concept::TOP) => exceeds(count, role),
            _ => false,
        });
        counts_clash || self.negation_clashes(conjunction, None)
    }

    /// Whether the names of a conjunction, with one more, imply a name that it negates.
    pub fn negation_clashes(&self, conjunction: Concept, more: Option<NameId>) -> bool {
        let atoms = self.store.atoms(&conjunction);
        let negated = |atom: &Concept| match self.store.node(*atom) {
            Node::Not(inner) => inner.as_name(),
            _ => None,
        };
        let mut negations = atoms.iter().filter_map(negated).peekable();
        negations.peek().is_some() && {
            let mut names = atoms.iter().map_while(|atom| atom.as_name()).chain(more).collect();
            self.tbox.saturate(&mut names);
            negations.any(|negated| names.iter().any(|&name| self.tbox.classes.is_below(name, negated)))
        }
    }
}
