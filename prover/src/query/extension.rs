//! Decides whether a problem is answered by way of the extension in a stored certificate.

use hornlocal_spec::{Diagnostic, Problem, Rules};

use super::draft::can_embed;
use super::options::QueryOptions;
use crate::certificate::{ExtendedProblem, LocalExtension};
use crate::reading::CompactProblem;

/// The extension that the stored certificate holds, if it claims one. The error is the checker's.
fn stored(rules: &Rules, options: &QueryOptions) -> Result<Option<LocalExtension>, Diagnostic> {
    let stored = options.locality.as_ref().filter(|it| LocalExtension::is_claimed_by(it));
    stored.map(|stored| LocalExtension::new(rules, stored)).transpose()
}

/// `problem` for the stored extension, if there is one. The error says why it cannot be used.
pub(super) fn pose(
    rules: &Rules,
    problem: &Problem,
    options: &QueryOptions,
) -> Result<Option<ExtendedProblem>, Diagnostic> {
    let Some(extension) = stored(rules, options)? else {
        return Ok(None);
    };
    let posed = extension.pose(problem)?;
    if options.certify && !can_embed(rules, posed.problem(), posed.extension().certificate()) {
        let message = match extension.certificate().strict {
            true => "it is a strict proof, which does not fit a certificate of answers",
            false => "it was made with other operators, which do not fit a certificate of these answers",
        };
        return Err(Diagnostic::error(rules.source(), message));
    }
    Ok(Some(posed))
}

/// The same where no certificate of answers is to be made.
pub(super) fn pose_compact(
    rules: &Rules,
    problem: &CompactProblem,
    options: &QueryOptions,
) -> Result<Option<ExtendedProblem<CompactProblem>>, Diagnostic> {
    stored(rules, options)?
        .map(|extension| extension.pose_compact(problem))
        .transpose()
}
