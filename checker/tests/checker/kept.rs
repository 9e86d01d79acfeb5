//! Keeps the certificates that tests build, so that the verified checker in `spec/coq` can be tried on the same ones.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs, thread};

use hornlocal_certs::Certificate;
use hornlocal_checker::Verified;
use hornlocal_spec::Diagnostic;

/// Checks a certificate. If `HORNLOCAL_KEEP` names a directory, a copy goes there, under the name of the test.
pub(crate) fn check(certificate: &Certificate) -> Result<Verified, Diagnostic> {
    static KEPT: AtomicUsize = AtomicUsize::new(0);
    if let Some(directory) = env::var_os("HORNLOCAL_KEEP") {
        let test = thread::current().name().unwrap_or_default().replace("::", "-");
        let file = format!("{test}-{}.cert", KEPT.fetch_add(1, Ordering::Relaxed));
        fs::write(Path::new(&directory).join(file), certificate.encode()).unwrap();
    }
    hornlocal_checker::check(certificate)
}
