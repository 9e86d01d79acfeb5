//! The tables of docs/benchmarks.md, in Markdown.

use std::collections::BTreeMap;

use crate::measure::Measurement;

/// In the order in which they are printed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Table {
    Everyday,
    Further,
    Symbolic,
    Tuned,
    Growth,
    Bound,
    Certified,
}

impl Table {
    fn title(self) -> &'static str {
        match self {
            Self::Everyday => "Everyday Datalog",
            Self::Further => "Further shapes",
            Self::Symbolic => "Unification and JSON",
            Self::Tuned => "Closures over nested terms",
            Self::Growth => "Ten times the size",
            Self::Bound => "Growth against the bound",
            Self::Certified => "Certifying a no",
        }
    }

    fn header(self) -> &'static str {
        match self {
            Self::Everyday | Self::Further | Self::Symbolic => {
                "workload | peer | our time | peer's time | speed-up | our CPU | our memory | peer's memory | memory ÷ peer's"
            }
            Self::Tuned => "workload | engine | time | CPU | peak memory | time ÷ ours | CPU ÷ ours",
            Self::Growth => {
                "workload | our time | peer's time | our time × | peer's time × | our memory × | peer's memory ×"
            }
            Self::Bound => "workload | terms | time | CPU | peak memory | terms × | CPU × | memory × | bound ×",
            Self::Certified => {
                "workload | `query` | `query -o` | `query -o` ÷ `query` | `hornlocal-check` | certificate"
            }
        }
    }
}

/// How we did on one workload, against its fastest peer.
struct Lead {
    label: String,
    speed_up: f64,
    memory_ratio: f64,
}

#[derive(Default)]
pub(crate) struct Report {
    rows: BTreeMap<Table, Vec<String>>,
    leads: BTreeMap<Table, Vec<Lead>>,
    failures: Vec<String>,
}

impl Report {
    /// A row is also shown at once, since the whole benchmark takes minutes.
    pub(crate) fn row(&mut self, table: Table, cells: &[String]) {
        let row = format!("| {} |", cells.join(" | "));
        eprintln!("{row}");
        self.rows.entry(table).or_default().push(row);
    }

    /// Counts a workload in the summary. A peer that was stopped counts with the time that it was given.
    pub(crate) fn lead(&mut self, table: Table, label: &str, ours: &Measurement, peer: &Measurement) {
        self.leads.entry(table).or_default().push(Lead {
            label: label.into(),
            speed_up: peer.seconds / ours.seconds,
            memory_ratio: ours.megabytes / peer.megabytes,
        });
    }

    /// A row that sets one workload's two sizes side by side. Each pair is ours and the peer's.
    pub(crate) fn growth(&mut self, label: &str, small: [&Measurement; 2], large: [&Measurement; 2]) {
        let time = |side: usize| ratio(large[side], large[side].seconds / small[side].seconds);
        let memory = |side: usize| ratio(large[side], large[side].megabytes / small[side].megabytes);
        let [our_time, peers_time] = large.map(seconds);
        let cells = [
            label.into(),
            our_time,
            peers_time,
            time(0),
            time(1),
            memory(0),
            memory(1),
        ];
        self.row(Table::Growth, &cells);
    }

    pub(crate) fn fail(&mut self, workload: &str, error: &str) {
        eprintln!("FAILED {workload}: {error}");
        self.failures.push(format!("{workload}: {error}"));
    }

    pub(crate) fn has_failed(&self) -> bool {
        !self.failures.is_empty()
    }

    pub(crate) fn print(&self) {
        if !self.leads.is_empty() {
            let header = "table | rows | least speed-up | geometric mean | greatest speed-up | most memory ÷ peer's";
            let rows = self.leads.iter().map(|(&table, leads)| summary(table, leads));
            print_table("Summary", header, &Vec::from_iter(rows));
        }
        for (table, rows) in &self.rows {
            print_table(table.title(), table.header(), rows);
        }
        for failure in &self.failures {
            println!("\nFAILED, and missing from the tables: {failure}");
        }
    }
}

fn summary(table: Table, leads: &[Lead]) -> String {
    let extremes = |figure: fn(&Lead) -> f64| {
        let mut sorted = Vec::from_iter(leads);
        sorted.sort_by(|one, other| figure(one).total_cmp(&figure(other)));
        [sorted[0], sorted[sorted.len() - 1]].map(|lead| format!("{} ({})", digits(figure(lead)), lead.label))
    };
    let [least, greatest] = extremes(|lead| lead.speed_up);
    let [_, most_memory] = extremes(|lead| lead.memory_ratio);
    let logarithms: f64 = leads.iter().map(|lead| lead.speed_up.ln()).sum();
    let mean = digits((logarithms / leads.len() as f64).exp());
    let (title, rows) = (table.title(), leads.len());
    format!("| {title} | {rows} | {least} | {mean} | {greatest} | {most_memory} |")
}

fn print_table(title: &str, header: &str, rows: &[String]) {
    let rule = " --- |".repeat(header.split('|').count());
    println!("\n### {title}\n\n| {header} |\n|{rule}\n{}", rows.join("\n"));
}

/// About three significant digits.
pub(crate) fn digits(figure: f64) -> String {
    let decimals = match figure {
        100.0.. => 0,
        10.0.. => 1,
        1.0.. => 2,
        0.1.. => 3,
        _ => 4,
    };
    format!("{figure:.decimals$}")
}

/// A figure that grows with a run, and so is a lower bound if that was stopped.
pub(crate) fn ratio(run: &Measurement, figure: f64) -> String {
    let over = if run.has_ended() { "" } else { "over " };
    format!("{over}{}", digits(figure))
}

pub(crate) fn seconds(run: &Measurement) -> String {
    ratio(run, run.seconds) + " s"
}

pub(crate) fn processor(run: &Measurement) -> String {
    ratio(run, run.processor()) + " s"
}

pub(crate) fn megabytes(run: &Measurement) -> String {
    ratio(run, run.megabytes) + " MB"
}
