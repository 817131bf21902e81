//! The choices that a fact depends on, so that a clash can jump back over the others.
//!
//! A set of choices is a node in a graph of unions. Making one takes constant time, and only a clash lists its members.

use crate::concept::{Id, id};

id! {
    /// A set of choices. The default is the empty one.
    Why
}

/// A choice, by its place on the stack counted from 1.
pub(super) type Level = u32;

#[derive(Clone, Copy)]
struct Union {
    /// Both are empty for a single choice, which `level` then has.
    parts: [Why; 2],
    level: Level,
    /// The last search that came here.
    visit: u32,
}

#[derive(Clone)]
pub(super) struct Reasons {
    unions: Vec<Union>,
    visits: u32,
}

impl Why {
    pub(super) fn none() -> Self {
        Self::default()
    }
}

impl Reasons {
    pub fn new() -> Self {
        Self { unions: vec![Union { parts: [Why::none(); 2], level: 0, visit: 0 }], visits: 0 }
    }

    pub fn len(&self) -> usize {
        self.unions.len()
    }

    pub fn truncate(&mut self, len: usize) {
        self.unions.truncate(len);
    }

    fn push(&mut self, parts: [Why; 2], level: Level) -> Why {
        self.unions.push(Union { parts, level, visit: 0 });
        Why::at(self.unions.len() - 1)
    }

    pub fn choice(&mut self, level: Level) -> Why {
        self.push([Why::none(); 2], level)
    }

    #[inline]
    pub fn both(&mut self, one: Why, other: Why) -> Why {
        if one == Why::none() || one == other {
            other
        } else if other == Why::none() {
            one
        } else {
            self.push([one, other], 0)
        }
    }

    pub fn all(&mut self, parts: impl IntoIterator<Item = Why>) -> Why {
        parts.into_iter().fold(Why::none(), |all, part| self.both(all, part))
    }

    /// The set's choices in their order. It adds the work to `steps`.
    pub fn levels(&mut self, why: Why, steps: &mut u64) -> Vec<Level> {
        self.visits += 1;
        let (mut open, mut levels) = (vec![why], Vec::new());
        while let Some(why) = open.pop() {
            *steps += 1;
            let union = &mut self.unions[why.index()];
            if why == Why::none() || std::mem::replace(&mut union.visit, self.visits) == self.visits {
                continue;
            }
            if union.parts[0] == Why::none() {
                levels.push(union.level);
            } else {
                open.extend(union.parts);
            }
        }
        crate::concept::sorted(levels)
    }
}
