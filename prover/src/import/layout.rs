//! White space and comments, which Prolog and TPTP write alike.

/// What follows the white space and comments at the start of `text`.
pub(super) fn skip_layout(mut text: &str) -> &str {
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
