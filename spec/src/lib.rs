//! The rule language of hornlocal: terms, the parser, the printer and diagnostics.
//!
//! This crate is trusted. Nothing in it recurses on its input.
//!
//! A file goes from bytes to a [`Source`], is [loaded](Source::load) with what it includes, and goes through the lexer and
//! the parser to [`Sentence`]s, and through the [`Reader`], which carries out directives, to [`Rules`] or a [`Problem`].
//! The [`Printer`] goes from [`Terms`] back to text.
//!
//! ```
//! use hornlocal_spec::{Problem, Rules, Source};
//!
//! let rules = Rules::parse(Source::new("order.rules", "X <= Z :- X <= Y, Y <= Z."))?;
//! let problem = Problem::parse(Source::new("chain.problem", "a <= b. b <= c. ?- a <= c."), &rules)?;
//! assert_eq!(rules.show(&rules.rules()[0]), "X <= Z :- X <= Y, Y <= Z.");
//! assert_eq!(problem.facts().len(), 2);
//! # Ok::<(), hornlocal_spec::Diagnostic>(())
//! ```
#![forbid(unsafe_code)]

mod builtins;
mod characters;
mod diagnostic;
mod dialects;
mod edition;
mod goal;
mod input;
mod lexer;
pub mod limits;
mod load;
mod lookalikes;
mod operators;
mod parser;
mod printer;
mod problem;
mod reader;
mod rules;
mod sentence;
mod source;
mod terms;

pub use characters::escaped;
pub use diagnostic::Diagnostic;
pub use edition::Edition;
pub use goal::Goal;
pub use load::tidy_path;
pub use operators::{Fixity, Operator, Operators};
pub use printer::Printer;
pub use problem::{Problem, ProblemReader};
pub use reader::{Reader, Strings};
pub use rules::{Rule, Rules};
pub use sentence::Sentence;
pub use source::{Source, Span};
pub use terms::{Symbol, SymbolId, SymbolKind, Term, TermId, Terms};
