//! The allowance, and what each operation takes from it. This is a module of the kernel, whose items are private.

use hornlocal_spec::{Rules, Source, TermId};

use super::allowance::Allowance;
use super::costs;
use super::flaw::Flaw;
use super::search::Candidates;
use super::store::{Equation, Store};

const PLENTY: u64 = 1_000;

/// A store with plenty to spend, and the terms of a list with commas. Variables are numbered by first occurrence.
fn store_with<const N: usize>(terms: &str) -> (Store, [TermId; N]) {
    let rules = Rules::parse(Source::new("terms", format!("list({terms})."))).unwrap();
    let ids = rules.terms().arguments(rules.rules()[0].head).try_into().unwrap();
    (Store::new(rules.terms().clone(), left(PLENTY, PLENTY)), ids)
}

fn left(work: u64, space: u64) -> Allowance {
    Allowance { work, space }
}

/// Asserts what the store has paid since the last call.
#[track_caller]
fn assert_paid(store: &mut Store, work: u64, space: u64) {
    assert_eq!(store.allowance, left(PLENTY - work, PLENTY - space));
    store.allowance = left(PLENTY, PLENTY);
}

#[test]
fn the_allowance_grows_with_the_file_and_its_space_has_a_ceiling() {
    assert_eq!(Allowance::for_certificate(0), left(50_000_000, 2_000_000));
    assert_eq!(Allowance::for_certificate(1_000), left(52_000_000, 2_008_000));
    assert_eq!(Allowance::for_certificate(1 << 28), left(536_920_912_000, 250_000_000));
    assert_eq!(Allowance::for_certificate(usize::MAX).space, 250_000_000);
}

#[test]
fn work_can_be_spent_to_the_last_step_and_no_further() {
    let mut allowance = left(10, 5);
    assert_eq!(allowance.spend(usize::MAX), Err(Flaw::TooMuchWork));
    assert_eq!(allowance.spend(4), Ok(()));
    assert_eq!(allowance.spend(6), Ok(()));
    assert_eq!(allowance.spend(1), Err(Flaw::TooMuchWork));
    assert_eq!(allowance, left(0, 5));
}

#[test]
fn space_is_used_up_only_while_it_is_occupied() {
    let mut allowance = left(5, 10);
    assert_eq!(allowance.require_room(10), Ok(()));
    assert_eq!(allowance.require_room(11), Err(Flaw::TooMuchSpace));
    assert_eq!(allowance.occupy(7), Ok(()));
    assert_eq!(allowance.occupy(4), Err(Flaw::TooMuchSpace));
    assert_eq!(allowance, left(5, 3));
    allowance.release(7);
    assert_eq!(allowance, left(5, 10));
}

#[test]
fn variables_cost_a_step_each_and_need_room_up_to_the_highest() {
    let (mut store, [_]) = store_with("a");
    store.variables(990, 10).unwrap();
    assert_paid(&mut store, 10, 0);
    assert_eq!(store.variables(991, 10), Err(Flaw::TooMuchSpace));
    assert_eq!(store.variables(usize::MAX, 1), Err(Flaw::TooMuchSpace));
}

#[test]
fn a_parent_that_is_listed_twice_is_paid_for_twice_and_read_once() {
    let (mut store, [parent, a, b]) = store_with("f(a, b), a, b");
    assert_eq!(store.arguments_of([parent, parent]), Ok(vec![a, b]));
    assert_paid(&mut store, 4, 0);
}

#[test]
fn a_walk_pays_for_its_roots_and_for_a_shared_subterm_once() {
    let (mut store, [root]) = store_with("f(g(a, b), g(a, b), c)");
    store.subterms(vec![root]).unwrap();
    assert_paid(&mut store, 1 + 3 + 2, 0);
}

#[test]
fn a_substitution_takes_space_for_a_term_only_if_it_is_new() {
    let (mut store, [wide, a]) = store_with("f(X, X, X, X, X, X, X, X, X), a");
    // The term is visited before and after its nine arguments, and is then built from them.
    let work = 2 + 9 + 9;
    store.substitute(&[wide], &[a]).unwrap();
    assert_paid(&mut store, work, 2);
    store.substitute(&[wide], &[a]).unwrap();
    assert_paid(&mut store, work, 0);
}

#[test]
fn unification_pays_for_each_equation_and_needs_room_for_those_that_wait() {
    let (mut store, [first, second]) = store_with("f(a, c, c), f(b, c, c)");
    let equations = [Equation(first, second)];
    assert_eq!(store.unify(&equations, &[]), Ok(None));
    assert_paid(&mut store, 1 + 3, 0);
    store.allowance.space = 6;
    assert_eq!(store.unify(&equations, &[]), Ok(None));
    store.allowance.space = 5;
    assert_eq!(store.unify(&equations, &[]), Err(Flaw::TooMuchSpace));
}

#[test]
fn unification_needs_room_for_the_equations_that_it_has_seen() {
    let (mut store, [first, second]) = store_with("f(f(f(f(a)))), f(f(f(f(b))))");
    let equations = [Equation(first, second)];
    store.allowance.space = 4;
    assert_eq!(store.unify(&equations, &[]), Ok(None));
    store.allowance.space = 3;
    assert_eq!(store.unify(&equations, &[]), Err(Flaw::TooMuchSpace));
}

#[test]
fn looking_for_a_clash_costs_the_width_of_the_narrower_term() {
    let (mut store, [wide, narrow]) = store_with("f(a, b, c), g(a, b)");
    assert_eq!(store.clash(wide, narrow), Ok(true));
    assert_paid(&mut store, 2, 0);
}

#[test]
fn a_scan_costs_its_length_and_matching_a_pass_for_each_atom_needed() {
    let (mut store, [atom]) = store_with("p");
    costs::scanning(&mut store, &[atom; 7]).unwrap();
    assert_paid(&mut store, 7, 0);
    costs::matching(&mut store, &[atom; 5], &[atom; 3]).unwrap();
    assert_paid(&mut store, 15, 0);
    costs::matching(&mut store, &[atom; 5], &[]).unwrap();
    assert_paid(&mut store, 5, 0);
}

#[test]
fn the_index_of_facts_costs_the_width_of_each_call_even_if_it_is_repeated() {
    let (mut store, [call]) = store_with("p(a, X, b)");
    Candidates::new(&mut store, &[], &[], &[call; 4]).unwrap();
    assert_paid(&mut store, 4 * 3, 0);
}

#[test]
fn a_row_of_a_join_costs_its_columns_or_its_open_literals() {
    let (mut store, [_]) = store_with("a");
    costs::trying_a_row(&mut store, 17, 2).unwrap();
    assert_paid(&mut store, 3, 0);
    costs::trying_a_row(&mut store, 17, 5).unwrap();
    assert_paid(&mut store, 5, 0);
}
