//! What a certificate adds to the cost of a no.

use std::fs;

use crate::measure::{Effort, race};
use crate::numbered::galen_files;
use crate::report::{Report, Table, digits, ratio, seconds};
use crate::results::{answers, expect_same, our_output};
use crate::setup::{Files, PROBLEM, RULES, Setup};

const CERTIFICATE: &str = "answers.cert";

pub(crate) struct Certified {
    pub(crate) name: &'static str,
    sizes: &'static [usize],
    answers: &'static str,
}

pub(crate) const CERTIFIED: [Certified; 4] = [
    Certified {
        name: "equal-constants",
        sizes: &[600, 6000],
        answers: "no",
    },
    Certified {
        name: "lattice-cycle",
        sizes: &[600, 6000],
        answers: "no",
    },
    Certified {
        name: "zanzibar",
        sizes: &[300_000],
        answers: "yes,no,yes,no",
    },
    Certified {
        name: "galen",
        sizes: &[1],
        answers: "no",
    },
];

impl Certified {
    pub(crate) fn run(&self, setup: &Setup, report: &mut Report) -> Result<(), String> {
        let sizes = if setup.no_growth { &self.sizes[..1] } else { self.sizes };
        for &size in sizes {
            if self.name != "galen" {
                let size = setup.scaled(size);
                self.time(size, &Files::generate(self.name, size), setup, report)?;
            } else if let Some(files) = galen_files(size) {
                files.add(PROBLEM, &format!("{}?- sub(top, 'Trigonitis').\n", files.problem));
                self.time(size, &files, setup, report)?;
            }
        }
        Ok(())
    }

    fn time(&self, size: usize, files: &Files, setup: &Setup, report: &mut Report) -> Result<(), String> {
        let mut certifying = setup.query("query -o", RULES);
        certifying.command.extend(["-o", CERTIFICATE].map(String::from));
        let checking = format!("hornlocal-check {RULES} --problem {PROBLEM} --cert {CERTIFICATE}");
        let contenders = [
            setup.query("query", RULES),
            certifying,
            setup.ours("hornlocal-check", &checking),
        ];
        let runs = race(&contenders, files.directory(), Effort::USUAL)?;
        let [plain, certified, checked] = [0, 1, 2].map(|index| &runs[index]);
        for run in [plain, certified] {
            expect_same("the generator", self.answers, &answers(our_output(run)?))?;
        }
        let bytes = fs::metadata(files.directory().join(CERTIFICATE)).unwrap().len();
        let cells = [
            format!("{} {size}", self.name),
            seconds(plain),
            seconds(certified),
            ratio(certified, certified.seconds / plain.seconds),
            seconds(checked),
            format!("{} kB", digits(bytes as f64 / 1e3)),
        ];
        report.row(Table::Certified, &cells);
        Ok(())
    }
}
