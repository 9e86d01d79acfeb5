//! The rule language: what is read, what is refused, and what is printed.

mod diagnostics;
mod includes;
mod input;
mod joining;
mod language;
mod prolog;
mod steering;
mod swi;
