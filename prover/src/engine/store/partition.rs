//! A finished equivalence relation, with one row for each class.

use std::sync::{Arc, OnceLock};

use super::{Account, Layout, Listing, Row, Space, Table};

pub(crate) struct Partition {
    /// For each term, the name of its class.
    class: Vec<u32>,
    /// The members of each class, once they are asked for.
    members: OnceLock<Table>,
    account: Account,
}

impl Partition {
    pub(crate) fn new(class: Vec<u32>, space: &Arc<Space>) -> Self {
        let mut account = Account::new(space);
        account.hold(size_of_val(&class[..]));
        Self {
            class,
            members: OnceLock::new(),
            account,
        }
    }

    pub(crate) fn contains(&self, left: u32, right: u32) -> bool {
        self.class[left as usize] == self.class[right as usize]
    }

    /// The number of pairs.
    pub(crate) fn facts(&self) -> u64 {
        let mut sizes = vec![0u64; self.class.len()];
        self.class.iter().for_each(|&class| sizes[class as usize] += 1);
        sizes.into_iter().map(|size| size * size).sum()
    }

    /// Each term in ascending order, with its class.
    pub(crate) fn groups(&self) -> impl Iterator<Item = (u32, Row<'_>)> {
        let members = self.members.get_or_init(|| {
            let pairs = (0..).zip(&self.class).flat_map(|(term, &class)| [class, term]);
            let table = &Table::of_records(pairs.collect(), 2, &self.account.space);
            let layout = &Layout::full(2, vec![0, 1]);
            Table::of(Listing { table, layout }, &Layout::primary(2))
        });
        (0..)
            .zip(&self.class)
            .map(|(term, &class)| (term, members.row(&[class])))
    }
}
