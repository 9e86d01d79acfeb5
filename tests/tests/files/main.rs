//! The files that hornlocal reads, writes and ships: other notations, archives, the largest inputs, the rule library,
//! the manual and the packages.

#[cfg(unix)]
mod builds;
mod composition;
mod export;
mod export_engines;
mod extensions;
mod golden;
mod golden_v2;
mod import_grammars;
mod import_prolog;
mod import_tptp;
mod input;
mod install;
mod library;
#[cfg(target_os = "linux")]
mod limits;
mod manual;
#[cfg(unix)]
mod names;
#[cfg(target_os = "linux")]
mod overruns;
mod overwriting;
mod pack;
mod tables_in;
mod tables_out;
mod verified;
mod whole_library;
