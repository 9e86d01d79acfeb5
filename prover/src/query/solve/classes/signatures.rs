//! A number for each term, which sums up the facts that it occurs in.
//!
//! The time is that of reading each group's leading arguments, and each distinct row twice. Sums do not depend on the
//! order of the groups. If two collide, a guess is spoilt and nothing else.

use hornlocal_spec::{SymbolId, TermId, Terms};
use rustc_hash::FxHashMap;

use crate::engine::Model;

/// The signature of a term that occurs in none of the facts that count.
pub(super) const BLANK: u64 = 0;

/// For each term by its index, a digest of the facts that have it as an argument, and of its place in them.
pub(super) struct Signatures(Vec<u64>);

/// The facts that have the same row of last arguments.
struct Block {
    /// The digest of the terms of the row that are in view.
    last: u64,
    /// The digest of the leading arguments that it comes after, where those are all in view.
    leading: u64,
}

impl Signatures {
    /// A fact of the `predicates` counts for one of its arguments if each of the others `is_in_view`.
    pub(super) fn new(
        terms: &Terms,
        model: &Model<'_>,
        predicates: &[SymbolId],
        is_in_view: impl Fn(TermId) -> bool,
    ) -> Self {
        let mut signatures = Self(vec![BLANK; terms.ids().len()]);
        for (number, &predicate) in (0..).zip(predicates) {
            if model.arity(predicate) > 0 {
                signatures.add_facts(model, predicate, mix(mix(number)), &is_in_view);
            }
        }
        signatures
    }

    pub(super) fn of(&self, term: TermId) -> u64 {
        self.0[term.index()]
    }

    fn add_facts(&mut self, model: &Model<'_>, predicate: SymbolId, salt: u64, is_in_view: impl Fn(TermId) -> bool) {
        let mut blocks = FxHashMap::default();
        for (leading, row) in model.groups(predicate) {
            let block = blocks.entry(row).or_insert_with(|| {
                let in_view = row.iter().filter(|&term| is_in_view(term));
                Block {
                    last: sum(in_view.map(|term| cell(leading.len(), term))),
                    leading: BLANK,
                }
            });
            let cells = leading.iter().enumerate().map(|(place, &term)| cell(place, term));
            let key = sum(cells.chain([salt]));
            let hidden = leading.iter().filter(|&&term| !is_in_view(term)).count();
            if hidden == 0 {
                block.leading = block.leading.wrapping_add(mix(key));
            }
            for (place, &term) in leading.iter().enumerate() {
                let are_others_in_view = hidden == usize::from(!is_in_view(term));
                if are_others_in_view && block.last != BLANK {
                    let others = key.wrapping_sub(cell(place, term)).wrapping_add(block.last);
                    self.add(term, mix(others));
                }
            }
        }
        for (row, block) in blocks.iter().filter(|(_, block)| block.leading != BLANK) {
            row.iter().for_each(|term| self.add(term, block.leading));
        }
    }

    fn add(&mut self, term: TermId, digest: u64) {
        let signature = &mut self.0[term.index()];
        *signature = signature.wrapping_add(digest);
    }
}

/// The digest of a term at a place of a fact.
fn cell(place: usize, term: TermId) -> u64 {
    mix((place as u64) << u32::BITS | term.index() as u64)
}

fn sum(digests: impl Iterator<Item = u64>) -> u64 {
    digests.fold(BLANK, u64::wrapping_add)
}

/// Scatters the bits, so that the sums of different sets differ. The constants are those of SplitMix64.
fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}
