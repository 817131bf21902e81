//! The pairs that their texts and identifiers suggest, whatever their axioms.

use super::tidy;
use crate::audit::context::Context;
use crate::concept::Pair;

pub(in crate::audit) struct Worded {
    /// They meet a check, or one is mapped to the other.
    stated: Vec<Pair>,
    /// Their texts are alike, or they share a cross-reference.
    near: Vec<Pair>,
}

impl Worded {
    pub fn new(context: &Context<'_>) -> Self {
        let (lexicon, caps) = (&context.lexicon, &context.caps);
        let mut stated = context.facts.pairs(context.terminology, caps);
        stated.extend(&context.mapped);
        let (mut near, vouched) = rayon::join(
            || context.neighbours.pairs(lexicon, caps),
            || context.usages.vouched_pairs(lexicon, &context.agreeing),
        );
        near.extend(vouched.into_iter().chain(context.identifiers.linked.iter().copied()));
        Self { stated, near }
    }

    /// With designated variables, a mere likeness is no finding.
    pub fn pairs(&self, context: &Context<'_>) -> Vec<Pair> {
        let alike = if context.designated { Vec::new() } else { [&self.near[..], &context.clues.pairs()].concat() };
        [&context.agreeing[..], &self.stated, &alike].concat()
    }

    /// Those among which the first likely twins are sought. Within one vocabulary, few that are merely alike are twins.
    pub fn seeds(&self, context: &Context<'_>) -> Vec<Pair> {
        let crosses = |pair: &&Pair| !context.vocabularies.are_one(pair.0, pair.1);
        let is_telling = |pair: &&Pair| crosses(pair) || context.lexicon.share_a_rare_text(pair.0, pair.1);
        let seeds =
            context.agreeing.iter().filter(is_telling).chain(&self.stated).chain(self.near.iter().filter(crosses));
        tidy(context, seeds.copied().collect(), &|_| true)
    }
}
