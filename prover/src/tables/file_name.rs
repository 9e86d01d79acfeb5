//! The names of tables' files: `NAME.csv`, or `NAME.ARITY.csv`, where `%3D` and the like stand for bytes of the name.

use std::path::Path;

use hornlocal_spec::{Source, Symbol};

/// How a file's name spells the predicate whose name is empty.
const EMPTY_NAME: &str = "%";
/// Windows takes these for devices, whatever their extension. The last two are followed by a digit.
const DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    Csv,
    Tsv,
    Souffle,
}

/// What the name of a file says.
pub(super) struct FileName {
    pub(super) format: Format,
    pub(super) predicate: String,
    pub(super) arity: Option<usize>,
    /// Whether the name has escapes or an arity, and so was spelt with care.
    pub(super) is_exact: bool,
}

/// Whether `path` ends in `.csv`, `.tsv` or `.facts`, in any case.
pub fn is_table(path: &Path) -> bool {
    FileName::of(path).is_some()
}

impl FileName {
    pub(super) fn of(path: &Path) -> Option<Self> {
        let format = match path.extension()?.to_ascii_lowercase().to_str()? {
            "csv" => Format::Csv,
            "tsv" => Format::Tsv,
            "facts" => Format::Souffle,
            _ => return None,
        };
        // Some file systems take accented letters apart, and a source puts them together.
        let stem = Source::new("", path.file_stem()?.to_string_lossy());
        let with_arity = stem.text().rsplit_once('.');
        let with_arity = with_arity.and_then(|(name, arity)| Some((name, Some(arity.parse().ok()?))));
        let (name, arity) = with_arity.unwrap_or((stem.text(), None));
        Some(Self {
            format,
            predicate: unescaped(name),
            arity,
            is_exact: arity.is_some() || name.contains('%'),
        })
    }
}

fn unescaped(name: &str) -> String {
    if name == EMPTY_NAME {
        return String::new();
    }
    let mut pieces = name.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let digits = piece.get(..2).filter(|digits| !digits.starts_with('+'));
        match digits.and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].iter().chain(&piece.as_bytes()[2..])),
            None => bytes.extend(b"%".iter().chain(piece.as_bytes())),
        }
    }
    String::from_utf8(bytes).unwrap_or_else(|_| name.to_owned())
}

/// A name for the CSV file of `predicate` that any file system takes.
///
/// Its `namesakes` are the other predicates whose names are the same but for case, which some file systems ignore.
pub(super) fn of_predicate(predicate: Symbol<'_>, namesakes: &[Symbol<'_>]) -> String {
    let name = predicate.name;
    let case_matters = namesakes.iter().any(|other| other.name != name);
    let is_normal = Source::new("", name).text() == name;
    let is_safe = |position: usize, c: char| match c {
        _ if position == 0 && is_device(name) => false,
        '_' => true,
        '-' => position > 0,
        _ if case_matters && c.to_lowercase().ne([c]) => false,
        _ => c.is_alphanumeric() && (c.is_ascii() || is_normal),
    };

    let mut file = String::from(if name.is_empty() { EMPTY_NAME } else { "" });
    for (position, c) in name.chars().enumerate() {
        if is_safe(position, c) {
            file.push(c);
        } else {
            file.extend(c.to_string().bytes().map(|byte| format!("%{byte:02X}")));
        }
    }
    if predicate.arity == 0 || namesakes.iter().any(|other| other.name == name) {
        file += &format!(".{}", predicate.arity);
    }
    file + ".csv"
}

fn is_device(name: &str) -> bool {
    let letters = name.strip_suffix(|c: char| c.is_ascii_digit()).unwrap_or(name);
    DEVICES.iter().any(|device| letters.eq_ignore_ascii_case(device))
}
