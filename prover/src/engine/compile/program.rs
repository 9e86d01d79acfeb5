//! A rule set as clauses over numbered predicates, in strata.

use hornlocal_spec::{SymbolId, Term, TermId, Terms};
use rustc_hash::FxHashMap;

use super::bounded::Bounded;
use super::{Argument, Atom, Clause, Columns, Components, Order, Shape, Slots, Start, shapes, split};
use crate::model;

/// So many premises are tried as the driver of a join that runs once.
const DRIVERS_TRIED: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    /// A predicate of the rules or the problem.
    Stated(SymbolId),
    /// It stands for some premises of a rule, so its facts are a part of derivations.
    Piece,
    /// It steers the evaluation, and no derivation has it.
    Aid,
    /// An aid that holds the arguments with which a predicate is called.
    Calls,
    /// An aid that leads from the bound arguments of a call to those of its tail calls. Each step is an instance of a
    /// rule, and the set says which columns are bound.
    Route(Columns),
}

#[derive(Clone)]
pub(crate) struct Predicate {
    pub(crate) kind: Kind,
    pub(crate) arity: usize,
    pub(crate) shape: Shape,
    /// The clauses that have it as their head, but for ground facts and what the shape stands for.
    pub(crate) clauses: Vec<Clause>,
    /// Predicates that depend on each other have the same number here.
    pub(crate) stratum: usize,
}

impl Predicate {
    pub(crate) fn symbol(&self) -> Option<SymbolId> {
        match self.kind {
            Kind::Stated(symbol) => Some(symbol),
            Kind::Piece | Kind::Aid | Kind::Calls | Kind::Route(_) => None,
        }
    }

    /// Whether it has only the facts that are stated.
    pub(crate) fn is_given(&self) -> bool {
        self.clauses.is_empty() && matches!(self.shape, Shape::Plain)
    }
}

/// Rewritings only add predicates, so the stated ones keep their numbers.
#[derive(Clone, Default)]
pub(crate) struct Program {
    pub(crate) predicates: Vec<Predicate>,
    numbers: FxHashMap<SymbolId, usize>,
}

impl Program {
    /// The `rules` that are not ground facts, as they are written. The `store` extends theirs, and `others` are more
    /// predicates of it that need a number.
    pub(crate) fn new(rules: &[model::Clause], store: &Terms, others: impl Iterator<Item = SymbolId>) -> Self {
        let mut program = Self::default();
        for (number, rule) in rules.iter().enumerate() {
            let symbols = rule.atoms().filter_map(|atom| store.functor(atom));
            symbols.for_each(|symbol| program.declare(store, symbol));
            if !rule.premises.is_empty() || !store.is_ground(rule.head) {
                program.add_clause(Clause {
                    rule: number,
                    head: program.atom(store, rule.head),
                    premises: rule.premises.iter().map(|&each| program.atom(store, each)).collect(),
                });
            }
        }
        others.for_each(|symbol| program.declare(store, symbol));
        program
    }

    fn declare(&mut self, store: &Terms, symbol: SymbolId) {
        if !self.numbers.contains_key(&symbol) {
            let number = self.add_predicate(Kind::Stated(symbol), store.symbol(symbol).arity);
            self.numbers.insert(symbol, number);
        }
    }

    pub(crate) fn add_predicate(&mut self, kind: Kind, arity: usize) -> usize {
        self.predicates.push(Predicate {
            kind,
            arity,
            shape: Shape::Plain,
            clauses: Vec::new(),
            stratum: 0,
        });
        self.predicates.len() - 1
    }

    pub(crate) fn add_clause(&mut self, clause: Clause) {
        self.predicates[clause.head.predicate].clauses.push(clause);
    }

    pub(crate) fn number(&self, symbol: SymbolId) -> usize {
        self.numbers[&symbol]
    }

    /// The predicate of an atom of the rules or the problem.
    pub(crate) fn predicate_of(&self, store: &Terms, atom: TermId) -> usize {
        match store.get(atom) {
            Term::Apply(symbol, _) => self.number(symbol),
            Term::Variable(_) => unreachable!("the parser refuses a variable as an atom"),
        }
    }

    pub(crate) fn atom(&self, store: &Terms, atom: TermId) -> Atom {
        let arguments = store.arguments(atom).iter().copied().map(Argument::Term);
        Atom::new(self.predicate_of(store, atom), arguments.collect())
    }

    /// The predicate of an equivalence relation's labels.
    pub(crate) fn labels(&self, predicate: usize) -> Option<usize> {
        match &self.predicates[predicate].shape {
            Shape::Equivalence(laws) => Some(laws.labels),
            _ => None,
        }
    }

    fn premises(&self, predicate: usize) -> impl Iterator<Item = usize> {
        let clauses = self.predicates[predicate].clauses.iter();
        clauses
            .flat_map(|clause| &clause.premises)
            .map(|premise| premise.predicate)
    }

    /// Marks the `goals` and every predicate that they depend on.
    pub(crate) fn relevant_to(&self, goals: &[SymbolId]) -> Vec<bool> {
        let mut is_relevant = vec![false; self.predicates.len()];
        let mut pending = Vec::from_iter(goals.iter().map(|&goal| self.number(goal)));
        while let Some(predicate) = pending.pop() {
            if !std::mem::replace(&mut is_relevant[predicate], true) {
                pending.extend(self.premises(predicate));
            }
        }
        is_relevant
    }

    /// The program with only the clauses of the marked predicates.
    pub(crate) fn restricted(&self, is_kept: &[bool]) -> Self {
        let mut program = self.clone();
        let dropped = program
            .predicates
            .iter_mut()
            .zip(is_kept)
            .filter(|(_, is_kept)| !**is_kept);
        dropped.for_each(|(predicate, _)| predicate.clauses.clear());
        program
    }

    /// Replaces the clauses that have a special algorithm by their shapes.
    pub(crate) fn find_shapes(&mut self, store: &Terms) {
        for number in 0..self.predicates.len() {
            let labels = self.predicates.len();
            let predicate = &mut self.predicates[number];
            predicate.shape = shapes::extract(store, &mut predicate.clauses, labels);
            if self.labels(number).is_some() {
                self.add_predicate(Kind::Aid, 2);
            }
        }
    }

    /// Splits the chosen clauses as far as that lowers their exponents.
    pub(crate) fn split(&mut self, store: &Terms, is_chosen: impl Fn(&Clause) -> bool) {
        let is_given = Vec::from_iter((0..self.predicates.len()).map(|each| self.premises(each).next().is_none()));
        for predicate in 0..self.predicates.len() {
            for clause in std::mem::take(&mut self.predicates[predicate].clauses) {
                let pieces = match is_chosen(&clause) {
                    true => split::split(store, clause, self.predicates.len(), &is_given),
                    false => vec![clause],
                };
                for piece in pieces {
                    if piece.head.predicate != predicate {
                        self.add_predicate(Kind::Piece, piece.head.arguments.len());
                    }
                    self.add_clause(piece);
                }
            }
        }
    }

    /// Groups the predicates that depend on each other. Each group depends only on itself and on earlier ones.
    pub(crate) fn stratify(&mut self) -> Vec<Vec<usize>> {
        let count = self.predicates.len();
        let mut dependencies = Vec::from_iter((0..count).map(|each| Vec::from_iter(self.premises(each))));
        for (predicate, labels) in (0..count).filter_map(|each| Some((each, self.labels(each)?))) {
            dependencies[predicate].push(labels);
            dependencies[labels].push(predicate);
        }
        let mut dependents = vec![Vec::new(); dependencies.len()];
        for (predicate, dependencies) in dependencies.iter().enumerate() {
            dependencies.iter().for_each(|&each| dependents[each].push(predicate));
        }
        let components = Components::new(dependencies.len(), |predicate, is_forward| {
            let lists = if is_forward { &dependencies } else { &dependents };
            lists[predicate as usize].iter().map(|&each| each as u32)
        });
        let strata = components
            .iter()
            .map(|stratum| Vec::from_iter(stratum.iter().map(|&each| each as usize)));
        let strata = Vec::from_iter(strata);
        for (number, stratum) in strata.iter().enumerate() {
            stratum.iter().for_each(|&each| self.predicates[each].stratum = number);
        }
        strata
    }

    pub(crate) fn is_recursive(&self, clause: &Clause, premise: &Atom) -> bool {
        self.predicates[premise.predicate].stratum == self.predicates[clause.head.predicate].stratum
    }

    /// The best order for a join of `premises`, whatever the data.
    pub(crate) fn order(&self, slots: &Slots, premises: &[Atom], start: Start) -> Order {
        self.bounded(slots, premises, start).order
    }

    /// The same for a join that reads all the facts of a clause's premises.
    pub(crate) fn first_order(&self, clause: &Clause, slots: &Slots) -> Order {
        let first = self.joins(clause, slots).next();
        first.expect("every clause has a join").order
    }

    fn bounded(&self, slots: &Slots, premises: &[Atom], start: Start) -> Bounded {
        let is_derived = |premise: &Atom| {
            let is_plain = matches!(self.predicates[premise.predicate].shape, Shape::Plain);
            self.premises(premise.predicate).next().is_some() || !is_plain
        };
        Bounded::best(slots, &Vec::from_iter(premises.iter().map(is_derived)), start)
    }

    /// The joins that evaluate a clause: one for the new facts of each recursive premise, or else one that runs once.
    fn joins(&self, clause: &Clause, slots: &Slots) -> impl Iterator<Item = Bounded> {
        let order = |start| self.bounded(slots, &clause.premises, start);
        let premises = 0..clause.premises.len();
        let is_recursive = |&premise: &usize| self.is_recursive(clause, &clause.premises[premise]);
        let mut recursive = premises.clone().filter(is_recursive).peekable();
        let once = recursive.peek().is_none().then(|| {
            let driven = premises.take(DRIVERS_TRIED).map(Start::Premise).map(order);
            driven.min_by(Bounded::compare).unwrap_or_else(|| order(Start::Nothing))
        });
        recursive.map(Start::Premise).map(order).chain(once)
    }

    /// The k for which the split clauses take O(nᵏ) steps in all, in the orders that depend on the rules alone.
    pub(crate) fn exponent(mut self, store: &Terms) -> usize {
        self.split(store, |_| true);
        self.stratify();
        let clauses = self.predicates.iter().flat_map(|predicate| &predicate.clauses);
        let of_clause = |clause: &Clause| self.joins(clause, &clause.slots(store)).map(|join| join.exponent).max();
        clauses.filter_map(of_clause).fold(1, usize::max)
    }
}
