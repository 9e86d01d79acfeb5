//! Questions about nested terms and large classes.

use fastrand::Rng;

use super::text::{chance, clause, pick};

/// `size` tokens: one array of scalars and small records.
pub(super) fn json(text: &mut String, rng: &mut Rng, size: u32) {
    const SCALARS: [&str; 5] = ["string", "number", "true", "false", "null"];
    // Each with the comma or the bracket that follows it.
    const SCALAR_TOKENS: u32 = 2;
    const RECORD_TOKENS: u32 = 10;
    let (mut elements, mut tokens) = (Vec::new(), 1);
    while tokens < size {
        if chance(rng, 25) {
            let [first, second] = [(); 2].map(|()| pick(rng, &SCALARS));
            elements.push(format!("'{{', string, ':', {first}, ',', string, ':', {second}, '}}'"));
            tokens += RECORD_TOKENS;
        } else {
            elements.push(pick(rng, &SCALARS).to_string());
            tokens += SCALAR_TOKENS;
        }
    }
    clause!(text, "?- parses(['[', {}, ']'])", elements.join(", ',', "));
}

/// `size` terms. Equations between trees of one shape merge the constants of a colour, and never two colours.
pub(super) fn unification(text: &mut String, rng: &mut Rng, size: u32) {
    const COLOURS: u32 = 4;
    let mut equation = |rng: &mut Rng, mark: &str, left: &[u32], right: &[u32]| {
        let [left, right] = [left, right].map(|colours| tree(rng, colours, size / 16 + 1));
        clause!(text, "{mark}{left} = {right}");
    };
    for _ in 0..size / 8 {
        let colours = [COLOURS; 4].map(|end| rng.u32(..end));
        equation(rng, "", &colours, &colours);
    }
    equation(rng, "?- ", &[0], &[0]);
    equation(rng, "?- ", &[0], &[1]);
    equation(rng, "?- ", &[2, 3], &[2, 3]);
    equation(rng, "?- ", &[2, 3], &[3, 2]);
}

/// A balanced tree of pairs, whose leaves have these `colours`. Each colour has so many `constants`.
fn tree(rng: &mut Rng, colours: &[u32], constants: u32) -> String {
    if let [colour] = colours {
        return format!("x{colour}_{}", rng.u32(..constants));
    }
    let (left, right) = colours.split_at(colours.len() / 2);
    format!("pair({}, {})", tree(rng, left, constants), tree(rng, right, constants))
}

/// `size` constants in one class, and a question about one that is outside it.
pub(super) fn equal_constants(text: &mut String, rng: &mut Rng, size: u32) {
    for constant in 1..size {
        clause!(text, "c{constant} = c{}", rng.u32(..constant));
    }
    clause!(text, "?- c0 = outsider");
}

/// `size` constants, each below the next and the last below the first, and a question about one that is outside.
pub(super) fn lattice_cycle(text: &mut String, _: &mut Rng, size: u32) {
    for constant in 0..size {
        clause!(text, "c{constant} <= c{}", (constant + 1) % size);
    }
    clause!(text, "?- c0 <= outsider");
}
