//! Rebuilds the derivation of a fact from the finished database.
//!
//! A fact that a join gave is explained by running the join backwards, to premises from earlier rounds. One that a
//! special algorithm gave is explained by a path through the edges or links that the algorithm kept.

use hornlocal_spec::{SymbolId, Term, TermId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::instances::{Fact, Instance, Searcher};
use super::model::Model;
use super::paths::{Forest, Roads};
use crate::budget::Exhausted;
use crate::engine::compile::{Kind, Shape};
use crate::engine::store::Values;

/// A step of a derivation.
#[derive(Clone, Debug)]
pub(crate) struct Inference {
    pub(crate) predicate: SymbolId,
    pub(crate) arguments: Vec<TermId>,
    /// The number of the rule, or `None` for a fact of the problem.
    pub(crate) rule: Option<usize>,
    /// The values of the rule's variables.
    pub(crate) values: Vec<TermId>,
    /// The earlier steps that give the rule's premises.
    pub(crate) premises: Vec<usize>,
}

enum Task {
    Explain(Fact),
    /// Its premises are explained, so this instance of a rule can follow them.
    Conclude {
        fact: Fact,
        rule: Option<usize>,
        values: Values,
        premises: Vec<Fact>,
    },
}

pub(crate) struct Explainer<'m, 'a> {
    model: &'m mut Model<'a>,
    searcher: Searcher,
    /// The problem's facts of each predicate that has been looked at.
    given: FxHashMap<usize, FxHashSet<Values>>,
    /// For each rule, the patterns in its premises, with arguments before their terms.
    patterns: FxHashMap<usize, Vec<TermId>>,
    roads: FxHashMap<usize, Roads>,
    forests: FxHashMap<usize, Forest>,
    tasks: Vec<Task>,
    done: FxHashMap<Fact, usize>,
    steps: Vec<Inference>,
}

impl<'m, 'a> Explainer<'m, 'a> {
    /// The model must have been recorded.
    pub(crate) fn new(model: &'m mut Model<'a>) -> Self {
        let (given, patterns, roads, forests, tasks, done, steps) = Default::default();
        Self {
            searcher: Searcher::new(model),
            model,
            given,
            patterns,
            roads,
            forests,
            tasks,
            done,
            steps,
        }
    }

    /// Every step so far. Premises come before their conclusions.
    pub(crate) fn finish(self) -> Vec<Inference> {
        self.steps
    }

    /// Explains a derived instance of an atom, and returns the step that concludes it.
    pub(crate) fn explain(&mut self, question: TermId, values: &[TermId]) -> Result<usize, Exhausted> {
        let values = Values::from_iter(values.iter().map(|&value| self.model.universe.number(value)));
        let goal = instantiate(self.model, &[question], &patterns(self.model, &[question]), &values).remove(0);
        self.tasks.push(Task::Explain(goal.clone()));
        while let Some(task) = self.tasks.pop() {
            self.model.meter.tick(32)?;
            match task {
                Task::Explain(fact) | Task::Conclude { fact, .. } if self.done.contains_key(&fact) => {}
                Task::Explain(fact) => self.expand(fact)?,
                Task::Conclude {
                    fact,
                    rule,
                    values,
                    premises,
                } => {
                    let ids = |numbers: &[u32]| {
                        numbers
                            .iter()
                            .map(|&each| self.model.universe.ids[each as usize])
                            .collect()
                    };
                    let premises = premises.iter().map(|premise| self.done[premise]).collect();
                    let (predicate, arguments) = (self.symbol(&fact), ids(&fact.1));
                    self.steps.push(Inference {
                        predicate,
                        arguments,
                        rule,
                        values: ids(&values),
                        premises,
                    });
                    self.done.insert(fact, self.steps.len() - 1);
                    self.model.database.space.charge(256);
                }
            }
        }
        Ok(self.done[&goal])
    }

    fn symbol(&self, fact: &Fact) -> SymbolId {
        self.model.program.predicates[fact.0]
            .symbol()
            .expect("the pieces of a split rule are explained together")
    }

    /// Schedules an instance of a rule, after its premises.
    fn conclude(&mut self, fact: Fact, rule: usize, values: Values) {
        let atoms = &self.model.clauses[rule].premises;
        let patterns = self.patterns.entry(rule).or_insert_with(|| patterns(self.model, atoms));
        let premises = instantiate(self.model, atoms, patterns, &values);
        self.tasks.push(Task::Conclude {
            fact,
            rule: Some(rule),
            values,
            premises: premises.clone(),
        });
        self.tasks.extend(premises.into_iter().rev().map(Task::Explain));
    }

    fn expand(&mut self, fact: Fact) -> Result<(), Exhausted> {
        if self.cite(&fact) {
            return Ok(());
        }
        match &self.model.program.predicates[fact.0].shape {
            Shape::Plain | Shape::Choice => self.expect_join(fact),
            &Shape::Transitive(rule) => {
                let Model {
                    traces,
                    database,
                    meter,
                    ..
                } = &mut *self.model;
                // What has no round in a recursive stratum follows from the stated facts alone.
                let round = match traces[fact.0].history.round(&fact.1) {
                    None => traces[fact.0].first_timed_round.map_or(u32::MAX, |first| first - 1),
                    Some(round) => round,
                };
                let roads = self
                    .roads
                    .entry(fact.0)
                    .or_insert_with(|| Roads::new(std::mem::take(&mut traces[fact.0].edges)));
                let leads_there = |node| database.contains(fact.0, &[node, fact.1[1]]);
                match &roads.path([fact.1[0], fact.1[1]], round, leads_there, meter)?[..] {
                    [_, _] => return self.expect_join(fact),
                    path => self.chain(fact.0, rule, path),
                }
                Ok(())
            }
            Shape::Equivalence(laws) => {
                let (reflexivity, symmetry, transitivity) = (laws.reflexivity, laws.symmetry, laws.transitivity);
                let (links, terms) = (&self.model.traces[fact.0].links, self.model.universe.ids.len());
                let forest = self.forests.entry(fact.0).or_insert_with(|| Forest::new(links, terms));
                let path = forest.path(fact.1[0], fact.1[1]);
                match path[..] {
                    [term] => self.conclude(fact, reflexivity, Values::from_slice(&[term])),
                    [left, right] => {
                        let link = links[forest.link(left, right)];
                        // The first labels come from the stated links, so no join may explain those.
                        let is_stated = self.model.traces[fact.0].stated_round == Some(link.round);
                        match link.rule {
                            Some(rule) => self.congruence(fact, rule as usize),
                            // A link does not say which way round it was found.
                            None if !is_stated && self.join(&fact, Some(link.round))? => {}
                            None => self.conclude(fact, symmetry, Values::from_slice(&[left, right])),
                        }
                    }
                    _ => self.chain(fact.0, transitivity, &path),
                }
                Ok(())
            }
        }
    }

    /// Schedules a fact that the problem or the rules state.
    fn cite(&mut self, fact: &Fact) -> bool {
        let atom = self.model.universe.find(self.symbol(fact), fact.1.iter().copied());
        let rule = atom.and_then(|atom| self.model.stated.get(&atom).copied());
        let is_stated = rule.is_some() || self.is_given(fact);
        if is_stated {
            self.tasks.push(Task::Conclude {
                fact: fact.clone(),
                rule,
                values: Values::new(),
                premises: Vec::new(),
            });
        }
        is_stated
    }

    fn is_given(&mut self, fact: &Fact) -> bool {
        let (symbol, model) = (self.symbol(fact), &*self.model);
        if model.rules.predicates[fact.0].is_given() {
            return true;
        }
        let given = self.given.entry(fact.0).or_insert_with(|| {
            let (arity, tables) = (
                fact.1.len(),
                model.given.tables.iter().filter(|rows| rows.predicate == symbol),
            );
            let facts = tables.flat_map(|rows| (0..rows.count).map(move |it| &rows.arguments[it * arity..][..arity]));
            facts
                .map(|terms| terms.iter().map(|&term| model.universe.number(term)).collect())
                .collect()
        });
        given.contains(&fact.1)
    }

    /// Schedules the steps of transitivity along a path, from its start. The rule's head has its variables 0 and 1.
    fn chain(&mut self, predicate: usize, rule: usize, path: &[u32]) {
        let pair = |from, to| (predicate, Values::from_slice(&[from, to]));
        let is_swapped = {
            let (store, rule) = (self.model.universe.store, &self.model.clauses[rule]);
            store.arguments(rule.premises[0])[0] != store.arguments(rule.head)[0]
        };
        for hop in path[1..].windows(2).rev() {
            let mut premises = vec![pair(path[0], hop[0]), pair(hop[0], hop[1])];
            premises.rotate_left(is_swapped.into());
            let values = Values::from_slice(&[path[0], hop[1], hop[0]]);
            self.tasks.push(Task::Conclude {
                fact: pair(path[0], hop[1]),
                rule: Some(rule),
                values,
                premises,
            });
            self.tasks.push(Task::Explain(pair(hop[0], hop[1])));
        }
        self.tasks.push(Task::Explain(pair(path[0], path[1])));
    }

    fn congruence(&mut self, fact: Fact, number: usize) {
        let (universe, rule) = (&self.model.universe, &self.model.clauses[number]);
        let mut values = Values::from_elem(0, rule.variables());
        for (&pattern, &term) in universe.store.arguments(rule.head).iter().zip(&fact.1) {
            let variables = universe.store.arguments(pattern);
            for (&variable, &value) in variables.iter().zip(universe.arguments(term, variables.len())) {
                if let Term::Variable(variable) = universe.store.get(variable) {
                    values[variable as usize] = value;
                }
            }
        }
        self.conclude(fact, number, values);
    }

    fn expect_join(&mut self, fact: Fact) -> Result<(), Exhausted> {
        let round = self.model.traces[fact.0].history.round(&fact.1);
        assert!(
            self.join(&fact, round)?,
            "a derived fact has premises from earlier rounds"
        );
        Ok(())
    }

    /// Schedules the rule instance that gave `fact` in this `round`, if a join gave it.
    fn join(&mut self, fact: &Fact, round: Option<u32>) -> Result<bool, Exhausted> {
        match self.searcher.instance(self.model, fact, round)? {
            None => return Ok(false),
            Some(Instance { route: Some(route), .. }) => self.unwind(fact, route)?,
            Some(Instance { rule, values, .. }) => self.conclude(fact.clone(), rule, values),
        }
        Ok(true)
    }

    /// Schedules the tail calls that a `fact` has jumped over. Each step of the `route` is an instance of a rule, but for
    /// the free arguments, which are the fact's.
    fn unwind(&mut self, fact: &Fact, mut route: Fact) -> Result<(), Exhausted> {
        let Kind::Route(bound) = self.model.program.predicates[route.0].kind else {
            unreachable!("only the facts of a route are returned as one")
        };
        let (store, mut steps) = (self.model.universe.store, Vec::new());
        while route.1[..bound.len()] != route.1[bound.len()..] {
            let round = self.model.traces[route.0].history.round(&route.1);
            let instance = self.searcher.instance(self.model, &route, round)?;
            let Some(Instance {
                rule,
                mut values,
                route: Some(earlier),
            }) = instance
            else {
                unreachable!("a route that has left its start extends an earlier one")
            };
            let (head, mut ends) = (self.model.clauses[rule].head, earlier.1[bound.len()..].iter());
            let mut arguments = fact.1.clone();
            for (column, argument) in arguments.iter_mut().enumerate() {
                if bound.has(column) {
                    *argument = *ends.next().expect("a route ends with the bound arguments");
                } else if let Term::Variable(variable) = store.get(store.arguments(head)[column]) {
                    values[variable as usize] = *argument;
                }
            }
            steps.push(((fact.0, arguments), rule, values));
            route = earlier;
        }
        for (fact, rule, values) in steps.into_iter().rev() {
            self.conclude(fact, rule, values);
        }
        Ok(())
    }
}

/// The terms in `atoms` that are neither ground nor variables, with arguments before their terms.
fn patterns(model: &Model<'_>, atoms: &[TermId]) -> Vec<TermId> {
    let store = model.universe.store;
    let arguments = atoms
        .iter()
        .flat_map(|&atom| store.arguments(atom))
        .filter(|&&term| !store.is_ground(term));
    let mut patterns = store.subterms(arguments.copied());
    patterns.retain(|&term| !store.is_ground(term) && store.functor(term).is_some());
    patterns
}

/// `atoms` with `values` for their variables. Each of their `patterns` must then be one of the problem's terms.
fn instantiate(model: &Model<'_>, atoms: &[TermId], patterns: &[TermId], values: &[u32]) -> Vec<Fact> {
    let (universe, store) = (&model.universe, model.universe.store);
    let value = |term: &TermId, built: &[u32]| match (store.get(*term), patterns.binary_search(term)) {
        (Term::Variable(variable), _) => values[variable as usize],
        (_, Ok(position)) => built[position],
        (_, Err(_)) => universe.number(*term),
    };
    let mut built = Vec::new();
    for &pattern in patterns {
        let arguments = store.arguments(pattern).iter().map(|argument| value(argument, &built));
        let term = store
            .functor(pattern)
            .and_then(|symbol| universe.construct(symbol, arguments));
        built.push(term.expect("the instance was found over the problem's terms"));
    }
    let arguments = |atom| {
        store
            .arguments(atom)
            .iter()
            .map(|argument| value(argument, &built))
            .collect()
    };
    atoms
        .iter()
        .map(|&atom| (model.rules.predicate_of(store, atom), arguments(atom)))
        .collect()
}
