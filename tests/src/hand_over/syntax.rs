//! The little of Coq's syntax that `spec/coq/driver/syntax.ml` reads. No name from a certificate is ever written.

use super::Written;

pub(super) const PREAMBLE: &str = "From Hornlocal Require Import Certificate.\nLocal Open Scope N_scope.\n";

pub(super) fn definition(name: &str, value: &str) -> String {
    format!("Definition {name} := {value}.\n")
}

/// A constructor with its arguments.
pub(super) fn node<const N: usize>(constructor: &str, arguments: [String; N]) -> String {
    format!("({constructor} {})", arguments.join(" "))
}

pub(super) fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join("; "))
}

/// The list of what `write` makes of each item.
pub(super) fn each<T>(items: impl IntoIterator<Item = T>, write: impl FnMut(T) -> Written) -> Written {
    let written: Result<Vec<String>, String> = items.into_iter().map(write).collect();
    written.map(list)
}

pub(super) fn option(value: Option<String>) -> String {
    value.map_or("None".into(), |value| node("Some", [value]))
}

pub(super) fn pair(first: impl ToString, second: String) -> String {
    node("pair", [first.to_string(), second])
}
