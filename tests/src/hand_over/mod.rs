//! Writes a certificate, and what the reader makes of its texts, as values of the types in `spec/coq/Statement.v` and
//! `spec/coq/Certificate.v`. The result is a Coq file, which the extracted checker reads too.
//!
//! Only `subject.rs`, `symbols.rs` and `syntax.rs` are trusted with the meaning of a verdict. The theorem holds of any
//! evidence, so a slip in the other files cannot make the verified checker print a false claim.

mod claims;
mod extensions;
mod locality;
mod refutations;
mod subject;
mod symbols;
mod syntax;
mod tables;

use hornlocal_certs::Certificate;

use self::subject::Texts;
use self::symbols::Symbols;
use self::syntax::{PREAMBLE, definition};
use self::tables::Tables;

/// Coq text, or why the certificate has none.
type Written = Result<String, String>;

/// The input of the verified checker. It fails if a text does not parse, or the certificate's tables describe no terms.
pub fn hand_over(certificate: &Certificate) -> Result<String, String> {
    let texts = Texts::read(certificate).map_err(|error| error.message().to_owned())?;
    let mut symbols = Symbols::default();
    let subject = texts.write(&mut symbols);
    let tables = Tables::new(certificate, &mut symbols);
    let parts = [
        PREAMBLE.to_owned(),
        subject.terms,
        tables.definitions()?,
        definition("the_subject", &subject.value),
        definition("the_certificate", &tables.claim(subject.appendix)?),
    ];
    Ok(parts.concat())
}
