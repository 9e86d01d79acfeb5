//! The checker against certificates that are built by hand, so that no test depends on the prover.

mod archives;
mod cases;
mod claims;
mod command;
mod draft;
mod forgeries;
mod honest;
mod limits;
mod stale;
