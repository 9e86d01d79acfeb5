//! The largest inputs that are read. Later releases may raise these, and never lower them.

/// Bytes in a rules or problem file.
pub const FILE_BYTES: usize = 1 << 30;
/// Brackets and operators that are open at one point of a clause.
pub const NESTING: usize = 250_000;
/// Arguments of one symbol.
pub const ARITY: usize = 1_024;
/// Distinct variables in one clause.
pub const VARIABLES: usize = 4_096;
