//! The order in which a body hands what is known from one premise to the next.

use hornlocal_spec::Terms;
use rustc_hash::FxHashSet;

use super::{Argument, Atom, Columns, Program};

/// A given premise goes before the derived ones if no more than so many of its facts fit.
const FEW_MATCHES: f64 = 16.0;

/// About how many facts of a given atom fit, once some columns are bound.
pub(crate) type Fanout<'a> = dyn FnMut(&Atom, Columns) -> f64 + 'a;

/// Which premise goes next, from the best to the worst.
#[derive(PartialEq, PartialOrd)]
enum Rank {
    Test,
    Narrow(f64),
    /// With the number of its free columns.
    Derived(usize),
    Wide(f64),
    Unrelated,
}

/// The `premises` in a good order, each with the columns that the `known` arguments and the earlier premises bind.
///
/// A premise that has nothing to do with those binds nothing, since it would hardly narrow the later ones.
pub(super) fn pass(
    (program, store): (&Program, &Terms),
    known: &[Argument],
    mut premises: Vec<Atom>,
    fanout: &mut Fanout<'_>,
) -> Vec<(Atom, Columns)> {
    let mut bound = FxHashSet::from_iter(known.iter().flat_map(|argument| argument.variables(store)));
    let mut ordered = Vec::new();
    loop {
        let ranks = premises.iter().enumerate().map(|(place, premise)| {
            let arity = premise.arguments.len();
            let is_bound = |column: usize| {
                premise.arguments[column]
                    .variables(store)
                    .iter()
                    .all(|it| bound.contains(it))
            };
            let columns = Columns::of(arity, is_bound);
            let rank = match program.predicates[premise.predicate].is_given() {
                true if columns.len() == arity => Rank::Test,
                true => match fanout(premise, columns) {
                    matches if matches <= FEW_MATCHES => Rank::Narrow(matches),
                    matches if columns != Columns::NONE => Rank::Wide(matches),
                    _ => Rank::Unrelated,
                },
                false if columns != Columns::NONE => Rank::Derived(arity - columns.len()),
                false => Rank::Unrelated,
            };
            (rank, place, columns)
        });
        match ranks.reduce(|best, next| if next.0 < best.0 { next } else { best }) {
            None | Some((Rank::Unrelated, ..)) => break,
            Some((_, place, columns)) => {
                bound.extend(premises[place].variables(store));
                ordered.push((premises.remove(place), columns));
            }
        }
    }
    ordered.extend(premises.into_iter().map(|premise| (premise, Columns::NONE)));
    ordered
}
