//! The further rules of `tests/workloads`, with their premises ordered for speed.

use ascent::ascent;

ascent! {
    pub struct SameGeneration;
    relation parent(u32, u32);
    relation same(u32, u32);

    same(x, y) <-- parent(x, p), parent(y, p);
    same(x, y) <-- same(a, b), parent(x, a), parent(y, b);
}

ascent! {
    pub struct Dependencies;
    relation depends(u32, u32);
    relation needs(u32, u32);

    needs(x, y) <-- depends(x, y);
    needs(x, z) <-- needs(y, z), depends(x, y);
}

// Rewritten to derive only what the question needs.
ascent! {
    pub struct SingleSource;
    relation edge(u32, u32);
    relation asked(u32, u32);
    relation reached(u32);

    reached(y) <-- asked(x, _), edge(x, y);
    reached(z) <-- reached(y), edge(y, z);
}

// The rule with three recursive premises is split, so that each one's new facts can start a join.
ascent! {
    pub struct Aliases;
    relation assign(u32, u32);
    relation dereference(u32, u32);
    relation value_flow(u32, u32);
    relation memory_alias(u32, u32);
    relation value_alias(u32, u32);
    relation aliased_flow(u32, u32);

    value_flow(x, y) <-- assign(x, y);
    value_flow(x, x), value_flow(y, y), memory_alias(x, x), memory_alias(y, y) <-- assign(x, y);
    value_flow(x, y) <-- memory_alias(z, y), assign(x, z);
    value_flow(x, y) <-- value_flow(x, z), value_flow(z, y);
    memory_alias(x, w) <-- value_alias(y, z), dereference(y, x), dereference(z, w);
    value_alias(x, y) <-- value_flow(z, x), value_flow(z, y);
    aliased_flow(z, y) <-- memory_alias(z, w), value_flow(w, y);
    value_alias(x, y) <-- value_flow(z, x), aliased_flow(z, y);
}

ascent! {
    pub struct FourCycles;
    relation edge(u32, u32);
    relation cycle(u32, u32, u32, u32);

    cycle(a, b, c, d) <-- edge(a, b), edge(b, c), edge(c, d), edge(d, a);
}

/// The constants of `Snowflake`, in the order of their numbers.
pub const SNOWFLAKE_WORDS: [&str; 4] = ["card", "holiday", "north", "garden"];

mod word {
    pub const CARD: u32 = 0;
    pub const HOLIDAY: u32 = 1;
    pub const NORTH: u32 = 2;
    pub const GARDEN: u32 = 3;
}

// The sales are scanned once, and the most selective dimension is tried first.
ascent! {
    pub struct Snowflake;
    relation sale(u32, u32, u32, u32, u32, u32, u32, u32);
    relation day(u32, u32, u32, u32, u32, u32);
    relation store(u32, u32, u32, u32, u32, u32);
    relation city(u32, u32, u32);
    relation product(u32, u32, u32, u32, u32, u32, u32);
    relation category(u32, u32);
    relation customer(u32, u32, u32, u32, u32, u32);
    relation bought(u32, u32, u32, u32, u32);

    bought(c, segment, brand, town, month) <--
        sale(_, d, s, p, c, _, _, word::CARD), day(d, month, _, _, word::HOLIDAY, _),
        store(s, town, _, _, _, _), city(town, word::NORTH, _),
        product(p, brand, kind, _, _, _, _), category(kind, word::GARDEN),
        customer(c, segment, _, _, _, _);
}

ascent! {
    pub struct Ontology;
    relation full_professor(u32); relation associate_professor(u32); relation assistant_professor(u32);
    relation professor(u32); relation lecturer(u32); relation faculty(u32); relation employee(u32);
    relation undergraduate(u32); relation graduate(u32); relation student(u32); relation person(u32);
    relation seminar(u32); relation course(u32); relation article(u32); relation book(u32);
    relation publication(u32); relation work(u32);
    relation university(u32); relation department(u32); relation group(u32); relation organisation(u32);
    relation chair(u32); relation assistant(u32); relation researcher(u32); relation advanced(u32);
    relation mentored(u32); relation published_with_advisor(u32); relation homegrown(u32);
    relation head_of(u32, u32); relation works_for(u32, u32); relation enrolled(u32, u32);
    relation member_of(u32, u32); relation member(u32, u32); relation part_of(u32, u32);
    relation bachelor_from(u32, u32); relation doctor_from(u32, u32); relation degree_from(u32, u32);
    relation alumnus(u32, u32); relation teaches(u32, u32); relation takes(u32, u32); relation assists(u32, u32);
    relation advisor(u32, u32); relation author(u32, u32); relation taught_by(u32, u32); relation coauthor(u32, u32);

    professor(x) <-- full_professor(x);
    professor(x) <-- associate_professor(x);
    professor(x) <-- assistant_professor(x);
    faculty(x) <-- professor(x);
    faculty(x) <-- lecturer(x);
    employee(x) <-- faculty(x);
    person(x) <-- employee(x);
    student(x) <-- undergraduate(x);
    student(x) <-- graduate(x);
    person(x) <-- student(x);
    course(x) <-- seminar(x);
    work(x) <-- course(x);
    publication(x) <-- article(x);
    publication(x) <-- book(x);
    work(x) <-- publication(x);
    organisation(x) <-- university(x);
    organisation(x) <-- department(x);
    organisation(x) <-- group(x);

    works_for(x, y) <-- head_of(x, y);
    member_of(x, y) <-- works_for(x, y);
    member_of(x, y) <-- enrolled(x, y);
    member(y, x) <-- member_of(x, y);
    member_of(x, y) <-- member(y, x);
    degree_from(x, y) <-- bachelor_from(x, y);
    degree_from(x, y) <-- doctor_from(x, y);
    alumnus(y, x) <-- degree_from(x, y);
    part_of(x, z) <-- part_of(x, y), part_of(y, z);
    member_of(x, z) <-- member_of(x, y), part_of(y, z);

    person(x), organisation(y) <-- member_of(x, y);
    faculty(x), course(y) <-- teaches(x, y);
    person(x), professor(y) <-- advisor(x, y);
    publication(x), person(y) <-- author(x, y);
    university(y) <-- degree_from(_, y);

    student(x) <-- person(x), takes(x, c), course(c);
    employee(x) <-- person(x), works_for(x, o), organisation(o);
    chair(x) <-- head_of(x, d), department(d), person(x);
    assistant(x) <-- assists(x, c), course(c), graduate(x);
    researcher(x) <-- author(p, x), article(p);
    advanced(x) <-- undergraduate(x), takes(x, c), seminar(c);
    taught_by(x, t) <-- takes(x, c), teaches(t, c);
    mentored(x) <-- advisor(x, t), taught_by(x, t);
    coauthor(x, y) <-- author(p, x), author(p, y);
    published_with_advisor(x) <-- advisor(x, t), coauthor(x, t);
    homegrown(x) <-- doctor_from(x, u), member_of(x, u), faculty(x);
}

ascent! {
    pub struct ListOrder;
    relation first_child(u32, u32, u32, u32);
    relation last_child(u32, u32, u32, u32);
    relation next_sibling(u32, u32, u32, u32);
    relation leaf(u32, u32);
    relation deleted(u32, u32);
    relation letter(u32, u32, u32);
    relation after_subtree(u32, u32, u32, u32);
    relation next(u32, u32, u32, u32);
    relation skips_to(u32, u32, u32, u32);
    relation text(u32, u32, u32, u32, u32);

    after_subtree(c, s, c2, s2) <-- next_sibling(c, s, c2, s2);
    after_subtree(c, s, c2, s2) <-- after_subtree(pc, ps, c2, s2), last_child(pc, ps, c, s);
    next(c, s, c2, s2) <-- first_child(c, s, c2, s2);
    next(c, s, c2, s2) <-- leaf(c, s), after_subtree(c, s, c2, s2);
    skips_to(c, s, c2, s2) <-- letter(c, s, _), next(c, s, c2, s2);
    skips_to(c, s, c3, s3) <-- skips_to(c, s, c2, s2), deleted(c2, s2), next(c2, s2, c3, s3);
    text(c, s, c2, s2, l) <-- skips_to(c, s, c2, s2), letter(c2, s2, l);
}
