//! Any bytes are an error or a Turing machine, whose rule set parses.
#![no_main]

use hornlocal_fuzz::accepted;
use hornlocal_spec::Source;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let result = hornlocal::construct::halting(&Source::decode("fuzz.machine", bytes.to_vec()));
    if let Err(error) = &result {
        assert_eq!(error.file(), "fuzz.machine", "{error}");
    }
    assert!(accepted(result).is_none_or(|rules| !rules.rules().is_empty()));
});
