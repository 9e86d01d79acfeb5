//! Imports go one way: down the list of folders, and never in a circle inside a folder.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use syn::visit::{self, Visit};

/// The folders of `src`, bottom up. One may import only from earlier lines.
const LAYERS: [&[&str]; 10] = [
    &["model", "budget"],
    &["reading"],
    &["certificate"],
    &["locality", "engine", "backward", "finite"],
    &["lemma"],
    &["repair"],
    &["query"],
    &["construct", "import", "export", "tables"],
    &["report"],
    &["cli"],
];

/// A module, or an item, as its path from the root of the crate.
type Name = Vec<String>;

/// The paths that one file mentions, made absolute. Its tests are left out.
#[derive(Default)]
struct Mentions {
    module: Name,
    used: Vec<Name>,
    passed_on: Vec<Name>,
}

impl Mentions {
    fn absolute(&self, path: &[String]) -> Name {
        let ups = path.iter().take_while(|part| *part == "super").count();
        match path[0].as_str() {
            "crate" => path[1..].to_vec(),
            "self" => [&self.module, &path[1..]].concat(),
            _ => [&self.module[..self.module.len() - ups], &path[ups..]].concat(),
        }
    }
}

fn leaves(tree: &syn::UseTree, prefix: &[String]) -> Vec<Name> {
    let with = |part: &syn::Ident| [prefix, &[part.to_string()]].concat();
    match tree {
        syn::UseTree::Path(path) => leaves(&path.tree, &with(&path.ident)),
        syn::UseTree::Name(name) => vec![with(&name.ident)],
        syn::UseTree::Rename(rename) => vec![with(&rename.ident)],
        syn::UseTree::Glob(_) => vec![prefix.to_vec()],
        syn::UseTree::Group(group) => group.items.iter().flat_map(|tree| leaves(tree, prefix)).collect(),
    }
}

impl Visit<'_> for Mentions {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        let names = Vec::from_iter(leaves(&item.tree, &[]).iter().map(|path| self.absolute(path)));
        match item.vis {
            syn::Visibility::Inherited => self.used.extend(names),
            _ => self.passed_on.extend(names),
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let parts = Vec::from_iter(path.segments.iter().map(|segment| segment.ident.to_string()));
        if parts.len() > 1 {
            self.used.push(self.absolute(&parts));
        }
        visit::visit_path(self, path);
    }

    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}
}

fn read(path: &Path, module: Name, files: &mut BTreeMap<Name, Mentions>) {
    if !path.is_dir() {
        let mut mentions = Mentions {
            module: module.clone(),
            ..Mentions::default()
        };
        mentions.visit_file(&syn::parse_file(&fs::read_to_string(path).unwrap()).unwrap());
        files.insert(module, mentions);
        return;
    }
    for entry in fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()) {
        let stem = entry.file_stem().unwrap().to_str().unwrap().to_owned();
        if ["mod", "lib"].contains(&stem.as_str()) {
            read(&entry, module.clone(), files);
        } else if entry.is_dir() || entry.extension().is_some_and(|extension| extension == "rs") {
            read(&entry, [&module[..], &[stem]].concat(), files);
        }
    }
}

/// The file that defines `name`, wherever it is passed on.
fn home(name: &[String], files: &BTreeMap<Name, Mentions>) -> Name {
    let length = (0..=name.len())
        .rfind(|&length| files.contains_key(&name[..length]))
        .unwrap();
    let origin = files[&name[..length]]
        .passed_on
        .iter()
        .find(|origin| origin.last() == name.get(length));
    match origin {
        Some(origin) if origin != name => home(origin, files),
        _ => name[..length].to_vec(),
    }
}

/// Each file of the library, with each other file that it imports from.
fn imports() -> BTreeSet<(Name, Name)> {
    let mut files = BTreeMap::new();
    read(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("src"),
        Vec::new(),
        &mut files,
    );
    // The command is a crate of its own, which sees only what is public.
    let library = files
        .iter()
        .filter(|(module, _)| module.first().is_some_and(|folder| folder != "cli"));
    let pairs = library.flat_map(|(module, file)| file.used.iter().map(|name| (module.clone(), home(name, &files))));
    pairs.filter(|(from, to)| from != to).collect()
}

#[test]
fn the_source_is_the_listed_folders_and_nothing_else() {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src")).unwrap();
    let found = BTreeSet::from_iter(entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()));
    assert_eq!(
        found,
        LAYERS
            .concat()
            .into_iter()
            .chain(["lib.rs"])
            .map(String::from)
            .collect()
    );
}

#[test]
fn a_folder_imports_only_from_those_below_it() {
    let layer = |module: &Name| {
        LAYERS
            .iter()
            .position(|layer| layer.contains(&module[0].as_str()))
            .unwrap()
    };
    let across = Vec::from_iter(imports().into_iter().filter(|(from, to)| from.first() != to.first()));
    assert!(
        across
            .iter()
            .any(|(from, to)| from[0] == "repair" && to[0] == "locality")
    );
    for (from, to) in across {
        assert!(
            !to.is_empty() && layer(&to) < layer(&from),
            "{from:?} imports from {to:?}"
        );
    }
}

#[test]
fn the_parts_of_a_folder_import_in_no_circle() {
    // Each import, as one between two entries of the smallest folder that holds both its ends.
    let mut left = BTreeSet::from_iter(imports().into_iter().map(|(from, to)| {
        let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
        [from, to].map(|module| {
            module[..module.len().min(shared + 1)].join("/") + if module.len() == shared { "/mod" } else { "" }
        })
    }));
    assert!(left.contains(&["locality/search".into(), "locality/chain".into()]));
    // An import of a part that imports nothing, or by one that nothing imports, is in no circle.
    let is_loose = |[from, to]: &[String; 2], left: &BTreeSet<[String; 2]>| {
        left.iter().all(|[importer, _]| importer != to) || left.iter().all(|[_, imported]| imported != from)
    };
    while let Some(loose) = left.iter().find(|import| is_loose(import, &left)).cloned() {
        left.remove(&loose);
    }
    assert_eq!(left, BTreeSet::new());
}
