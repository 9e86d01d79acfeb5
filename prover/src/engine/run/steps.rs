//! A join order as steps over registers and indexes. Register `i` is slot `i`; later ones hold the insides of patterns.

use hornlocal_spec::{SymbolId, Term, TermId};

use crate::engine::compile::{Atom, Driver, Move, Order, Origin, Slots};
use crate::engine::store::{Database, IndexId, Layout, Universe};

pub(super) type Register = usize;

/// What happens to a value that a step finds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    Bind(Register),
    Compare(Register),
}

/// A row.
pub(super) enum Source {
    Driver,
    Everything,
    Index(IndexId, Vec<Register>),
}

/// A row that must have the argument at some `position` of a term.
pub(super) struct Sieve {
    pub(super) function: u32,
    pub(super) arity: usize,
    pub(super) position: usize,
    pub(super) source: Source,
}

pub(super) enum Step {
    Destructure {
        term: Register,
        function: u32,
        arguments: Vec<Target>,
    },
    Construct {
        term: Register,
        function: u32,
        arguments: Vec<Register>,
    },
    Test {
        value: Register,
        source: Source,
    },
    /// Tests that some rows have a common member.
    Witness(Vec<Source>),
    /// Loops over a row whose records have several columns.
    Records {
        source: Source,
        targets: Vec<Target>,
    },
    /// The remaining steps are loops too, and bind their first register.
    Parents {
        parent: Register,
        child: Register,
        place: u32,
        sieve: Option<Sieve>,
    },
    Scan {
        term: Register,
        function: u32,
    },
    Extend {
        value: Register,
        sources: Vec<Source>,
    },
}

pub(super) struct Plan {
    /// The registers at the start, with the constants in place.
    pub(super) registers: Vec<u32>,
    /// What becomes of the key of the driver's group, or of the head's arguments.
    pub(super) entry: Vec<Target>,
    pub(super) steps: Vec<Step>,
    /// Loops from this step on only look for a witness, so the first solution ends them.
    pub(super) cut: usize,
    /// Whether a pattern needs a symbol that no term has.
    pub(super) is_void: bool,
    /// The indexes that it reads.
    pub(super) indexes: Vec<IndexId>,
}

/// A plan that derives the head of a clause.
pub(super) struct Join {
    pub(super) plan: Plan,
    pub(super) driver: Option<IndexId>,
    /// The index whose layout the results have.
    pub(super) output: IndexId,
    pub(super) key: Vec<Register>,
    pub(super) value: Value,
}

impl Join {
    /// Whether the parts of a driver's row can be run apart, with nothing done twice.
    pub(super) fn is_divisible(&self) -> bool {
        let reads_driver = |sources: &[Source]| sources.iter().any(|source| matches!(source, Source::Driver));
        match self.plan.steps.first() {
            Some(Step::Extend { sources, .. }) => reads_driver(sources),
            Some(Step::Records { source, .. }) => matches!(source, Source::Driver),
            _ => false,
        }
    }
}

pub(super) enum Value {
    One(Register),
    Intersection(Vec<Source>),
}

pub(super) struct Lowering<'a> {
    universe: &'a Universe<'a>,
    database: &'a mut Database,
    slots: &'a Slots,
    premises: &'a [Atom],
    is_bound: Vec<bool>,
    /// The slots of a record in the driver's row.
    driven: Vec<usize>,
    plan: Plan,
}

impl<'a> Lowering<'a> {
    pub(super) fn new(
        universe: &'a Universe<'a>,
        database: &'a mut Database,
        slots: &'a Slots,
        premises: &'a [Atom],
    ) -> Self {
        let initial = |slot| slots.term(slot).map_or(0, |term| universe.number(term));
        let registers = (0..slots.len()).map(initial).collect();
        let plan = Plan {
            registers,
            entry: Vec::new(),
            steps: Vec::new(),
            cut: usize::MAX,
            is_void: false,
            indexes: Vec::new(),
        };
        Self {
            universe,
            database,
            slots,
            premises,
            is_bound: slots.is_ground.clone(),
            driven: Vec::new(),
            plan,
        }
    }

    /// A plan that finds every solution, once the head's arguments are given.
    pub(super) fn search(mut self, order: &Order) -> Plan {
        self.plan.entry = self.targets(&self.slots.head);
        order.moves.iter().for_each(|step| self.lower(step));
        self.plan
    }

    /// A plan that derives facts of the predicate `head`.
    pub(super) fn join(mut self, order: &Order, head: usize) -> Join {
        let slots = self.slots;
        let driver = order.driver.as_ref().map(|Driver { premise, values }| {
            let columns = &slots.premises[*premise];
            let layout = Layout::full(columns.len(), values.clone());
            self.plan.entry = self.targets(&pick(columns, &layout.key));
            self.driven = pick(columns, values);
            self.database.index(self.premises[*premise].predicate, layout)
        });
        for step in &order.moves {
            if self.plan.cut == usize::MAX && slots.head.iter().all(|&slot| self.is_bound[slot]) {
                self.plan.cut = self.plan.steps.len();
            }
            self.lower(step);
        }
        let column = order.last.as_ref().map_or(slots.head.len() - 1, |(column, _)| *column);
        let value = match &order.last {
            Some((_, origins)) if !origins.is_empty() => Value::Intersection(self.sources(origins)),
            _ => Value::One(slots.head[column]),
        };
        let layout = Layout::full(slots.head.len(), vec![column]);
        Join {
            key: pick(&slots.head, &layout.key),
            output: self.database.index(head, layout),
            plan: self.plan,
            driver,
            value,
        }
    }

    fn lower(&mut self, step: &Move) {
        let lowered = match *step {
            Move::Match(root) => return self.take_apart(root),
            Move::Build(root) => return self.put_together(root),
            Move::Climb { root, variable } => return self.climb(root, variable),
            Move::Scan(term) => {
                self.is_bound[term] = true;
                let function = self.function(self.term(term));
                Step::Scan { term, function }
            }
            Move::Test(value, ref origin) => {
                let source = self.source(origin);
                return self.test(value, source);
            }
            Move::Extend(value, ref origins) => {
                self.is_bound[value] = true;
                let sources = self.sources(origins);
                Step::Extend { value, sources }
            }
            Move::Witness(ref origins) => Step::Witness(self.sources(origins)),
            Move::Fetch { premise, ref key } => {
                let columns = &self.slots.premises[premise];
                let values = Vec::from_iter((0..columns.len()).filter(|column| !key.contains(column)));
                Step::Records {
                    targets: self.targets(&pick(columns, &values)),
                    source: self.index(premise, Layout::full(columns.len(), values)),
                }
            }
            Move::Unpack => Step::Records {
                source: Source::Driver,
                targets: self.targets(&self.driven.clone()),
            },
        };
        self.plan.steps.push(lowered);
    }

    /// A test of what a loop over parents has just bound becomes a part of that loop, if its row stays the same.
    fn test(&mut self, value: Register, source: Source) {
        if let [
            ..,
            Step::Parents {
                parent,
                sieve: sieve @ None,
                ..
            },
            Step::Destructure {
                term,
                function,
                arguments,
            },
        ] = &mut self.plan.steps[..]
            && parent == term
        {
            let position_of = |register| arguments.iter().position(|&target| target == Target::Bind(register));
            let changes = |&register: &Register| register == *parent || position_of(register).is_some();
            let is_steady = !matches!(&source, Source::Index(_, key) if key.iter().any(changes));
            if let Some(position) = position_of(value).filter(|_| is_steady) {
                *sieve = Some(Sieve {
                    function: *function,
                    arity: arguments.len(),
                    position,
                    source,
                });
                return;
            }
        }
        self.plan.steps.push(Step::Test { value, source });
    }

    fn sources(&mut self, origins: &[Origin]) -> Vec<Source> {
        origins.iter().map(|origin| self.source(origin)).collect()
    }

    fn source(&mut self, origin: &Origin) -> Source {
        match origin {
            Origin::Driver => Source::Driver,
            Origin::Everything => Source::Everything,
            Origin::Premise { premise, key, column } => {
                let (key, values) = (key.clone(), vec![*column]);
                self.index(*premise, Layout { key, values })
            }
        }
    }

    fn index(&mut self, premise: usize, layout: Layout) -> Source {
        let key = pick(&self.slots.premises[premise], &layout.key);
        let index = self.database.index(self.premises[premise].predicate, layout);
        self.plan.indexes.push(index);
        Source::Index(index, key)
    }

    fn targets(&mut self, registers: &[Register]) -> Vec<Target> {
        registers.iter().map(|&register| self.target(register)).collect()
    }

    fn term(&self, slot: usize) -> TermId {
        self.slots.term(slot).expect("a pattern and its variables are terms")
    }

    fn symbol(&self, pattern: TermId) -> SymbolId {
        self.universe
            .store
            .functor(pattern)
            .expect("a pattern is not a variable")
    }

    fn function(&mut self, pattern: TermId) -> u32 {
        let function = self.universe.function(self.symbol(pattern));
        self.plan.is_void |= self.universe.functions[function as usize].terms.is_empty();
        function
    }

    fn target(&mut self, register: Register) -> Target {
        if std::mem::replace(&mut self.is_bound[register], true) {
            Target::Compare(register)
        } else {
            Target::Bind(register)
        }
    }

    /// The register for a term inside a pattern. If the term is a pattern itself, it is added to `pending`.
    fn inner(&mut self, term: TermId, pending: &mut Vec<(TermId, Register)>) -> Register {
        let store = self.universe.store;
        if let Term::Variable(_) = store.get(term) {
            return self.slots.of(term);
        }
        let register = self.plan.registers.len();
        self.plan.registers.push(self.universe.number(term));
        self.is_bound.push(store.is_ground(term));
        pending.extend((!store.is_ground(term)).then_some((term, register)));
        register
    }

    fn take_apart(&mut self, root: usize) {
        let mut pending = vec![(self.term(root), root)];
        while let Some((pattern, term)) = pending.pop() {
            let mut arguments = Vec::new();
            for &argument in self.universe.store.arguments(pattern) {
                let register = self.inner(argument, &mut pending);
                arguments.push(self.target(register));
            }
            let function = self.function(pattern);
            self.plan.steps.push(Step::Destructure {
                term,
                function,
                arguments,
            });
        }
    }

    fn put_together(&mut self, root: usize) {
        let (first, mut pending) = (self.plan.steps.len(), vec![(self.term(root), root)]);
        while let Some((pattern, term)) = pending.pop() {
            let function = self.function(pattern);
            let arguments = self.universe.store.arguments(pattern);
            let arguments = arguments
                .iter()
                .map(|&argument| self.inner(argument, &mut pending))
                .collect();
            self.plan.steps.push(Step::Construct {
                term,
                function,
                arguments,
            });
        }
        self.plan.steps[first..].reverse();
        self.is_bound[root] = true;
    }

    /// One loop for each symbol on a shortest path from the variable up to the root.
    fn climb(&mut self, root: usize, variable: usize) {
        let store = self.universe.store;
        // Each subterm, with its parent's place in this list and its position in the parent.
        let (mut tree, mut node) = (vec![(self.term(root), 0, 0)], 0);
        while tree[node].0 != self.term(variable) {
            let arguments = store.arguments(tree[node].0).iter().zip(0..);
            tree.extend(
                arguments
                    .filter(|(term, _)| !store.is_ground(**term))
                    .map(|(&term, at)| (term, node, at)),
            );
            node += 1;
        }
        let mut child = variable;
        while node != 0 {
            let (_, above, position) = tree[node];
            let parent = if above == 0 {
                root
            } else {
                self.inner(tree[above].0, &mut Vec::new())
            };
            let function = self.function(tree[above].0);
            let place = self.universe.functions[function as usize].first_place + position;
            let sieve = None;
            self.plan.steps.push(Step::Parents {
                parent,
                child,
                place,
                sieve,
            });
            (node, child) = (above, parent);
        }
        self.is_bound[root] = true;
    }
}

fn pick(slots: &[usize], columns: &[usize]) -> Vec<usize> {
    columns.iter().map(|&column| slots[column]).collect()
}
