//! Seeded problems for the engine, of any size.

mod everyday;
mod families;
mod further;
mod generator;
mod symbolic;
mod text;

pub use families::{Family, galen};
pub use generator::Generator;
