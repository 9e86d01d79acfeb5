//! Numbered terms, and tables of facts about them.

pub(super) mod bits;
mod bulk;
mod collector;
mod crew;
mod database;
mod layout;
mod log;
mod lookup;
mod news;
mod partition;
mod pool;
mod repeats;
mod row;
mod sample;
mod singles;
mod space;
mod table;
mod universe;
mod warming;

pub(super) use collector::Collector;
pub(super) use database::{Database, IndexId};
pub(super) use layout::{Cells, Layout, Listing};
pub(super) use log::{List, Log};
pub(super) use lookup::BATCH;
pub(super) use partition::Partition;
pub(super) use row::{Row, Scratch, Values};
pub(super) use sample::positions;
pub(super) use space::{Account, Meter, Space};
pub(super) use table::Table;
pub(super) use universe::{Universe, Use};
