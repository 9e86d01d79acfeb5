//! What a sample says about the facts that fit an atom.

use std::rc::Rc;

/// With fewer matches than this between two samples, their number says little.
const TELLING_MATCHES: f64 = 3.0;
/// Samples that do not meet may still do so later, so an estimate goes only this far below that for even data.
const LOWEST_SHARE: f64 = 1.0 / 16.0;

/// A predicate and one of its columns.
pub(super) type Source = (usize, usize);

#[derive(Clone)]
pub(super) struct Column {
    pub(super) distinct: f64,
    /// In ascending order. It is empty if nothing is known.
    sample: Rc<[u32]>,
    /// Samples from the same source are of the same facts.
    source: Option<Source>,
}

pub(super) struct Profile {
    /// The number of all the facts, and of those that fit the atom. Neither is 0.
    pub(super) stored: f64,
    pub(super) size: f64,
    pub(super) columns: Vec<Column>,
}

impl Profile {
    /// Of `tried` facts drawn from those that are `stored`, these `fits` were found. They lie end to end.
    pub(super) fn new(stored: u64, tried: usize, fits: &[u32], width: usize, predicate: Option<usize>) -> Self {
        let (stored, found) = (stored.max(1) as f64, (fits.len() / width) as f64);
        let size = stored * found.max(0.5) / tried.max(1) as f64;
        let column = |column: usize| {
            let mut sample = Vec::from_iter(fits.iter().skip(column).step_by(width).copied());
            sample.sort_unstable();
            Column {
                distinct: distinct(&sample, size),
                sample: sample.into(),
                source: predicate.map(|predicate| (predicate, column)),
            }
        };
        let columns = (0..width).map(column).collect();
        Self { stored, size, columns }
    }
}

/// Chao's estimate of the number of different values among `size`: the rarer the ones in the sample, the more it lacks.
fn distinct(sample: &[u32], size: f64) -> f64 {
    let (mut seen, mut once, mut twice) = (0.0, 0.0, 0.0);
    for run in sample.chunk_by(u32::eq) {
        seen += 1.0;
        once += f64::from(run.len() == 1);
        twice += f64::from(run.len() == 2);
    }
    let estimate: f64 = match sample.len() as f64 {
        0.0 => size,
        all if all >= size => seen,
        _ => seen + once * once / (2.0 * twice + 1.0),
    };
    estimate.min(size).max(1.0)
}

impl Column {
    pub(super) fn unknown(distinct: f64) -> Self {
        Self {
            distinct,
            sample: Rc::default(),
            source: None,
        }
    }

    /// The chance that a value of this column equals one of the other. Frequent values raise it.
    pub(super) fn selectivity(&self, other: &Self) -> f64 {
        let even = 1.0 / self.distinct.max(other.distinct);
        let pairs = (self.sample.len() * other.sample.len()) as f64;
        let matches = matches(&self.sample, &other.sample) as f64;
        if pairs == 0.0 {
            even
        } else if self.source.is_some() && self.source == other.source {
            let with_itself = self.sample.len().min(other.sample.len()) as f64;
            even.max((matches - with_itself) / pairs)
        } else if matches >= TELLING_MATCHES {
            matches / pairs
        } else {
            ((matches + 1.0) / pairs).clamp(even * LOWEST_SHARE, even)
        }
    }
}

/// The number of equal pairs from two sorted lists.
fn matches(ours: &[u32], theirs: &[u32]) -> usize {
    let mut theirs = theirs.chunk_by(u32::eq).peekable();
    let with_run = |run: &[u32]| {
        while theirs.next_if(|other| other[0] < run[0]).is_some() {}
        run.len() * theirs.next_if(|other| other[0] == run[0]).map_or(0, <[u32]>::len)
    };
    ours.chunk_by(u32::eq).map(with_run).sum()
}

/// How many different things are met in so many `draws` from a number of `choices`.
pub(super) fn met(draws: f64, choices: f64) -> f64 {
    -choices * (-draws / choices).exp_m1()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::store::positions;

    fn column(size: u64, value: impl Fn(u64) -> u32) -> Column {
        let sample = Vec::from_iter(positions(size).into_iter().map(value));
        Profile::new(size, sample.len(), &sample, 1, None).columns.remove(0)
    }

    #[test]
    fn estimates_the_number_of_values_within_a_factor_of_two() {
        for values in [1, 10, 3_000, 100_000] {
            let estimate = column(500_000, |place| (place % values) as u32).distinct / values as f64;
            assert!((0.5..2.0).contains(&estimate), "{values}: {estimate}");
        }
    }

    #[test]
    fn a_frequent_value_makes_a_join_large_though_most_values_are_rare() {
        let with_hub = |size| column(size, |place| if place % 2 == 0 { 0 } else { place as u32 });
        assert!(with_hub(100_000).distinct > 10_000.0);
        assert!((0.2..0.3).contains(&with_hub(100_000).selectivity(&with_hub(200_000))));
    }
}
