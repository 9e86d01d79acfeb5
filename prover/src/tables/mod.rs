//! Tables as facts: CSV, TSV and Soufflé's `.facts` in, and CSV out. The manual's page on tables has the conventions.
//!
//! A table is [read] into the text of a problem, so the checker needs to know nothing of tables.
//!
//! ```
//! use hornlocal::tables::{self, FirstRow};
//! use hornlocal::{EngineOptions, Problem, Rules, Source, closure};
//!
//! let rules = Rules::parse(Source::new("staff.rules", "staff(X) :- works(X, _)."))?;
//! let table = tables::read(&Source::new("works.csv", "who;floor\nAnn;3\n"), &rules, FirstRow::Header)?;
//! assert_eq!(table.facts.text(), "\nworks('Ann', 3).\n");
//!
//! let problem = Problem::parse(table.facts, &rules)?;
//! let files = tables::write(&closure(&rules, &problem, &EngineOptions::default())?);
//! assert_eq!(files["staff.csv"], "Ann\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cell;
mod dialect;
mod facts;
mod file_name;
mod first_row;
mod predicate;
mod reading;
mod rows;
mod writing;

pub use file_name::is_table;
pub use first_row::FirstRow;
pub use reading::{Table, read};
pub use writing::write;
