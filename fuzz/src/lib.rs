//! What the fuzz targets share.

use hornlocal_spec::Diagnostic;

/// `bytes` with their last 32 replaced by the digest of the rest, so that a mutated file gets past the envelope.
pub fn reseal(bytes: &[u8]) -> Vec<u8> {
    let body = &bytes[..bytes.len().saturating_sub(blake3::OUT_LEN)];
    [body, blake3::hash(body).as_bytes()].concat()
}

/// Renders a diagnostic, whose spans must be valid and whose text must not steer a terminal.
pub fn show(diagnostic: &Diagnostic) {
    diagnostic.position();
    let text = diagnostic.render(false);
    assert!(!text.contains('\x1b'), "{text:?}");
}

/// The value, or `None` once the error has been rendered.
pub fn accepted<T>(result: Result<T, Diagnostic>) -> Option<T> {
    result.inspect_err(show).ok()
}
