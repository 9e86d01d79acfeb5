//! The benchmark's workloads at small sizes, against what its peers give.

use hornlocal_tests::{Generator, Workspace, repository};
use serde_json::Value;

/// The answers to a workload's questions, with commas between them. A list of instances is given by its length.
fn answers(workspace: &Workspace) -> String {
    let outcome = workspace.run("hornlocal query w.rules w.problem --json --no-derivations");
    let answer = |reply: Value| match reply["answers"].as_array() {
        Some(instances) => instances.len().to_string(),
        None => reply["answer"].as_str().unwrap().to_owned(),
    };
    Vec::from_iter(outcome.exits(0).json().into_iter().map(answer)).join(",")
}

fn workspace(name: &str, size: usize) -> Workspace {
    let (generator, workspace) = (Generator::named(name), Workspace::default());
    workspace.write("w.rules", generator.rules());
    workspace.write("w.problem", generator.problem(size, 1));
    workspace
}

/// Each row of the file is what `tests/peers/text` prints for the problem with seed 1.
#[test]
fn each_flat_workload_has_the_result_that_ascent_gives() {
    let table = std::fs::read_to_string(repository().join("tests/workloads/expected.tsv")).unwrap();
    let rows = Vec::from_iter(table.lines().skip(1).map(|row| Vec::from_iter(row.split('\t'))));
    assert_eq!(rows.len(), 19);
    for row in rows {
        let (name, size, expected) = (row[0], row[1].parse().unwrap(), row[2]);
        let workspace = workspace(name, size);
        if !expected.starts_with('{') {
            assert_eq!(answers(&workspace), expected, "{name}");
            continue;
        }
        let mut expected: Value = serde_json::from_str(expected).unwrap();
        if name == "reading" {
            // Ascent runs no rule there. The problem has ten kinds.
            expected["counts"]["seen/1"] = 10.into();
        }
        let counted = workspace.run("hornlocal closure w.rules w.problem --count --json");
        assert_eq!(counted.exits(0).json(), [expected], "{name}");
    }
}

/// The answers about unification are z3's. The others hold by the way that the problems are made.
#[test]
fn each_symbolic_workload_has_its_known_answers() {
    for (name, size, expected) in [
        ("unification", 800, "yes,no,yes,no"),
        ("grammar-json", 200, "yes"),
        ("grammar-json-anchored", 200, "yes"),
        ("equal-constants", 60, "no"),
        ("lattice-cycle", 60, "no"),
    ] {
        assert_eq!(answers(&workspace(name, size)), expected, "{name}");
    }
}
