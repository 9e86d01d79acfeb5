//! Finds the directives of a Prolog text. [`Reader`] carries them out, but does not say where they are.

use hornlocal_spec::{Operators, Reader, Source, Span, Terms};

/// A `:- ...` sentence.
pub(crate) struct Directive {
    pub(crate) span: Span,
    /// Whether it has no effect, since it declares neither an operator nor a `dynamic` predicate.
    pub(crate) is_skipped: bool,
}

/// What follows the white space and comments at the start of `text`.
pub(crate) fn skip_layout(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let (inside, closer) = match (text.strip_prefix('%'), text.strip_prefix("/*")) {
            (Some(inside), _) => (inside, "\n"),
            (_, Some(inside)) => (inside, "*/"),
            _ => return text,
        };
        text = inside.split_once(closer).map_or("", |(_, after)| after);
    }
}

/// The directives in `gap`, which lies between two sentences that were read. `operators` follows their declarations.
pub(crate) fn within(source: &Source, gap: Span, operators: &mut Operators) -> Vec<Directive> {
    let (mut directives, mut rest) = (Vec::new(), skip_layout(&source.text()[gap.start..gap.end]));
    while !rest.is_empty() {
        // The directive ends at the first full stop up to which it can be read: any earlier one is quoted or in a comment.
        let mut ends = rest.match_indices('.').map(|(at, _)| at + 1).filter(|&end| {
            rest[end..].chars().next().is_none_or(|c| c.is_whitespace() || c == '%') || rest[end..].starts_with("/*")
        });
        let found = ends.find_map(|end| {
            let text = Source::new("", &rest[..end]);
            let mut reader = Reader::new(&text, operators.clone()).ok()?;
            reader.read(&mut Terms::default()).ok()?;
            Some((end, reader.operators().clone()))
        });
        let Some((length, declared)) = found else { break };
        *operators = declared;
        let goal = skip_layout(rest.trim_start_matches(":-")).trim_start_matches(['(', '\'', ' ']);
        let word = goal.split(|c: char| !c.is_alphanumeric() && c != '_').next();
        let start = gap.end - rest.len();
        let span = Span { start, end: start + length };
        directives.push(Directive { span, is_skipped: !matches!(word, Some("op" | "dynamic")) });
        rest = skip_layout(&rest[length..]);
    }
    directives
}
