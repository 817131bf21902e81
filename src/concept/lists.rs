//! One list of values per number.

use std::marker::PhantomData;

use super::NameId;

/// A number that stands for a place in a table.
pub(crate) trait Id: Copy + Ord {
    fn at(index: usize) -> Self;

    fn index(self) -> usize;
}

/// Declares a type of [`Id`].
macro_rules! id {
    ($(#[$comment:meta])* $name:ident) => {
        $(#[$comment])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub(crate) struct $name(u32);

        impl $crate::concept::Id for $name {
            #[inline]
            fn at(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id;

impl Id for NameId {
    #[inline]
    fn at(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    fn index(self) -> usize {
        self.0 as usize
    }
}

/// One list of values per key, in two allocations.
#[derive(Clone, Debug)]
pub(crate) struct Lists<T, K = NameId> {
    starts: Vec<u32>,
    values: Vec<T>,
    key: PhantomData<K>,
}

impl<T, K> Default for Lists<T, K> {
    fn default() -> Self {
        Self { starts: Vec::new(), values: Vec::new(), key: PhantomData }
    }
}

impl<T: Ord, K: Id> Lists<T, K> {
    /// Groups the values by key, sorted and without repeats.
    pub fn new(mut pairs: Vec<(K, T)>) -> Self {
        pairs.sort_unstable();
        pairs.dedup();
        Self::from_sorted(pairs)
    }
}

impl<T: Copy, K: Id> Lists<T, K> {
    /// Groups the values by key in linear time. They keep their order and their repeats.
    pub fn grouped(pairs: impl Iterator<Item = (K, T)> + Clone) -> Self {
        let Some((_, any)) = pairs.clone().next() else { return Self::default() };
        let last = pairs.clone().map(|pair| pair.0.index()).max().unwrap_or(0);
        // A key is counted two places on, so that filling moves each start to where it belongs.
        let mut starts = vec![0u32; last + 3];
        for (key, _) in pairs.clone() {
            starts[key.index() + 2] += 1;
        }
        for place in 1..starts.len() {
            starts[place] += starts[place - 1];
        }
        let mut values = vec![any; starts[last + 2] as usize];
        for (key, value) in pairs {
            let next = &mut starts[key.index() + 1];
            values[*next as usize] = value;
            *next += 1;
        }
        starts.pop();
        Self { starts, values, key: PhantomData }
    }
}

impl<T, K: Id> Lists<T, K> {
    pub fn from_sorted(pairs: impl IntoIterator<Item = (K, T)>) -> Self {
        let mut lists = Self::default();
        for (key, value) in pairs {
            lists.starts.resize(key.index() + 1, lists.values.len() as u32);
            lists.values.push(value);
        }
        if !lists.values.is_empty() {
            lists.starts.push(lists.values.len() as u32);
        }
        lists
    }

    #[inline]
    pub fn get(&self, key: K) -> &[T] {
        match self.starts.get(key.index()..key.index() + 2) {
            Some(&[start, end]) => &self.values[start as usize..end as usize],
            _ => &[],
        }
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = (K, &T)> + Clone {
        (0..self.starts.len()).map(K::at).flat_map(|key| self.get(key).iter().map(move |value| (key, value)))
    }
}
