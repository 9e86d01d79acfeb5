//! The local extension in a certificate with the claim `polynomial`, as rules that can be run.

use hornlocal_certs::{Certificate, Claim};
use hornlocal_checker::{ClaimKind, check_against};
use hornlocal_spec::{Diagnostic, Printer, Problem, Rule, Rules, Source, Symbol, SymbolId};

use super::renaming::{predicate_of, rename_predicate};
use crate::model::{Names, underscored};
use crate::reading::CompactProblem;

/// Rules that are not local, or not known to be, with the added rules that make them so.
///
/// The added rules may have predicates of their own, the *helpers*. About every other predicate they derive nothing new.
#[derive(Clone, Debug)]
pub struct LocalExtension {
    original: Rules,
    final_set: Rules,
    /// The helpers that occur in the final set.
    helpers: Vec<SymbolId>,
    certificate: Certificate,
}

/// A problem that is ready to be run on an extension. None of its predicates is a helper.
#[derive(Clone, Debug)]
pub struct ExtendedProblem<P = Problem> {
    extension: LocalExtension,
    problem: P,
}

impl LocalExtension {
    /// Whether `certificate` claims to hold one. This verifies nothing.
    pub fn is_claimed_by(certificate: &Certificate) -> bool {
        matches!(certificate.claim, Claim::Polynomial { .. })
    }

    /// The extension of `rules` that `certificate` holds. The error is the checker's, or says that the claim is another.
    pub fn new(rules: &Rules, certificate: &Certificate) -> Result<Self, Diagnostic> {
        let verified = check_against(certificate, rules, None)?;
        let (Claim::Polynomial { extension, .. }, Some(proved)) = (&certificate.claim, verified.final_set()) else {
            let (claim, expected) = (verified.claim, ClaimKind::Polynomial);
            let message =
                format!("the certificate's claim is `{claim}`, and only `{expected}` comes with an extension");
            return Err(Diagnostic::error(rules.source(), message));
        };
        // The certificate's text may have other operators than the file has now.
        let printer = Printer::new(proved.terms(), rules.operators());
        let show = |rule: &Rule| {
            printer
                .names(&rule.sentence.variables)
                .clause(rule.head, &rule.premises)
                + "\n"
        };
        let added = &proved.rules()[proved.rules().len() - extension.added.len()..];
        let appendix = Source::new(
            "<the certificate's added rules>",
            String::from_iter(added.iter().map(show)),
        );
        let final_set = rules.extended(&appendix)?;

        let helper = |definition: &hornlocal_certs::Definition| {
            let symbol = predicate_of(certificate, definition.head)?;
            final_set.terms().find_symbol(symbol)
        };
        let mut helpers = Vec::from_iter(extension.definitions.iter().filter_map(helper));
        helpers.sort_unstable();
        helpers.dedup();
        Ok(Self {
            original: rules.clone(),
            final_set,
            helpers,
            certificate: certificate.clone(),
        })
    }

    /// The rules that are extended.
    pub fn original(&self) -> &Rules {
        &self.original
    }

    /// The local rule set: the original rules in their order, and then the added ones.
    pub fn final_set(&self) -> &Rules {
        &self.final_set
    }

    /// The added rules, whose terms are those of the final set.
    pub fn added(&self) -> &[Rule] {
        &self.final_set.rules()[self.original.rules().len()..]
    }

    /// The helpers, as symbols of the final set.
    pub fn helpers(&self) -> &[SymbolId] {
        &self.helpers
    }

    /// The checked certificate.
    pub(crate) fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    pub(crate) fn is_helper(&self, predicate: SymbolId) -> bool {
        self.helpers.binary_search(&predicate).is_ok()
    }

    /// Reads `problem` again, for the final set.
    ///
    /// A problem knows nothing of helpers, and may use the name of one for a predicate of its own. That helper is renamed.
    pub fn pose(&self, problem: &Problem) -> Result<ExtendedProblem, Diagnostic> {
        let extension = self.apart_from(problem)?;
        let problem = Problem::parse(problem.source().clone(), &extension.final_set)?;
        Ok(ExtendedProblem { extension, problem })
    }

    /// The same for a compact problem, which is read with the number of threads that it was before.
    pub fn pose_compact(&self, problem: &CompactProblem) -> Result<ExtendedProblem<CompactProblem>, Diagnostic> {
        let extension = self.apart_from(&problem.outline)?;
        let problem = problem.read_again(&extension.final_set)?;
        Ok(ExtendedProblem { extension, problem })
    }

    /// The same extension, in which no helper is a predicate of `problem`.
    fn apart_from(&self, problem: &Problem) -> Result<Self, Diagnostic> {
        let Claim::Polynomial { extension, .. } = &self.certificate.claim else {
            return Ok(self.clone());
        };
        // A helper that only the lemmas use counts too: the checker refuses a problem that names it.
        let heads = extension.definitions.iter().map(|definition| definition.head);
        let defined = Vec::from_iter(heads.filter_map(|head| predicate_of(&self.certificate, head)));
        let used = problem.predicates().iter().map(|&(id, _)| problem.terms().symbol(id));
        let clashes: Vec<Symbol<'_>> = used.filter(|predicate| defined.contains(predicate)).collect();
        if clashes.is_empty() {
            return Ok(self.clone());
        }

        let mut names = Names::from_iter(self.certificate.symbols.iter().map(|symbol| symbol.name.clone()));
        names.avoid_symbols(self.final_set.terms());
        names.avoid_symbols(problem.terms());
        let mut certificate = self.certificate.clone();
        for helper in clashes {
            let is_declared = |name: &String| problem.terms().find_symbol(Symbol::name(name, helper.arity)).is_some();
            let name = names.fresh(underscored(helper.name).filter(|name| !is_declared(name)));
            rename_predicate(&mut certificate, helper, &name)?;
        }
        Self::new(&self.original, &certificate)
    }
}

impl<P> ExtendedProblem<P> {
    /// The extension, with any helper renamed that the problem would clash with.
    pub fn extension(&self) -> &LocalExtension {
        &self.extension
    }

    /// The problem, as it is read with the final set.
    pub fn problem(&self) -> &P {
        &self.problem
    }
}
