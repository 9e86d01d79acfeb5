//! Ordinary Datalog of other shapes than those of [`super::everyday`].

use fastrand::Rng;

use super::text::{chance, clause, pick, shuffled, skewed};

/// `size` nodes, in random trees of 200.
pub(super) fn same_generation(text: &mut String, rng: &mut Rng, size: u32) {
    const TREE: u32 = 200;
    let names = shuffled(rng, size);
    for node in shuffled(rng, size) {
        let root = node / TREE * TREE;
        if node != root {
            let parent = rng.u32(root..node);
            clause!(text, "parent(n{}, n{})", names[node as usize], names[parent as usize]);
        }
    }
}

/// `size` packages. Each depends on one or two earlier ones of its family of 500, and some on a popular one.
pub(super) fn dependencies(text: &mut String, rng: &mut Rng, size: u32) {
    const FAMILY: u32 = 500;
    for package in shuffled(rng, size) {
        let first = package / FAMILY * FAMILY;
        if package == first {
            continue;
        }
        for _ in 0..rng.u32(1..=2) {
            clause!(text, "depends(p{package}, p{})", rng.u32(first..package));
        }
        if chance(rng, 10) {
            clause!(text, "depends(p{package}, p{})", skewed(rng, package.min(FAMILY)));
        }
    }
}

/// `size` edges, two from each node, in eight parts that no edge joins. The question is what one node reaches.
pub(super) fn single_source(text: &mut String, rng: &mut Rng, size: u32) {
    const PARTS: u32 = 8;
    let part_size = size / 2 / PARTS + 1;
    for node in shuffled(rng, part_size * PARTS) {
        for _ in 0..2 {
            let other = rng.u32(..part_size) * PARTS + node % PARTS;
            clause!(text, "edge(n{node}, n{other})");
        }
    }
    clause!(text, "?- reach(n0, X)");
}

/// `size` expressions, in functions of 40. One assignment in a hundred is from any function.
pub(super) fn aliases(text: &mut String, rng: &mut Rng, size: u32) {
    const FUNCTION: u32 = 40;
    for expression in 0..size {
        let local = |rng: &mut Rng| expression / FUNCTION * FUNCTION + rng.u32(..FUNCTION);
        if chance(rng, 60) {
            let source = if chance(rng, 1) { rng.u32(..size) } else { local(rng) };
            clause!(text, "assign(e{source}, e{expression})");
        }
        if chance(rng, 30) {
            clause!(text, "dereference(e{}, e{expression})", local(rng));
        }
    }
}

/// `size` edges, five for each node. A few nodes have hundreds, in both directions.
pub(super) fn four_cycles(text: &mut String, rng: &mut Rng, size: u32) {
    let nodes = size / 5 + 2;
    for _ in 0..size {
        let (from, to) = (skewed(rng, nodes), skewed(rng, nodes));
        if from != to {
            clause!(text, "edge(n{from}, n{to})");
        }
    }
}

/// `size` sales. The rule's constants select about one in 300.
pub(super) fn snowflake(text: &mut String, rng: &mut Rng, size: u32) {
    const DAYS: u32 = 1000;
    const STORES: u32 = 400;
    const CITIES: u32 = 80;
    const CATEGORIES: u32 = 60;
    const REGIONS: [&str; 4] = ["north", "south", "east", "west"];
    const DEPARTMENTS: [&str; 5] = ["garden", "food", "toys", "books", "tools"];
    let (products, customers) = (size / 25 + 1, size / 10 + 1);
    for day in 0..DAYS {
        let kind = if chance(rng, 15) { "holiday" } else { "ordinary" };
        let (month, year, weekday, week) = (day / 30, day / 360, day % 7, day / 7);
        clause!(text, "day(d{day}, m{month}, y{year}, wd{weekday}, {kind}, w{week})");
    }
    for city in 0..CITIES {
        clause!(text, "city(city{city}, {}, band{})", pick(rng, &REGIONS), rng.u32(..5));
    }
    for category in 0..CATEGORIES {
        clause!(text, "category(cat{category}, {})", pick(rng, &DEPARTMENTS));
    }
    for store in 0..STORES {
        let [city, format, boss, opened, band] = [CITIES, 4, 300, DAYS, 5].map(|end| rng.u32(..end));
        clause!(
            text,
            "store(s{store}, city{city}, f{format}, boss{boss}, d{opened}, band{band})"
        );
    }
    for product in 0..products {
        let [brand, kind, hue, band, maker, price] = [200, CATEGORIES, 12, 5, 500, 900].map(|end| rng.u32(..end));
        clause!(
            text,
            "product(p{product}, b{brand}, cat{kind}, hue{hue}, band{band}, mk{maker}, {price})"
        );
    }
    for customer in 0..customers {
        let [segment, city, age, since, band] = [6, CITIES, 70, DAYS, 5].map(|end| rng.u32(..end));
        clause!(
            text,
            "customer(c{customer}, seg{segment}, city{city}, {age}, d{since}, band{band})"
        );
    }
    for sale in 0..size {
        let [day, store, customer, units, price] = [DAYS, STORES, customers, 20, 900].map(|end| rng.u32(..end));
        let (product, payment) = (skewed(rng, products), pick(rng, &["card", "card", "cash", "voucher"]));
        clause!(
            text,
            "sale(t{sale}, d{day}, s{store}, p{product}, c{customer}, {units}, {price}, {payment})"
        );
    }
}

/// About `size` people, in departments of 20 teachers and 180 students. A university has ten departments.
pub(super) fn ontology(text: &mut String, rng: &mut Rng, size: u32) {
    const DEPARTMENTS: u32 = 10;
    let departments = size / (TEACHERS + STUDENTS) + 1;
    let universities = departments.div_ceil(DEPARTMENTS);
    for university in 0..universities {
        clause!(text, "university(u{university})");
    }
    for department in 0..departments {
        clause!(text, "department(d{department})");
        clause!(text, "part_of(d{department}, u{})", department / DEPARTMENTS);
        clause!(text, "head_of(t{}, d{department})", department * TEACHERS);
        for group in department * GROUPS..(department + 1) * GROUPS {
            clause!(text, "group(g{group})");
            clause!(text, "part_of(g{group}, d{department})");
        }
        teachers(text, rng, department, universities);
        students(text, rng, department, universities);
    }
}

// What a department of `ontology` has.
const GROUPS: u32 = 4;
const TEACHERS: u32 = 20;
const STUDENTS: u32 = 180;
const COURSES: u32 = 2 * TEACHERS;
const PAPERS: u32 = 5 * TEACHERS;

/// One of the things of which each department has `count`.
fn within(rng: &mut Rng, department: u32, count: u32) -> u32 {
    department * count + rng.u32(..count)
}

fn teachers(text: &mut String, rng: &mut Rng, department: u32, universities: u32) {
    const RANKS: [&str; 4] = [
        "full_professor",
        "associate_professor",
        "assistant_professor",
        "lecturer",
    ];
    for teacher in department * TEACHERS..(department + 1) * TEACHERS {
        clause!(text, "{}(t{teacher})", pick(rng, &RANKS));
        clause!(text, "works_for(t{teacher}, g{})", within(rng, department, GROUPS));
        clause!(text, "doctor_from(t{teacher}, u{})", skewed(rng, universities));
    }
    for course in department * COURSES..(department + 1) * COURSES {
        clause!(text, "teaches(t{}, c{course})", within(rng, department, TEACHERS));
        if chance(rng, 25) {
            clause!(text, "seminar(c{course})");
        }
    }
    for paper in department * PAPERS..(department + 1) * PAPERS {
        clause!(text, "{}(w{paper})", pick(rng, &["article", "article", "book"]));
        for _ in 0..rng.u32(1..=3) {
            clause!(text, "author(w{paper}, t{})", within(rng, department, TEACHERS));
        }
    }
}

fn students(text: &mut String, rng: &mut Rng, department: u32, universities: u32) {
    for student in department * STUDENTS..(department + 1) * STUDENTS {
        clause!(text, "enrolled(s{student}, d{department})");
        for _ in 0..rng.u32(2..=4) {
            clause!(text, "takes(s{student}, c{})", within(rng, department, COURSES));
        }
        if chance(rng, 75) {
            clause!(text, "undergraduate(s{student})");
            continue;
        }
        clause!(text, "graduate(s{student})");
        clause!(text, "bachelor_from(s{student}, u{})", skewed(rng, universities));
        clause!(text, "advisor(s{student}, t{})", within(rng, department, TEACHERS));
        clause!(text, "author(w{}, s{student})", within(rng, department, PAPERS));
        if chance(rng, 30) {
            clause!(text, "assists(s{student}, c{})", within(rng, department, COURSES));
        }
    }
}

/// `size` letters that four sites type in runs of about 20. About half are deleted, in runs too.
pub(super) fn list_order(text: &mut String, rng: &mut Rng, size: u32) {
    const SITES: u32 = 4;
    let name = |element: u32| format!("k{}, site{}", element / SITES, element % SITES);
    let mut children = vec![Vec::new(); size as usize];
    for element in 1..size {
        let after = if chance(rng, 5) {
            rng.u32(..element)
        } else {
            element - 1
        };
        children[after as usize].push(element);
    }
    let mut is_deleted = false;
    for (element, children) in (0..).zip(children) {
        let this = name(element);
        is_deleted ^= chance(rng, 10);
        if is_deleted {
            clause!(text, "deleted({this})");
        } else {
            clause!(text, "letter({this}, l{})", rng.u32(..26));
        }
        // A later insertion at one place comes before the earlier ones.
        let (Some(&oldest), Some(&newest)) = (children.first(), children.last()) else {
            clause!(text, "leaf({this})");
            continue;
        };
        clause!(text, "first_child({this}, {})", name(newest));
        clause!(text, "last_child({this}, {})", name(oldest));
        for pair in children.windows(2) {
            clause!(text, "next_sibling({}, {})", name(pair[1]), name(pair[0]));
        }
    }
}
