//! From a file to the one text that Prolog would read: included files are put in their places, and what Prolog
//! passes over is left out. That text stands alone, so it is all that a certificate needs to embed.

mod joining;
mod paths;
mod scanner;

use std::io;
use std::path::{Path, PathBuf};

use hashbrown::HashSet;
use unicode_normalization::UnicodeNormalization;

pub use self::paths::tidy_path;
use crate::source::Part;
use crate::{Diagnostic, Source, Span, escaped, limits};

impl Source {
    /// This text, read from `path`, with each `:- include(File).` replaced by that file from the disk.
    ///
    /// A `#!` line is left out, and so is the rest of a file from its `end_of_file.` on.
    pub fn load(&self, path: &Path) -> Result<Self, Diagnostic> {
        self.load_with(path, paths::read_from_disk)
    }

    /// The same for a text that must stand alone. No file is opened, and an `include` is an error.
    pub fn load_alone(&self) -> Result<Self, Diagnostic> {
        let refuse = |_: &Path| Err(io::Error::other("this text is read without the files around it"));
        self.load_with(Path::new(""), refuse)
    }

    /// The same, where `read` gives the contents of a file, or fails with [`io::ErrorKind::NotFound`].
    ///
    /// ```
    /// use hornlocal_spec::{Rules, Source};
    ///
    /// let main = Source::new("main.rules", ":- include('order.pl').  top(a).");
    /// let loaded = main.load_with("main.rules".as_ref(), |_| Ok(b"X <= X.".to_vec()))?;
    /// assert_eq!(loaded.included(), ["order.pl"]);
    /// assert_eq!(Rules::parse(loaded)?.rules().len(), 2);
    /// # Ok::<(), hornlocal_spec::Diagnostic>(())
    /// ```
    pub fn load_with(
        &self,
        path: &Path,
        mut read: impl FnMut(&Path) -> io::Result<Vec<u8>>,
    ) -> Result<Self, Diagnostic> {
        if self.is_loaded() || !scanner::is_needed(self.text()) {
            return Ok(self.standing_alone());
        }
        let root = Open::new(self.clone(), path.to_owned(), String::new())?;
        if root.includes.is_empty() && root.rest.end - root.rest.start == self.text().len() {
            return Ok(self.standing_alone());
        }
        let mut loader = Loader::default();
        loader.open.push(root);
        while let Some(mut file) = loader.open.pop() {
            let Some((directive, name)) = file.includes.pop() else {
                loader.finish(file);
                continue;
            };
            loader.copy(&file.source, file.rest.start, directive.start);
            file.rest.start = directive.end;
            let including = file.source.clone();
            let found = paths::find(&name, &file.path, &mut read);
            loader.open.push(file);
            let (path, bytes) = found.and_then(|found| loader.admit(found)).map_err(|reason| {
                Diagnostic::error(&including, format!("cannot include `{name}`: {reason}"))
                    .label(directive, "a name is relative to the directory of this file")
            })?;
            let source = Source::decode(tidy_path(&path).to_string_lossy(), bytes);
            loader.mark("Start", &name);
            loader.open.push(Open::new(source, path, name)?);
        }
        Ok(Self::of_parts(self.name().to_owned(), loader.text, loader.parts))
    }
}

/// A file that is being copied.
struct Open {
    source: Source,
    path: PathBuf,
    /// What the directive calls it.
    name: String,
    /// What is still to be copied.
    rest: Span,
    /// The directives in that, the next one last.
    includes: Vec<(Span, String)>,
}

impl Open {
    fn new(source: Source, path: PathBuf, name: String) -> Result<Self, Diagnostic> {
        let scanner::Outline { body, mut includes } = scanner::outline(&source)?;
        includes.reverse();
        Ok(Self {
            source,
            path,
            name,
            rest: body,
            includes,
        })
    }
}

#[derive(Default)]
struct Loader {
    text: String,
    parts: Vec<Part>,
    /// Each of these files includes the next.
    open: Vec<Open>,
    seen: HashSet<PathBuf>,
    includes: usize,
    repeated_bytes: usize,
}

impl Loader {
    fn copy(&mut self, origin: &Source, start: usize, end: usize) {
        self.parts.push(Part {
            start: self.text.len(),
            origin: origin.clone(),
            copied: Span { start, end },
        });
        self.text += &origin.text()[start..end];
    }

    fn finish(&mut self, file: Open) {
        self.copy(&file.source, file.rest.start, file.rest.end);
        if !self.open.is_empty() {
            self.mark("End", &file.name);
        }
    }

    /// Writes a comment on a line of its own. The name is escaped, so it cannot end that line.
    fn mark(&mut self, edge: &str, name: &str) {
        if !self.text.is_empty() && !self.text.ends_with('\n') {
            self.text.push('\n');
        }
        let name: String = escaped(name).nfc().collect();
        self.text += &format!("% {edge} of the included file {name}\n");
    }

    /// Refuses a file that is open already, or that passes a limit. A few small files can include each other often.
    fn admit(&mut self, (path, bytes): (PathBuf, Vec<u8>)) -> Result<(PathBuf, Vec<u8>), String> {
        let tidy = tidy_path(&path);
        if let Some(first) = self.open.iter().position(|file| tidy_path(&file.path) == tidy) {
            let names = Vec::from_iter(self.open[first..].iter().map(|file| file.source.name()));
            return Err(format!("that would be a cycle: {} → {}", names.join(" → "), names[0]));
        }
        self.includes += 1;
        let is_new = self.seen.insert(tidy);
        if !is_new {
            self.repeated_bytes += bytes.len();
        }
        let bounds = [
            (
                self.open.len(),
                limits::INCLUDE_DEPTH,
                "levels of inclusion; is there a cycle through a link?",
            ),
            (self.includes, limits::INCLUDES, "includes"),
            (
                self.repeated_bytes,
                limits::REPEATED_BYTES,
                "bytes that are included again",
            ),
            (self.text.len() + bytes.len(), limits::FILE_BYTES, "bytes in all"),
        ];
        for (amount, limit, what) in bounds {
            if amount > limit {
                return Err(format!("there are more than {limit} {what}"));
            }
        }
        Ok((path, bytes))
    }
}
