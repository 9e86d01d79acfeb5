//! The workloads on which hornlocal and one peer each start from the problem's text.

use hornlocal_tests::Generator;

use crate::measure::{Contender, Effort, Measurement, race};
use crate::peer::{build_ascent, is_installed};
use crate::report::{Report, Table, digits, megabytes, processor, ratio, seconds};
use crate::results::{answers, expect_same, json, our_output, z3_answers};
use crate::setup::{Files, PROBLEM, RULES, Setup};
use crate::smt;

const GROWTH: usize = 10;

/// What is computed, and by which peer.
#[derive(Clone, Copy, PartialEq)]
enum Task {
    /// The closure's counts, against Ascent.
    Count,
    /// The same, but Ascent only reads the facts.
    Read,
    /// The answers, against Ascent on rules that are rewritten for the questions.
    Ask,
    /// The answers, against z3.
    Unify,
    /// The answer, against hornlocal on the anchored grammar.
    Parse,
}

pub(crate) struct Duel {
    pub(crate) name: &'static str,
    pub(crate) table: Table,
    task: Task,
    /// Growth is measured from the first.
    sizes: &'static [usize],
}

const fn duel(name: &'static str, table: Table, task: Task, sizes: &'static [usize]) -> Duel {
    Duel {
        name,
        table,
        task,
        sizes,
    }
}

pub(crate) const DUELS: [Duel; 21] = {
    use Table::{Everyday, Further, Symbolic};
    use Task::{Ask, Count, Parse, Read, Unify};
    [
        duel("andersen-fields", Everyday, Count, &[80_000]),
        duel("rdfs", Everyday, Count, &[200_000]),
        duel("reading", Everyday, Read, &[780_000]),
        duel("rounds", Everyday, Count, &[500_000]),
        duel("rounds-laps", Everyday, Count, &[1_000_000]),
        duel("star", Everyday, Count, &[1_000_000]),
        duel("three-hops", Everyday, Count, &[600_000]),
        duel("three-hops-reordered", Everyday, Count, &[600_000]),
        duel("triangles", Everyday, Count, &[1_000_000]),
        duel("wide-join", Everyday, Count, &[120_000, 600_000]),
        duel("zanzibar", Everyday, Ask, &[300_000, 1_000_000]),
        duel("aliases", Further, Count, &[40_000]),
        duel("dependencies", Further, Count, &[100_000]),
        duel("four-cycles", Further, Count, &[100_000]),
        duel("list-order", Further, Count, &[200_000]),
        duel("ontology", Further, Count, &[100_000]),
        duel("same-generation", Further, Count, &[100_000]),
        duel("single-source", Further, Ask, &[1_000_000]),
        duel("snowflake", Further, Count, &[500_000]),
        duel("unification", Symbolic, Unify, &[16_000, 32_000]),
        duel("grammar-json", Symbolic, Parse, &[20_000]),
    ]
};

struct Outcome {
    label: String,
    peers_name: String,
    ours: Measurement,
    peer: Measurement,
}

impl Duel {
    pub(crate) fn run(&self, setup: &Setup, report: &mut Report) -> Result<(), String> {
        if self.task == Task::Unify && !is_installed("z3") {
            return Ok(());
        }
        let mut outcomes = Vec::new();
        for &size in self.sizes {
            let outcome = self.fight(setup, setup.scaled(size), Effort::USUAL)?;
            report.row(self.table, &outcome.cells());
            report.lead(self.table, &outcome.label, &outcome.ours, &outcome.peer);
            outcomes.push(outcome);
        }
        let small = &outcomes[0];
        if !setup.no_growth && self.table != Table::Further && small.peer.has_ended() {
            let large = self.fight(setup, setup.scaled(self.sizes[0]) * GROWTH, Effort::BRIEF)?;
            report.growth(&large.label, [&small.ours, &small.peer], [&large.ours, &large.peer]);
        }
        Ok(())
    }

    fn fight(&self, setup: &Setup, size: usize, effort: Effort) -> Result<Outcome, String> {
        let files = Files::generate(self.name, size);
        let ours = match self.task {
            Task::Count | Task::Read => setup.closure(),
            Task::Ask | Task::Unify | Task::Parse => setup.query("hornlocal", RULES),
        };
        let peer = self.peer(setup, &files);
        let peers_name = peer.name.clone();

        let mut runs = race(&[ours, peer], files.directory(), effort)?;
        let (peer, ours) = (runs.remove(1), runs.remove(0));
        let our_output = our_output(&ours)?;
        if let Some(peers_output) = &peer.output {
            self.compare(&peers_name, peers_output, our_output)?;
        }
        Ok(Outcome {
            label: format!("{} {size}", self.name),
            peers_name,
            ours,
            peer,
        })
    }

    fn peer(&self, setup: &Setup, files: &Files) -> Contender {
        match self.task {
            Task::Count | Task::Read | Task::Ask => {
                setup.peer("Ascent", &[&build_ascent("hornlocal-text-peer"), &self.name, &PROBLEM])
            }
            Task::Unify => {
                files.add("w.smt2", &smt::unification(&files.problem));
                setup.peer("z3", &[&"z3", &"w.smt2"])
            }
            Task::Parse => {
                files.add("anchored.rules", &Generator::named("grammar-json-anchored").rules());
                setup.query("anchored grammar", "anchored.rules")
            }
        }
    }

    fn compare(&self, peer: &str, theirs: &str, ours: &str) -> Result<(), String> {
        let what_was_read = |output| {
            let result = json(output);
            [result["terms"].clone(), result["counts"]["record/3"].clone()]
        };
        match self.task {
            Task::Count => expect_same(peer, json(theirs), json(ours)),
            Task::Read => expect_same(peer, what_was_read(theirs), what_was_read(ours)),
            Task::Ask => expect_same(peer, theirs.trim(), &answers(ours)),
            Task::Unify => expect_same(peer, z3_answers(theirs), answers(ours)),
            Task::Parse => expect_same(peer, answers(theirs), answers(ours)),
        }
    }
}

impl Outcome {
    fn cells(&self) -> [String; 9] {
        let (ours, peer) = (&self.ours, &self.peer);
        [
            self.label.clone(),
            self.peers_name.clone(),
            seconds(ours),
            seconds(peer),
            ratio(peer, peer.seconds / ours.seconds),
            processor(ours),
            megabytes(ours),
            megabytes(peer),
            digits(ours.megabytes / peer.megabytes),
        ]
    }
}
