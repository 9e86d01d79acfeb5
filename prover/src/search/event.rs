//! From an open case to a feedback event that a person can read, and to its certificate.

use hornlocal_certs::{Certificate, Claim, Counterexample, Extent, Relation};
use hornlocal_spec::{Rules, Symbol, SymbolId, TermId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::chain::{Effort, Run};
use super::proof::{Step, rule_instances};
use super::state::Search;
use crate::Exhausted;
use crate::tables::Tables;

/// A goal that follows from facts, but not over their terms. Its variables stand for fresh constants.
#[derive(Clone)]
pub(super) struct Event {
    pub(super) facts: Vec<TermId>,
    pub(super) goal: TermId,
    pub(super) derivation: Vec<Step>,
}

impl Event {
    fn terms_mut(&mut self) -> impl Iterator<Item = &mut TermId> {
        self.facts
            .iter_mut()
            .chain([&mut self.goal])
            .chain(self.derivation.iter_mut().flat_map(|step| &mut step.values))
    }

    fn statement(&self) -> Vec<TermId> {
        [&self.facts[..], &[self.goal]].concat()
    }
}

impl Search<'_> {
    /// The head and premises of each step.
    fn atoms(&mut self, derivation: &[Step]) -> Vec<Vec<TermId>> {
        let instance = |(rule, values): (usize, &[TermId])| {
            let mut atoms = Vec::from_iter(self.cases.rules[rule].atoms());
            self.cases.store.substitute(&mut atoms, values);
            atoms
        };
        rule_instances(derivation).map(instance).collect()
    }

    fn terms_of(&mut self, atoms: &[TermId]) -> Vec<TermId> {
        self.cases.known_from(self.cases.arguments(atoms))
    }

    /// The terms of the question, and the others that the derivation needs. Subterms come first.
    fn inside_and_outside(&mut self, event: &Event) -> (Vec<TermId>, Vec<TermId>) {
        let (inside, atoms) = (self.terms_of(&event.statement()), self.atoms(&event.derivation).concat());
        let mut outside = self.terms_of(&atoms);
        outside.retain(|term| inside.binary_search(term).is_err());
        (inside, outside)
    }

    /// Makes `event` small: no fact that the goal can do without, and if possible just one outside term.
    pub(super) fn polish(&mut self, mut event: Event) -> Result<Event, Exhausted> {
        loop {
            event = self.without_superfluous_facts(event)?;
            let (inside, outside) = self.inside_and_outside(&event);
            if outside.len() < 2 {
                return Ok(event);
            }
            let mut candidates = Vec::from_iter(self.first_feedback(&event, inside.clone(), &outside)?);
            // A constant that only the derivation mentions is arbitrary, so a term of the question can take its place.
            let strays =
                Vec::from_iter(outside.iter().copied().filter(|&term| self.cases.terms().functor(term).is_none()));
            let stand_in = inside
                .first()
                .copied()
                .or_else(|| self.cases.terms().ids().find(|&term| self.cases.is_always_known(term)));
            if let Some(stand_in) = stand_in.or(strays.first().copied()) {
                let mut merged = event.clone();
                self.cases.store.rename(merged.terms_mut(), &strays, &vec![stand_in; strays.len()]);
                candidates.insert(0, merged);
            }
            match candidates.into_iter().find(|candidate| self.inside_and_outside(candidate).1.len() < outside.len()) {
                Some(better) => event = better,
                None => return Ok(event),
            }
        }
    }

    /// Fewer facts have fewer terms, so the goal stays out of reach over them.
    fn without_superfluous_facts(&mut self, mut event: Event) -> Result<Event, Exhausted> {
        let atoms = [self.atoms(&event.derivation).concat(), event.statement()].concat();
        let terms = self.terms_of(&atoms);
        for place in (0..event.facts.len()).rev() {
            let fact = event.facts.remove(place);
            if self.derive(&terms, &event.facts, event.goal)?.is_none() {
                event.facts.insert(place, fact);
            }
        }
        event.derivation = self.derive(&terms, &event.facts, event.goal)?.unwrap_or(event.derivation);
        Ok(event)
    }

    /// Adds the outside terms one at a time until the goal follows. The last of them, α, then has a feedback event:
    /// the first atom without α that cannot be had without it.
    fn first_feedback(
        &mut self,
        event: &Event,
        mut known: Vec<TermId>,
        outside: &[TermId],
    ) -> Result<Option<Event>, Exhausted> {
        for &alpha in outside {
            let mut extended = known.clone();
            extended.insert(known.partition_point(|&term| term < alpha), alpha);
            if let Some(derivation) = self.derive(&extended, &event.facts, event.goal)? {
                let mut facts = event.facts.clone();
                for atoms in self.atoms(&derivation) {
                    if self.cases.terms().arguments(atoms[0]).contains(&alpha) {
                        continue;
                    }
                    if self.derive(&known, &facts, atoms[0])?.is_none() {
                        return self.without_superfluous_facts(Event { facts, goal: atoms[0], derivation }).map(Some);
                    }
                    facts.insert(0, atoms[0]);
                }
            }
            known = extended;
        }
        Ok(None)
    }

    /// Puts constants that the rules do not use for the variables.
    fn ground(&mut self, event: &mut Event) {
        let store = &mut self.cases.store;
        let variables = store.variables_of(event.terms_mut().map(|term| *term).collect());
        let taken = FxHashSet::from_iter(
            store.terms.ids().filter_map(|term| Some(store.terms.symbol(store.terms.functor(term)?).name.to_owned())),
        );
        let names = (0..).flat_map(|round| {
            ('a'..='z').map(move |letter| if round == 0 { letter.into() } else { format!("{letter}{round}") })
        });
        let names = names.filter(|name| !taken.contains(name)).take(variables.len());
        let constants = Vec::from_iter(names.map(|name| store.terms.build(&name, &[])));
        store.rename(event.terms_mut(), &variables, &constants);
    }

    /// The predicates on which the goal's depends and which may lack an atom, and then the others that have any.
    fn relevant_predicates(&self, event: &Event) -> (Vec<SymbolId>, Vec<SymbolId>) {
        let terms = self.cases.terms();
        let mut needs: FxHashMap<SymbolId, Vec<SymbolId>> =
            event.facts.iter().filter_map(|&fact| Some((terms.functor(fact)?, vec![]))).collect();
        let mut universal = FxHashSet::default();
        for rule in self.cases.rules {
            let Some(predicate) = terms.functor(rule.head) else { continue };
            needs
                .entry(predicate)
                .or_default()
                .extend(rule.premises.iter().filter_map(|&premise| terms.functor(premise)));
            let is_variable = |&term: &TermId| terms.functor(term).is_none();
            let Symbol { arity, .. } = terms.symbol(predicate);
            if rule.premises.is_empty()
                && rule.variables() == arity
                && terms.arguments(rule.head).iter().all(is_variable)
            {
                universal.insert(predicate);
            }
        }
        let (mut relevant, mut pending) = (Vec::new(), Vec::from_iter(terms.functor(event.goal)));
        while let Some(predicate) = pending.pop() {
            if !universal.contains(&predicate)
                && let Some(needed) = needs.remove(&predicate)
            {
                relevant.push(predicate);
                pending.extend(needed);
            }
        }
        let mut others = Vec::from_iter(needs.into_keys());
        others.sort_unstable();
        (relevant, others)
    }

    pub(super) fn certify(&mut self, mut event: Event, rules: &Rules, strict: bool) -> Result<Certificate, Exhausted> {
        self.ground(&mut event);
        let (known, (relevant, others)) = (self.terms_of(&event.statement()), self.relevant_predicates(&event));
        let closure = Run::new(self, Effort::Thorough, &known, &event.facts, &[]).saturate(&relevant)?;
        let mut tables = Tables::new(self.cases.terms());
        let (facts, goal) = (tables.terms(&event.facts), tables.term(event.goal));
        let derivation =
            rule_instances(&event.derivation).map(|(rule, values)| tables.instance(rule, values)).collect();
        let mut closed = Vec::new();
        for (predicate, rows) in relevant.into_iter().zip(closure).filter(|(_, rows)| !rows.is_empty()) {
            let cells = Vec::from_iter(rows.iter().flatten().map(|&term| tables.term(term)));
            let extent = if cells.is_empty() { Extent::Everything } else { Extent::Rows(cells) };
            closed.push(Relation { predicate: tables.symbol(predicate), extent });
        }
        closed.extend(
            others
                .into_iter()
                .map(|predicate| Relation { predicate: tables.symbol(predicate), extent: Extent::Everything }),
        );
        Ok(tables.finish(rules, strict, Claim::Nonlocal(Counterexample { facts, goal, derivation, closed })))
    }
}
