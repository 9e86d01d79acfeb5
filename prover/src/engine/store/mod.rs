//! Numbered terms, and tables of facts about them.

pub(super) mod bits;
mod bulk;
mod collector;
mod database;
mod layout;
mod lookup;
mod news;
mod partition;
mod pool;
mod repeats;
mod row;
mod sample;
mod space;
mod table;
mod universe;

pub(super) use collector::Collector;
pub(super) use database::{Database, IndexId};
pub(super) use layout::{Layout, Listing};
pub(super) use partition::Partition;
pub(super) use row::{Row, Scratch, Values};
pub(super) use sample::positions;
pub(super) use space::{Account, Meter, Space};
pub(super) use table::Table;
pub(super) use universe::Universe;
