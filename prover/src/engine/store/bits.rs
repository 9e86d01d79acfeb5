//! Loops over bit sets. Each is compiled for several instruction sets, and the best that the processor has is chosen
//! at run time. The plain compilation is the fallback.

use multiversion::multiversion;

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

    /// `noted |= source & !target; target |= source`
    pub(crate) fn or_noting(target: &mut [u64], source: &[u64], noted: &mut [u64]) {
        for ((target, source), noted) in target.iter_mut().zip(source).zip(noted) {
            *noted |= source & !*target;
            *target |= source;
        }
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

/// The members in ascending order.
#[inline]
pub(crate) fn members(words: &[u64]) -> impl Iterator<Item = u32> {
    words.iter().zip(0u32..).flat_map(|(&word, index)| {
        let mut rest = word;
        std::iter::from_fn(move || {
            let bit = (rest != 0).then(|| index * 64 + rest.trailing_zeros());
            rest &= rest.wrapping_sub(1);
            bit
        })
    })
}
