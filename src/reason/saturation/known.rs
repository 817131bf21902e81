//! What has been found of each context, and who depends on it.

use super::facts::Fact;
use super::forest::ContextId;
use super::rules::Offer;
use crate::concept::Id;
use crate::reason::roles::RoleId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Link {
    pub role: RoleId,
    pub target: ContextId,
}

/// Counts of all that holds in a context, with what its base has. They only grow, so they show any change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Totals {
    /// Zero until the context has been worked out.
    pub all: u32,
    /// What a link to it can read.
    pub offered: u32,
    pub listed: u32,
    pub is_empty: bool,
}

/// What a context adds to its base. The links are sorted, and the offers are by their roles.
#[derive(Clone, Debug, Default)]
pub(super) struct State {
    pub listed: Box<[Fact]>,
    pub offers: Box<[Offer]>,
    pub links: Box<[Link]>,
    pub totals: Totals,
}

impl State {
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.listed)
            + size_of_val(&*self.offers)
            + (size_of::<Link>() + size_of::<Reader>()) * self.links.len()
    }
}

#[derive(Clone, Copy)]
struct Reader {
    context: ContextId,
    /// Whether it reads more than whether the target is empty.
    reads_all: bool,
    /// The place of the target's reader before this one, counted from 1.
    before: u32,
}

/// The states of all contexts. A layer over another holds only those that differ.
pub(super) struct Known<'k> {
    below: Option<&'k Known<'k>>,
    states: Vec<State>,
    /// Per context, the place of its last reader, counted from 1.
    last_readers: Vec<u32>,
    readers: Vec<Reader>,
}

impl<'k> Known<'k> {
    pub fn new(contexts: usize) -> Self {
        Self {
            below: None,
            states: vec![State::default(); contexts],
            last_readers: vec![0; contexts],
            readers: Vec::new(),
        }
    }

    pub fn over(below: &'k Known<'k>) -> Self {
        Self { below: Some(below), ..Self::new(below.states.len()) }
    }

    #[inline]
    pub fn state(&self, id: ContextId) -> &State {
        let own = &self.states[id.index()];
        match self.below {
            Some(below) if own.totals.all == 0 => &below.states[id.index()],
            _ => own,
        }
    }

    /// Stores a state, and makes the context a reader of its new links' targets. `reads` is per role.
    pub fn set(&mut self, id: ContextId, state: State, reads: &[bool]) {
        for link in &state.links {
            if link.target != ContextId::ITSELF && self.state(id).links.binary_search(link).is_err() {
                let last = &mut self.last_readers[link.target.index()];
                self.readers.push(Reader { context: id, reads_all: reads[link.role.index()], before: *last });
                *last = self.readers.len() as u32;
            }
        }
        self.states[id.index()] = state;
    }

    /// Takes a layer back to what lies below it. `changed` must have every context that was set.
    pub fn forget(&mut self, changed: &[ContextId]) {
        for id in changed {
            self.states[id.index()] = State::default();
        }
        if !self.readers.is_empty() {
            self.readers.clear();
            self.last_readers.fill(0);
        }
    }

    /// The contexts that must be worked out again when this one offers more, or turns out to be empty.
    pub fn readers(&self, id: ContextId) -> impl Iterator<Item = ContextId> {
        let is_empty = self.state(id).totals.is_empty;
        let layers = [Some(self), self.below].into_iter().flatten();
        let all = layers.flat_map(move |layer| {
            let at = |place: u32| Some(layer.readers[place.checked_sub(1)? as usize]);
            std::iter::successors(at(layer.last_readers[id.index()]), move |reader| at(reader.before))
        });
        all.filter(move |reader| is_empty || reader.reads_all).map(|reader| reader.context)
    }
}
