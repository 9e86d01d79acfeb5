//! One problem from several files, and from questions that have no file.

use super::scanner;
use crate::source::Part;
use crate::{Diagnostic, Source, Span};

impl Source {
    /// The `sources` as one text, in which a span still names the file that it comes from.
    ///
    /// Those that include others must have been [loaded](Self::load). A clause cannot run on into the next source.
    pub fn joined(sources: &[Self]) -> Result<Self, Diagnostic> {
        if let [only] = sources {
            return Ok(only.clone());
        }
        let mut text = String::new();
        let mut parts = Vec::new();
        for source in sources {
            let source = source.load_alone()?;
            scanner::require_finished(&source)?;
            let offset = text.len();
            for mut part in parts_of(&source) {
                part.start += offset;
                parts.push(part);
            }
            text += source.text();
            if !text.ends_with('\n') {
                text.push('\n');
            }
        }
        let names: Vec<&str> = sources.iter().map(Self::name).collect();
        Ok(Self::of_parts(names.join(" + "), text, parts))
    }

    /// The problem whose one question is `goal`. The `?-` and the full stop may be left out.
    ///
    /// ```
    /// let source = hornlocal_spec::Source::asking("<question>", "path(a, X), red(X)")?;
    /// assert_eq!(source.text(), "?- path(a, X), red(X) .\n");
    /// # Ok::<(), hornlocal_spec::Diagnostic>(())
    /// ```
    pub fn asking(name: &str, goal: &str) -> Result<Self, Diagnostic> {
        let goal = goal.trim();
        let goal = goal.strip_prefix("?-").unwrap_or(goal).trim_start();
        let mut source = Self::new(name, format!("?- {goal}\n"));
        if goal.trim_end_matches('.').is_empty() {
            return Err(Diagnostic::error(&source, "the question is empty").help("write an atom, such as `path(a, X)`"));
        }
        if scanner::count_sentences(&source).is_err() {
            let before_stop = if goal.contains('%') { '\n' } else { ' ' };
            source = Self::new(name, format!("?- {goal}{before_stop}.\n"));
        }
        if scanner::count_sentences(&source)? != 1 {
            let end = source.text().trim_end().len();
            return Err(Diagnostic::error(&source, "expected one question")
                .label(Span { start: 0, end }, "this has a full stop inside it")
                .help("put commas between the atoms of a question, and ask each question by itself"));
        }
        Ok(source)
    }
}

fn parts_of(source: &Source) -> Vec<Part> {
    if source.has_parts() {
        return source.parts().to_vec();
    }
    let end = source.text().len();
    vec![Part {
        start: 0,
        origin: source.clone(),
        copied: Span { start: 0, end },
    }]
}
