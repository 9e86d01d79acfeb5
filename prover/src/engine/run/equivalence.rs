//! Equivalence and congruence as union-find, after Downey, Sethi and Tarjan.
//!
//! A merge renames the smaller class, so a term is renamed at most log n times, and only then do its parents look for
//! another term with their signature. The pairs are never listed: other rules read the labels of the classes.

use std::hash::Hasher;

use hashbrown::HashTable;
use rustc_hash::FxHasher;

use crate::budget::Exhausted;
use crate::engine::compile::Congruence;
use crate::engine::store::{Meter, Universe};

/// Two terms that were found equivalent while they were in different classes. These links form a forest.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) ends: [u32; 2],
    /// The congruence rule that gave it, if one did.
    pub(super) rule: Option<u32>,
    pub(super) round: u32,
}

/// The terms of one congruence rule, by signature.
struct Signatures {
    congruence: Congruence,
    /// A term, with the hash that its signature had then. An entry that has gone out of date does no harm.
    seen: HashTable<(u32, u32)>,
}

pub(super) struct Classes {
    /// For each term, the name of its class, which is one of the members.
    pub(super) class: Vec<u32>,
    /// The members of a class form a ring.
    next: Vec<u32>,
    size: Vec<u32>,
    /// For each function, its congruence rules.
    signatures: Vec<Vec<Signatures>>,
    /// Terms to link, with the congruence rule that says so.
    pending: Vec<([u32; 2], Option<u32>)>,
    /// The terms whose class has had a new name since this was last emptied.
    pub(super) renamed: Vec<u32>,
    /// Kept only if derivations are wanted.
    pub(super) links: Option<Vec<Link>>,
}

impl Classes {
    /// Starts with each term in a class of its own.
    pub(super) fn new(
        congruences: &[Congruence],
        is_recorded: bool,
        universe: &Universe<'_>,
        meter: &mut Meter,
    ) -> Result<Self, Exhausted> {
        let mut signatures = Vec::from_iter(universe.functions.iter().map(|_| Vec::new()));
        for congruence in congruences {
            let function = universe.function(congruence.symbol) as usize;
            let seen = HashTable::with_capacity(universe.functions[function].terms.len());
            signatures[function].push(Signatures {
                congruence: congruence.clone(),
                seen,
            });
        }
        let terms = universe.ids.len();
        let class = Vec::from_iter(0..terms as u32);
        let (next, size, links) = (class.clone(), vec![1; terms], is_recorded.then(Vec::new));
        let mut classes = Self {
            class,
            next,
            size,
            signatures,
            pending: Vec::new(),
            renamed: Vec::new(),
            links,
        };
        for term in 0..terms as u32 {
            classes.look_up(term, universe);
            meter.tick(4)?;
        }
        Ok(classes)
    }

    /// Roughly its memory at the end.
    pub(super) fn bytes(&self) -> usize {
        self.class.len() * 48
    }

    /// Makes two terms equivalent, and all that follows.
    pub(super) fn link(
        &mut self,
        ends: [u32; 2],
        round: u32,
        universe: &Universe<'_>,
        meter: &mut Meter,
    ) -> Result<(), Exhausted> {
        self.pending.push((ends, None));
        while let Some((ends, rule)) = self.pending.pop() {
            meter.tick(2)?;
            let mut classes = ends.map(|end| self.class[end as usize]);
            if classes[0] == classes[1] {
                continue;
            }
            self.links
                .iter_mut()
                .for_each(|links| links.push(Link { ends, rule, round }));
            classes.sort_by_key(|&class| self.size[class as usize]);
            let ([small, large], first) = (classes, self.renamed.len());
            self.renamed.extend(members(&self.next, small));
            self.renamed[first..]
                .iter()
                .for_each(|&member| self.class[member as usize] = large);
            self.next.swap(small as usize, large as usize);
            self.size[large as usize] += self.size[small as usize];
            for place in first..self.renamed.len() {
                let uses = universe.uses(self.renamed[place]);
                uses.iter().for_each(|each| self.look_up(each.parent, universe));
                meter.tick(1 + 4 * uses.len())?;
            }
        }
        Ok(())
    }

    /// Links `term` to a term that has its signature now, or else enters it under that signature.
    fn look_up(&mut self, term: u32, universe: &Universe<'_>) {
        let Some(all) = self.signatures.get_mut(universe.function_of(term) as usize) else {
            return;
        };
        for Signatures { congruence, seen } in all {
            let signature = |term| {
                let arguments = universe
                    .arguments(term, congruence.is_loose.len())
                    .iter()
                    .zip(&congruence.is_loose);
                arguments.map(|(&argument, &is_loose)| {
                    if is_loose {
                        self.class[argument as usize]
                    } else {
                        argument
                    }
                })
            };
            let mut hasher = FxHasher::default();
            signature(term).for_each(|part| hasher.write_u32(part));
            let hash = hasher.finish() as u32;
            let widen = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
            match seen.find(widen(hash), |&(other, its)| {
                its == hash && signature(other).eq(signature(term))
            }) {
                Some(&(other, _)) => self.pending.push(([term, other], Some(congruence.rule as u32))),
                None => drop(seen.insert_unique(widen(hash), (term, hash), |&(_, hash)| widen(hash))),
            }
        }
    }

    /// Each term, followed by the name of its class.
    pub(super) fn labels(&self) -> Vec<u32> {
        (0..)
            .zip(&self.class)
            .flat_map(|(term, &class)| [term, class])
            .collect()
    }
}

fn members(next: &[u32], class: u32) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(class), move |&member| {
        Some(next[member as usize]).filter(|&next| next != class)
    })
}
