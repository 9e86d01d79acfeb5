//! Runs joins backwards: from a fact to an instance of a rule that gave it, with premises from earlier rounds.

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use super::join::{Inputs, Machine};
use super::model::Model;
use super::steps::{Lowering, Plan};
use crate::budget::Exhausted;
use crate::engine::compile::{Atom, Kind, Slots, Start};
use crate::engine::plan::{Estimates, Purpose, cheapest};
use crate::engine::store::Values;

/// A search is planned as if it ran at least so often, and again when it has run so many times as often as that.
const FEWEST_RUNS: u64 = 16;
const GROWTH: u64 = 16;
/// The work of looking up the round of a premise.
const WORK_PER_PREMISE: usize = 8;

/// A predicate and its arguments.
pub(super) type Fact = (usize, Values);

pub(super) struct Instance {
    pub(super) rule: usize,
    /// The values of the rule's variables.
    pub(super) values: Values,
    /// The premise that is a fact of a route, if one is.
    pub(super) route: Option<Fact>,
}

struct Search {
    slots: Slots,
    plan: Option<Plan>,
    runs: u64,
    next_planning: u64,
}

pub(super) struct Searcher {
    machine: Machine,
    /// For a predicate, and the place of a clause in its trace.
    searches: FxHashMap<(usize, usize), Search>,
}

impl Model<'_> {
    /// A plan that finds the instances of some `premises` once the head's slots are given, and is to run so many `times`.
    pub(super) fn plan_search(&mut self, slots: &Slots, premises: &[Atom], times: u64) -> Result<Plan, Exhausted> {
        let order = if self.plans_from_data && !slots.is_large(self.universe.store) {
            let estimates = Estimates::new(slots, premises, &mut self.statistics, (&self.universe, &self.database));
            cheapest(&estimates, Purpose::Search(times as f64)).order
        } else {
            self.program.order(slots, premises, Start::Head)
        };
        let plan = Lowering::new(&self.universe, &mut self.database, slots, premises).search(&order);
        plan.indexes.iter().for_each(|&index| self.database.require(index));
        self.database.prepare(&mut self.meter)?;
        self.meter.tick(slots.len() * order.moves.len() + plan.steps.len())?;
        Ok(plan)
    }
}

impl Searcher {
    pub(super) fn new(model: &Model<'_>) -> Self {
        Self {
            machine: Machine::new(&model.database.space),
            searches: FxHashMap::default(),
        }
    }

    /// The instance that gave a `fact` in this `round`, if a join gave it. The pieces of a split rule are put together.
    pub(super) fn instance(
        &mut self,
        model: &mut Model<'_>,
        fact: &Fact,
        round: Option<u32>,
    ) -> Result<Option<Instance>, Exhausted> {
        let (mut rule, mut values, mut route) = (0, Values::new(), None);
        let mut pieces = vec![(fact.clone(), round)];
        while let Some((piece, round)) = pieces.pop() {
            let Some((place, registers)) = self.search(model, &piece, round)? else {
                return Ok(None);
            };
            let (clause, slots) = (
                &model.traces[piece.0].clauses[place].0,
                &self.searches[&(piece.0, place)].slots,
            );
            rule = clause.rule;
            values.resize(model.clauses[rule].variables(), 0);
            for (variable, slot) in slots.variables(model.universe.store) {
                values[variable] = registers[slot];
            }
            let premises = clause.premises.iter().zip(&slots.premises).map(|(premise, columns)| {
                let arguments = columns.iter().take(premise.arguments.len());
                (premise.predicate, arguments.map(|&slot| registers[slot]).collect())
            });
            for premise in Vec::<Fact>::from_iter(premises) {
                match model.program.predicates[premise.0].kind {
                    Kind::Piece => {
                        let round = model.traces[premise.0].history.round(&premise.1);
                        pieces.push((premise, round));
                    }
                    Kind::Route(_) => route = Some(premise),
                    Kind::Stated(_) | Kind::Aid | Kind::Calls => {}
                }
            }
        }
        Ok(Some(Instance { rule, values, route }))
    }

    /// The place of a clause that gives a `fact` from facts before its `round`, and the registers of that instance.
    fn search(
        &mut self,
        model: &mut Model<'_>,
        fact: &Fact,
        round: Option<u32>,
    ) -> Result<Option<(usize, Vec<u32>)>, Exhausted> {
        let mut places = Vec::from_iter(0..model.traces[fact.0].clauses.len());
        places.retain(|&place| round.is_none_or(|round| round < model.traces[fact.0].clauses[place].1));
        // Of two rules that would do, the one that is written first is taken.
        places.sort_by_key(|&place| model.traces[fact.0].clauses[place].0.rule);
        for place in places {
            let clause = &model.traces[fact.0].clauses[place].0;
            let is_recursive = Vec::from_iter(
                clause
                    .premises
                    .iter()
                    .map(|premise| model.program.is_recursive(clause, premise).then_some(premise.predicate)),
            );
            let search = self.searches.entry((fact.0, place)).or_insert_with(|| Search {
                slots: clause.slots(model.universe.store),
                plan: None,
                runs: 0,
                next_planning: 0,
            });
            search.runs += 1;
            if search.runs > search.next_planning {
                search.next_planning = FEWEST_RUNS.max(search.runs * GROWTH);
                search.plan = Some(model.plan_search(&search.slots, &clause.premises.clone(), search.next_planning)?);
            }
            let (slots, Some(plan)) = (&search.slots, &search.plan) else {
                continue;
            };
            let inputs = Inputs::new(&model.universe, &model.database);
            let mut solution = None;
            self.machine.load(plan);
            self.machine.run(plan, &inputs, &fact.1, |registers| {
                let is_earlier = is_recursive.iter().zip(&slots.premises).all(|(predicate, columns)| {
                    let arguments = Values::from_iter(columns.iter().map(|&slot| registers[slot]));
                    let arrival = predicate.and_then(|predicate| model.traces[predicate].history.round(&arguments));
                    arrival.is_none() || arrival < round
                });
                if !is_earlier {
                    return ControlFlow::Continue(WORK_PER_PREMISE * slots.premises.len());
                }
                solution = Some((place, registers[..slots.len()].to_vec()));
                ControlFlow::Break(())
            })?;
            if solution.is_some() {
                return Ok(solution);
            }
        }
        Ok(None)
    }
}
