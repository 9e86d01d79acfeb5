//! One number for each symbol, wherever it is mentioned.

use std::collections::HashMap;

use hornlocal_spec::Symbol;

/// Symbols are numbered from 0, as they are met. Two share a number only if their names, kinds and arities all agree.
#[derive(Default)]
pub(super) struct Symbols<'a>(HashMap<Symbol<'a>, usize>);

impl<'a> Symbols<'a> {
    pub(super) fn number(&mut self, symbol: Symbol<'a>) -> usize {
        let next = self.0.len();
        *self.0.entry(symbol).or_insert(next)
    }
}
