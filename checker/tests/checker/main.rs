//! The checker against certificates that are built by hand, so that no test depends on the prover.

mod archives;
mod cases;
mod claims;
mod classes;
mod command;
mod controls;
mod draft;
mod evident;
mod extensions;
mod forgeries;
mod honest;
mod kept;
mod lemmas;
mod limits;
mod refutations;
mod retreats;
mod stale;
mod versions;
