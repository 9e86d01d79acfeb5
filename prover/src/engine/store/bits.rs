//! Loops over bit sets. Each is compiled for several instruction sets, and the best that the processor has is chosen
//! at run time. The plain compilation is the fallback.

use multiversion::multiversion;

/// A vector loop gets through about so many words in a unit of work.
pub(crate) const WORDS_PER_UNIT: usize = 4;

macro_rules! vectorised {
    ($($function:item)*) => {$(
        #[multiversion(targets("x86_64+avx512f+avx512vpopcntdq+popcnt", "x86_64+avx2+popcnt"))]
        $function
    )*};
}

vectorised! {
    /// `target |= source`
    pub(crate) fn or(target: &mut [u64], source: &[u64]) {
        for (target, source) in target.iter_mut().zip(source) {
            *target |= source;
        }
    }

    /// `target |= source`. Returns how many members that adds.
    pub(crate) fn or_counting(target: &mut [u64], source: &[u64]) -> usize {
        let mut added = 0;
        for (target, source) in target.iter_mut().zip(source) {
            added += (source & !*target).count_ones() as usize;
            *target |= source;
        }
        added
    }

    /// The same, and the added members also go into `noted`.
    pub(crate) fn or_noting(target: &mut [u64], source: &[u64], noted: &mut [u64]) -> usize {
        let mut added = 0;
        for ((target, source), noted) in target.iter_mut().zip(source).zip(noted) {
            let fresh = source & !*target;
            added += fresh.count_ones() as usize;
            *noted |= fresh;
            *target |= source;
        }
        added
    }

    /// `target &= source`
    pub(crate) fn and(target: &mut [u64], source: &[u64]) {
        for (target, source) in target.iter_mut().zip(source) {
            *target &= source;
        }
    }

    /// `target &= !source`
    pub(crate) fn and_not(target: &mut [u64], source: &[u64]) {
        for (target, source) in target.iter_mut().zip(source) {
            *target &= !source;
        }
    }

    pub(crate) fn count(words: &[u64]) -> usize {
        let mut count = 0;
        for word in words {
            count += word.count_ones() as usize;
        }
        count
    }
}

#[inline]
pub(crate) fn contains(words: &[u64], value: u32) -> bool {
    words[value as usize / 64] >> (value % 64) & 1 != 0
}

#[inline]
pub(crate) fn insert(words: &mut [u64], value: u32) {
    words[value as usize / 64] |= 1 << (value % 64);
}

#[inline]
pub(crate) fn remove(words: &mut [u64], value: u32) {
    words[value as usize / 64] &= !(1 << (value % 64));
}

/// A bit set of so many `words`.
pub(crate) fn spread(values: &[u32], words: usize) -> Box<[u64]> {
    let mut set = vec![0; words].into_boxed_slice();
    values.iter().for_each(|&value| insert(&mut set, value));
    set
}

/// The members in ascending order.
#[inline]
pub(crate) fn members(words: &[u64]) -> Members<'_> {
    Members {
        words: words.iter(),
        word: 0,
        end: 0,
    }
}

pub(crate) struct Members<'a> {
    words: std::slice::Iter<'a, u64>,
    /// What is left of the word that ends before the value `end`.
    word: u64,
    end: u32,
}

impl Iterator for Members<'_> {
    type Item = u32;

    #[inline]
    fn next(&mut self) -> Option<u32> {
        while self.word == 0 {
            self.word = *self.words.next()?;
            self.end += u64::BITS;
        }
        let member = self.end - u64::BITS + self.word.trailing_zeros();
        self.word &= self.word - 1;
        Some(member)
    }
}
