//! The searches add terms to a copy of the problem's store. A question that the engine settles needs no such copy.

use std::cell::OnceCell;
use std::ops::{Deref, DerefMut};

use hornlocal_spec::Terms;

use crate::model::Store;

/// A [`Store`] that is made when it is first used as one.
pub(in crate::query) struct LazyStore<'a> {
    original: &'a Terms,
    copy: OnceCell<Store>,
}

impl<'a> LazyStore<'a> {
    pub(super) fn new(original: &'a Terms) -> Self {
        let copy = OnceCell::new();
        Self { original, copy }
    }

    /// Its terms so far. This makes no copy.
    pub(in crate::query) fn view(&self) -> &Terms {
        self.copy.get().map_or(self.original, |store| &store.terms)
    }

    fn made(&self) -> &Store {
        self.copy.get_or_init(|| Store::new(self.original.clone()))
    }
}

impl Deref for LazyStore<'_> {
    type Target = Store;

    fn deref(&self) -> &Store {
        self.made()
    }
}

impl DerefMut for LazyStore<'_> {
    fn deref_mut(&mut self) -> &mut Store {
        self.made();
        self.copy.get_mut().expect("the copy has just been made")
    }
}
