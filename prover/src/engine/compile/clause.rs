//! Rules over numbered predicates, and the count of their instances.

use hornlocal_spec::{Term, TermId, Terms};
use rustc_hash::FxHashMap;

/// Up to these sizes a clause is planned from the data. Sets of its slots and its parts then fit in a word.
const MOST_PARTS: usize = 32;
const MOST_SLOTS: usize = 128;
const MOST_PATTERN_NODES: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Argument {
    Term(TermId),
    /// A variable that a rewriting has added.
    Fresh(usize),
}

impl Argument {
    pub(crate) fn term(self) -> Option<TermId> {
        match self {
            Self::Term(term) => Some(term),
            Self::Fresh(_) => None,
        }
    }

    pub(crate) fn is_variable(self, store: &Terms) -> bool {
        self.term().is_none_or(|term| store.functor(term).is_none())
    }

    /// Its variables, each once.
    pub(crate) fn variables(self, store: &Terms) -> Vec<Self> {
        match self {
            Self::Term(term) if store.is_ground(term) => Vec::new(),
            Self::Term(term) if store.functor(term).is_some() => {
                let subterms = store.subterms([term]).into_iter().map(Self::Term);
                subterms.filter(|each| each.is_variable(store)).collect()
            }
            _ => vec![self],
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Atom {
    pub(crate) predicate: usize,
    pub(crate) arguments: Vec<Argument>,
}

impl Atom {
    pub(crate) fn new(predicate: usize, arguments: Vec<Argument>) -> Self {
        Self { predicate, arguments }
    }

    /// Its variables, which may repeat.
    pub(crate) fn variables(&self, store: &Terms) -> impl Iterator<Item = Argument> {
        self.arguments.iter().flat_map(|argument| argument.variables(store))
    }
}

/// A rule, or something that a rewriting has made of one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Clause {
    /// The number of the rule.
    pub(crate) rule: usize,
    pub(crate) head: Atom,
    pub(crate) premises: Vec<Atom>,
}

impl Clause {
    /// Another clause for the same rule.
    pub(crate) fn with(&self, head: Atom, premises: Vec<Atom>) -> Self {
        let rule = self.rule;
        Self { rule, head, premises }
    }

    pub(crate) fn slots(&self, store: &Terms) -> Slots {
        Slots::new(store, &self.head.arguments, &self.premises)
    }
}

/// An argument that is neither ground nor a variable. It determines its variables, and they determine it.
pub(crate) struct Pattern {
    pub(crate) root: usize,
    pub(crate) variables: Vec<usize>,
}

/// A clause as the planner sees it: each distinct argument and variable has a slot, and the inside of a pattern is
/// hidden, so planning does not slow down with the depth of a term.
pub(crate) struct Slots {
    /// What is in each slot. Slot 0 has nothing: it is the argument of a proposition, and always holds 0.
    pub(crate) arguments: Vec<Option<Argument>>,
    pub(crate) is_ground: Vec<bool>,
    pub(crate) is_variable: Vec<bool>,
    pub(crate) head: Vec<usize>,
    pub(crate) premises: Vec<Vec<usize>>,
    /// Those with most variables first.
    pub(crate) patterns: Vec<Pattern>,
    of_argument: FxHashMap<Argument, usize>,
}

impl Slots {
    pub(crate) fn new(store: &Terms, head: &[Argument], premises: &[Atom]) -> Self {
        let (patterns, of_argument) = Default::default();
        let (arguments, is_ground, is_variable) = (vec![None], vec![true], vec![false]);
        let mut slots = Self {
            arguments,
            is_ground,
            is_variable,
            head: vec![],
            premises: vec![],
            patterns,
            of_argument,
        };
        slots.head = slots.columns(store, head);
        slots.premises = premises
            .iter()
            .map(|premise| slots.columns(store, &premise.arguments))
            .collect();
        slots
            .patterns
            .sort_by_key(|pattern| std::cmp::Reverse(pattern.variables.len()));
        slots
    }

    fn columns(&mut self, store: &Terms, arguments: &[Argument]) -> Vec<usize> {
        if arguments.is_empty() {
            return vec![0];
        }
        let column = |&argument: &Argument| {
            let (known, root) = (self.len(), self.add(store, argument));
            if root == known && !self.is_ground[root] && !self.is_variable[root] {
                let variables = argument.variables(store).into_iter();
                let variables = variables.map(|variable| self.add(store, variable)).collect();
                self.patterns.push(Pattern { root, variables });
            }
            root
        };
        arguments.iter().map(column).collect()
    }

    fn add(&mut self, store: &Terms, argument: Argument) -> usize {
        *self.of_argument.entry(argument).or_insert_with(|| {
            self.arguments.push(Some(argument));
            self.is_ground
                .push(argument.term().is_some_and(|term| store.is_ground(term)));
            self.is_variable.push(argument.is_variable(store));
            self.arguments.len() - 1
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.arguments.len()
    }

    /// The slot of an argument or a variable of the clause.
    pub(crate) fn of(&self, term: TermId) -> usize {
        self.of_argument[&Argument::Term(term)]
    }

    pub(crate) fn term(&self, slot: usize) -> Option<TermId> {
        self.arguments[slot]?.term()
    }

    /// The number and the slot of each of the rule's variables.
    pub(crate) fn variables(&self, store: &Terms) -> impl Iterator<Item = (usize, usize)> {
        (0..self.len()).filter_map(|slot| match store.get(self.term(slot)?) {
            Term::Variable(number) => Some((number as usize, slot)),
            Term::Apply(..) => None,
        })
    }

    /// Whether the clause is too large to be planned from the data.
    pub(crate) fn is_large(&self, store: &Terms) -> bool {
        let roots = self.patterns.iter().filter_map(|pattern| self.term(pattern.root));
        let (mut pending, mut nodes) = (Vec::from_iter(roots), 0);
        while let Some(term) = pending.pop().filter(|_| nodes <= MOST_PATTERN_NODES) {
            pending.extend(store.arguments(term).iter().filter(|&&each| !store.is_ground(each)));
            nodes += 1;
        }
        let parts = self.premises.len() + self.patterns.len();
        nodes > MOST_PATTERN_NODES || parts > MOST_PARTS || self.len() > MOST_SLOTS
    }

    /// A k such that the variables marked in `open` take at most nᵏ values together, given that the chosen patterns
    /// are among the n terms. One term fixes all the variables of its pattern, so this is a greedy set cover.
    pub(crate) fn cover(&self, mut open: Vec<bool>, is_chosen: impl Fn(usize) -> bool) -> usize {
        let mut size = 0;
        for (index, pattern) in self.patterns.iter().enumerate() {
            if is_chosen(index) && pattern.variables.iter().filter(|&&slot| open[slot]).count() > 1 {
                pattern.variables.iter().for_each(|&slot| open[slot] = false);
                size += 1;
            }
        }
        size + open
            .iter()
            .zip(&self.is_variable)
            .filter(|&(&is_open, &is_variable)| is_open && is_variable)
            .count()
    }
}
