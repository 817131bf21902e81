use fastrand::Rng;

use super::parse::{self, Position, Resolver};
use super::*;

const NAMES: [&str; 8] = ["A", "b-2", "two words", "it's", "and", "Thing", "back\\slash", "é(x)"];

impl Resolver for Names {
    fn constant(&mut self, text: &str, _: Position) -> Result<NameId, String> {
        Ok(self.intern(&manchester::quoted(text)))
    }

    fn variable(&mut self, text: &str, _: Position) -> Result<NameId, String> {
        Ok(self.intern(text))
    }
}

fn path(random: &mut Rng, store: &mut Store<'_>, depth: usize) -> Path {
    if depth == 0 {
        return store.step(Role::named(NameId(random.u32(..2))));
    }
    let parts = [0; 2].map(|_| path(random, store, depth - 1));
    let (star, identity) = (store.star(parts[0]), store.path(PathNode::Identity));
    let options = [
        store.sequence(&parts),
        store.choice(&parts),
        star,
        store.sequence(&[parts[0], star]),
        store.choice(&[identity, parts[1]]),
    ];
    options[random.usize(..options.len())]
}

fn concept(random: &mut Rng, store: &mut Store<'_>, depth: usize) -> Concept {
    let name = NameId(random.u32(..NAMES.len() as u32));
    if depth == 0 {
        return [Concept::name(name), Concept::name(name), Concept::variable(NameId(8)), Concept::TOP, Concept::BOTTOM]
            [random.usize(..5)];
    }
    let [first, second] = [depth - 1, random.usize(..depth)].map(|depth| concept(random, store, depth));
    let (role, count) = (
        if random.u8(..8) == 0 { Role::variable(NameId(9)) } else { Role::named(name) }.inverted_if(random.bool()),
        random.u32(..3),
    );
    let restrictions = [
        Node::Some(role, first),
        Node::Only(role, first),
        Node::Min(count, role, first),
        Node::Max(count, role, first),
    ];
    let others = [Node::Exactly(count, role, first), Node::Not(first), Node::Value(role, name), Node::HasSelf(role)];
    match random.usize(..13) {
        choice @ 0..8 => store.make([restrictions, others].concat()[choice]),
        8 | 9 => store.and([first, second]),
        10 => store.list(Node::Or, [first, second]),
        11 => store.list(Node::OneOf, [Concept::name(name), Concept::name(NameId(0))]),
        _ => {
            let path = path(random, store, 2);
            store.along(path, first)
        }
    }
}

#[test]
fn printing_then_parsing_gives_the_expression_back() {
    for seed in 0..3000 {
        let (mut names, mut store) = (Names::default(), Store::default());
        NAMES.iter().for_each(|name| _ = names.intern(&manchester::quoted(name)));
        ["?X", "?p"].iter().for_each(|name| _ = names.intern(name));
        let original = concept(&mut Rng::with_seed(seed), &mut store, 4);
        let text = manchester::text(&store, &names, original);
        assert_eq!(parse::expression(&text, &mut store, &mut names), Ok(original), "{text}");
    }
}
