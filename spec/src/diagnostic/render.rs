//! A diagnostic as text: drawn with its source lines where that helps, and otherwise listed.

use std::collections::BTreeMap;
use std::ops::Range;

use ariadne::{Color, Config, IndexType, Report, ReportKind};

use super::{Parts, Severity};
use crate::characters::{UNDECODED, is_hidden};
use crate::{Span, escaped};

/// Lines longer than this are not drawn: a report would bury its message under them.
const WIDEST_LINE: usize = 400;

pub(super) fn render(parts: &Parts, colour: bool) -> String {
    let report = draw(parts, colour).unwrap_or_else(|| list(parts));
    let mut trimmed = String::new();
    for line in report.lines() {
        trimmed += line.trim_end();
        trimmed.push('\n');
    }
    trimmed
}

/// The report with its source lines, unless it points at none or at one that is too long.
fn draw(parts: &Parts, colour: bool) -> Option<String> {
    let mut labelled = BTreeMap::new();
    for label in &parts.labels {
        let (file, span) = parts.source.origin(label.span);
        let lines = lines_of(file.text(), span);
        if file.text()[lines.clone()].lines().any(|line| line.len() > WIDEST_LINE) {
            return None;
        }
        let name = escaped(file.name()).into_owned();
        let (_, all) = labelled.entry(name).or_insert((file.text(), lines.clone()));
        *all = all.start.min(lines.start)..all.end.max(lines.end);
    }
    let (mut files, mut left_out) = (Vec::new(), BTreeMap::new());
    for (name, (text, lines)) in labelled {
        // Drawing goes through all the text that it is given. So the lines before those with labels are emptied.
        let line_ends = text[..lines.start].bytes().filter(|&byte| byte == b'\n').count();
        left_out.insert(name.clone(), lines.start - line_ends);
        files.push((name, "\n".repeat(line_ends) + &harmless(&text[lines])));
    }
    let locate = |span: Span| {
        let (file, span) = parts.source.origin(span);
        let name = escaped(file.name()).into_owned();
        let shift = left_out[&name];
        (name, span.start - shift..span.end - shift)
    };
    let (kind, tint) = match parts.severity {
        Severity::Warning => (ReportKind::Warning, Color::Yellow),
        Severity::Error => (ReportKind::Error, Color::Red),
    };

    let config = Config::new().with_color(colour).with_index_type(IndexType::Byte);
    let mut report = Report::build(kind, locate(parts.labels.first()?.span)).with_config(config);
    report.set_message(escaped(&parts.message));
    let mut labels = Vec::from_iter(&parts.labels);
    labels.sort_by_key(|label| label.span.start);
    for label in labels {
        let drawn = ariadne::Label::new(locate(label.span));
        report.add_label(drawn.with_message(escaped(&label.text)).with_color(tint));
    }
    report.with_notes(parts.notes.iter().map(|note| escaped(note)));
    report.with_helps(parts.help.as_deref().map(escaped));

    let mut bytes = Vec::new();
    report.finish().write(ariadne::sources(files), &mut bytes).ok()?;
    String::from_utf8(bytes).ok()
}

/// `text` without the characters that would act on a terminal, or be counted as line ends where editors see none.
///
/// Each gives way to one of the same length, so that no span moves.
fn harmless(text: &str) -> String {
    let replace = |c: char| match c.len_utf8() {
        _ if c == '\n' || c == '\t' || !is_hidden(c) => c,
        1 => ' ',
        2 => '·',
        _ => UNDECODED,
    };
    text.chars().map(replace).collect()
}

/// The lines that a `span` is on, with their ends. The end of a text belongs to its last line.
fn lines_of(text: &str, span: Span) -> Range<usize> {
    let without_last_end = text.strip_suffix('\n').unwrap_or(text);
    let start = match text[..span.start.min(without_last_end.len())].rfind('\n') {
        Some(line_end) => line_end + 1,
        None => 0,
    };
    let end = match text[span.end..].find('\n') {
        Some(distance) => span.end + distance + 1,
        None => text.len(),
    };
    start..end
}

/// The report with a line for each of its parts.
fn list(parts: &Parts) -> String {
    let severity = match parts.severity {
        Severity::Warning => "Warning",
        Severity::Error => "Error",
    };
    let mut lines = vec![format!("{severity}: {}: {}", parts.source.name(), parts.message)];
    for label in &parts.labels {
        let (file, span) = parts.source.origin(label.span);
        let (line, column) = file.position(span);
        lines.push(format!("  {}:{line}:{column}: {}", file.name(), label.text));
    }
    lines.extend(parts.notes.iter().map(|note| format!("  Note: {note}")));
    lines.extend(parts.help.iter().map(|help| format!("  Help: {help}")));
    lines.iter().map(|line| format!("{}\n", escaped(line))).collect()
}
