//! Ordinary Datalog: flat facts, and joins whose best order depends on the data.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::text::{chance, clause, pick, shuffled};

/// `size` neighbours of the hub, half on each side. It leads to no flagged node, but a few other edges do.
pub(super) fn star(text: &mut String, rng: &mut Rng, size: u32) {
    let mut odd = || rng.u32(..size / 2) * 2 + 1;
    for node in 0..size {
        match node % 2 {
            0 => clause!(text, "edge(hub, n{node})"),
            _ => clause!(text, "edge(n{node}, hub)"),
        }
    }
    for _ in 0..size / 100 {
        clause!(text, "flagged(n{})", odd());
    }
    for _ in 0..size / 10 {
        clause!(text, "edge(n{}, n{})", odd(), odd());
    }
}

/// `size` items of orders.
pub(super) fn wide_join(text: &mut String, rng: &mut Rng, size: u32) {
    let mut any = |end| rng.u32(..end);
    let [customers, orders, suppliers, parts] = [40, 4, 400, 30].map(|share| size / share + 1);
    for customer in 0..customers {
        clause!(text, "customer(c{customer}, nation{}, segment{})", any(10), any(5));
    }
    for supplier in 0..suppliers {
        clause!(text, "supplier(s{supplier}, nation{}, rating{})", any(10), any(5));
    }
    for part in 0..parts {
        clause!(text, "part(p{part}, brand{}, size{})", any(25), any(50));
    }
    for _ in 0..300 {
        clause!(text, "promotion(brand{}, segment{}, mode{})", any(25), any(5), any(7));
    }
    for order in 0..orders {
        let [customer, day, priority] = [customers, 2000, 5].map(&mut any);
        clause!(text, "order(o{order}, c{customer}, day{day}, priority{priority})");
        for _ in 0..4 {
            let [part, supplier, mode] = [parts, suppliers, 7].map(&mut any);
            clause!(text, "item(o{order}, p{part}, s{supplier}, mode{mode})");
        }
    }
}

/// `size` rounds along one chain.
pub(super) fn one_lap(text: &mut String, rng: &mut Rng, size: u32) {
    laps(text, rng, size, 1);
}

/// `size` rounds along a shorter chain, so that the rounds outweigh the reading.
pub(super) fn ten_laps(text: &mut String, rng: &mut Rng, size: u32) {
    laps(text, rng, size, 10);
}

fn laps(text: &mut String, rng: &mut Rng, size: u32, laps: u32) {
    const COLOURS: u32 = 3;
    let chain = shuffled(rng, (size / laps / COLOURS).max(1) * COLOURS);
    let (first, last) = (chain[0], chain[chain.len() - 1]);
    clause!(text, "start(lap0, n{first})");
    for lap in 1..laps {
        clause!(text, "restart(lap{}, n{last}, lap{lap}, n{first})", lap - 1);
    }
    // In the order of the chain, each round would find its fact next to the last one's.
    let mut links = Vec::from_iter(chain.windows(2).map(|link| (link[0], link[1])));
    links.sort_unstable();
    for (here, there) in links {
        clause!(text, "next(n{here}, n{there})");
    }
}

/// `size` edges, ten for each node. Half of them join nodes that are near each other.
pub(super) fn triangles(text: &mut String, rng: &mut Rng, size: u32) {
    let nodes = size / 10 + 2;
    for _ in 0..size {
        let one = rng.u32(..nodes);
        let other = if chance(rng, 50) {
            (one + rng.u32(1..=30)) % nodes
        } else {
            rng.u32(..nodes)
        };
        if one != other {
            clause!(text, "edge(n{}, n{})", one.min(other), one.max(other));
        }
    }
}

/// `size` variables, in modules of 100. One operand in fifty is from any module.
pub(super) fn andersen_fields(text: &mut String, rng: &mut Rng, size: u32) {
    const MODULE: u32 = 100;
    const FIELDS: u32 = 8;
    for variable in 0..size {
        let near = |rng: &mut Rng| {
            if chance(rng, 2) {
                rng.u32(..size)
            } else {
                variable / MODULE * MODULE + rng.u32(..MODULE)
            }
        };
        if chance(rng, 30) {
            clause!(text, "new(v{variable}, o{variable})");
        }
        if chance(rng, 70) {
            clause!(text, "assign(v{variable}, v{})", near(rng));
        }
        if chance(rng, 25) {
            clause!(text, "load(v{variable}, v{}, f{})", near(rng), rng.u32(..FIELDS));
        }
        if chance(rng, 25) {
            clause!(text, "store(v{variable}, f{}, v{})", rng.u32(..FIELDS), near(rng));
        }
    }
}

/// `size` triples of data, under a schema of 1,000 classes and 200 properties.
pub(super) fn rdfs(text: &mut String, rng: &mut Rng, size: u32) {
    const CLASSES: u32 = 1000;
    const GENERAL_CLASSES: u32 = 150;
    const PROPERTIES: u32 = 200;
    const TOP_PROPERTIES: u32 = 40;
    for child in 1..CLASSES {
        clause!(text, "triple(c{child}, subclass, c{})", (child - 1) / 5);
    }
    for child in 0..PROPERTIES {
        if child >= TOP_PROPERTIES {
            clause!(text, "triple(p{child}, subproperty, p{})", rng.u32(..child / 2));
        }
        let end = pick(rng, &["domain", "range"]);
        clause!(text, "triple(p{child}, {end}, c{})", rng.u32(..GENERAL_CLASSES));
    }
    let entities = size / 5 + 1;
    for entity in 0..entities {
        clause!(text, "triple(e{entity}, type, c{})", rng.u32(..CLASSES));
        for _ in 0..4 {
            let [property, other] = [PROPERTIES, entities].map(|end| rng.u32(..end));
            clause!(text, "triple(e{entity}, p{property}, e{other})");
        }
    }
}

/// `size` facts in each of the first two relations, a hundred for each node between them, and 100 in the third.
pub(super) fn three_hops(text: &mut String, rng: &mut Rng, size: u32) {
    let mut any = |end| rng.u32(..end);
    let (outer, inner) = (size / 4 + 1, size / 100 + 1);
    for _ in 0..size {
        clause!(text, "first(w{}, x{})", any(outer), any(inner));
    }
    for _ in 0..size {
        clause!(text, "second(x{}, y{})", any(inner), any(outer));
    }
    for _ in 0..100 {
        clause!(text, "third(y{}, z{})", any(outer), any(outer));
    }
}

/// `size` facts of about 40 bytes, over a fifth as many constants.
pub(super) fn reading(text: &mut String, rng: &mut Rng, size: u32) {
    let names = size / 10 + 1;
    for _ in 0..size {
        let [user, object, kind] = [names, names, 10].map(|end| rng.u32(..end));
        clause!(text, "record(user{user}, object{object}, kind{kind})");
    }
}

/// The tuples of [`zanzibar`], which are kept so that its questions can be chosen by their answers.
#[derive(Default)]
struct Access {
    joined: Vec<[u32; 3]>,
    outer_group: BTreeMap<u32, u32>,
    folder: BTreeMap<u32, u32>,
    owner: BTreeMap<u32, u32>,
    /// An object, and a group that may view or edit it.
    grants: BTreeSet<(u32, u32)>,
}

impl Access {
    fn can_view(&self, user: u32, object: u32) -> bool {
        let joined = self.joined[user as usize];
        let groups = Vec::from_iter(joined.iter().flat_map(|&group| upwards(group, &self.outer_group)));
        upwards(object, &self.folder).any(|each| {
            let is_granted = groups.iter().any(|&group| self.grants.contains(&(each, group)));
            is_granted || self.owner.get(&each) == Some(&user)
        })
    }
}

/// A node and its ancestors.
fn upwards(node: u32, parents: &BTreeMap<u32, u32>) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(node), |each| parents.get(each).copied())
}

/// `size` tuples, and four questions whose answers are yes, no, yes and no.
pub(super) fn zanzibar(text: &mut String, rng: &mut Rng, size: u32) {
    const TOP_GROUPS: u32 = 10;
    const TOP_FOLDERS: u32 = 100;
    let [users, groups, folders, objects] = [size / 10, size / 100, size / 25, size / 5 * 2].map(|count| count.max(2));
    let mut access = Access::default();
    for user in 0..users {
        let joined = [groups; 3].map(|end| rng.u32(..end));
        for group in joined {
            clause!(text, "joined(u{user}, g{group})");
        }
        access.joined.push(joined);
    }
    for group in TOP_GROUPS..groups {
        let outer = rng.u32(..=group / 4);
        clause!(text, "subgroup(g{group}, g{outer})");
        access.outer_group.insert(group, outer);
    }
    for object in TOP_FOLDERS..objects {
        let folder = rng.u32(..folders.min(object / 4));
        clause!(text, "parent(d{object}, d{folder})");
        access.folder.insert(object, folder);
    }
    for object in (0..objects).step_by(2) {
        let user = rng.u32(..users);
        clause!(text, "owner(u{user}, d{object})");
        access.owner.insert(object, user);
    }
    for _ in 0..size / 100 * 9 {
        let among = *pick(rng, &[folders, objects]);
        let (object, group) = (rng.u32(..among), rng.u32(..groups));
        let right = pick(rng, &["editors", "viewers", "viewers"]);
        clause!(text, "{right}(g{group}, d{object})");
        access.grants.insert((object, group));
    }
    for holds in [true, false, true, false] {
        let mut pairs = std::iter::repeat_with(|| (rng.u32(..users), rng.u32(..objects)));
        let found = pairs.find(|&(user, object)| access.can_view(user, object) == holds);
        let (user, object) = found.expect("the pairs never end");
        clause!(text, "?- can_view(u{user}, d{object})");
    }
}
