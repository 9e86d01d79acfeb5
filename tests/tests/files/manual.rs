//! The manual says what the product does.

use std::fs;

use hornlocal_tests::{Workspace, repository};

/// Each fenced block of a page: the text before it, its language and its contents.
fn blocks(page: &str) -> Vec<(&str, &str, &str)> {
    let parts = Vec::from_iter(page.split("```"));
    parts
        .chunks_exact(2)
        .filter_map(|pair| {
            pair[1]
                .split_once('\n')
                .map(|(language, body)| (pair[0], language, body))
        })
        .collect()
}

/// The name of a block whose first line is a comment such as `% order.rules`.
fn file_name(block: &str) -> Option<&str> {
    block
        .lines()
        .next()?
        .strip_prefix("% ")
        .filter(|name| name.ends_with(".rules"))
}

/// Whether a page has a heading to which GitHub gives this `anchor`.
fn has_anchor(page: &str, anchor: &str) -> bool {
    page.lines().filter(|line| line.starts_with('#')).any(|line| {
        let mut heading = line.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
        heading.retain(|letter| letter.is_alphanumeric() || "-_".contains(letter));
        heading == anchor
    })
}

/// Saves the files that a page names or tells the reader to save, runs its console sessions, and compares their output.
/// Returns the number of commands.
fn follow(page: &str, workspace: &Workspace) -> usize {
    let (page, mut commands) = (fs::read_to_string(repository().join(page)).unwrap(), 0);
    for (before, language, body) in blocks(&page) {
        if let Some((_, name)) = before.split_once("Save this as `") {
            workspace.write(name.split('`').next().unwrap(), body);
        } else if let Some(name) = file_name(body) {
            workspace.write(name, body);
        } else if language == "console" {
            let lines = Vec::from_iter(body.lines().filter_map(|line| line.strip_prefix("$ ")));
            let session = lines
                .iter()
                .map(|line| format!("$ {line}\n{}", workspace.shell(&format!("exec 2>&1; {line}")).stdout));
            assert_eq!(String::from_iter(session), body);
            commands += lines.len();
        }
    }
    commands
}

#[test]
fn the_readme_shows_what_its_commands_print() {
    assert_eq!(follow("README.md", &Workspace::default()), 2);
}

#[test]
fn the_tutorial_shows_what_its_commands_print() {
    assert_eq!(follow("docs/tutorial.md", &Workspace::default()), 11);
}

#[test]
fn the_page_of_concepts_shows_what_its_commands_print() {
    assert_eq!(follow("docs/concepts.md", &Workspace::default()), 8);
}

#[test]
fn the_page_of_the_engine_shows_what_its_commands_print() {
    assert_eq!(follow("docs/engine.md", &Workspace::default()), 3);
}

#[test]
fn the_page_of_tables_shows_what_its_commands_print() {
    assert_eq!(follow("docs/tables.md", &Workspace::default()), 6);
}

#[test]
fn every_link_between_pages_leads_somewhere_and_the_readme_lists_every_page() {
    let readme = fs::read_to_string(repository().join("README.md")).unwrap();
    let pages = fs::read_dir(repository().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let pages = Vec::from_iter(pages.filter(|path| path.extension().is_some_and(|extension| extension == "md")));
    for page in &pages {
        assert!(
            readme.contains(&format!("(docs/{})", page.file_name().unwrap().display())),
            "{}",
            page.display()
        );
    }
    for page in pages.iter().chain([&repository().join("README.md")]) {
        let text = fs::read_to_string(page).unwrap();
        let prose = String::from_iter(text.split('`').step_by(2));
        for target in prose
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next())
            .filter(|target| !target.contains("://"))
        {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let path = if file.is_empty() {
                page.clone()
            } else {
                page.with_file_name("").join(file)
            };
            assert!(
                path.exists() && (anchor.is_empty() || has_anchor(&fs::read_to_string(&path).unwrap(), anchor)),
                "{} links to {target}",
                page.display()
            );
        }
    }
}
