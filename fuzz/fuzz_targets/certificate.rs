//! Any bytes, with a valid digest or without, are an error or a certificate that can be written and read again.
#![no_main]

use hornlocal_certs::Certificate;
use hornlocal_fuzz::reseal;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for certificate in [bytes, &reseal(bytes)].into_iter().flat_map(Certificate::decode) {
        assert_eq!(Certificate::decode(&certificate.encode()), Ok(certificate));
    }
});
