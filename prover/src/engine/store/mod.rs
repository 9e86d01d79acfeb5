//! Numbered terms, and tables of facts about them.

pub(super) mod bits;
mod database;
mod row;
mod space;
mod table;
mod universe;

pub(super) use database::{Batch, Database, IndexId, Layout};
pub(super) use row::{Row, Values};
pub(super) use space::{Meter, Space};
pub(super) use table::Table;
pub(super) use universe::Universe;
