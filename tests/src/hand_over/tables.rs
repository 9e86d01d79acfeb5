//! The certificate's symbols and terms, and the small parts that all kinds of evidence share.

use hornlocal_certs::{
    self as certs, Certificate, Definition, Extent, Instance, Member, Relation, Step, Term, TermRef,
};
use hornlocal_spec::{Symbol, SymbolKind};

use super::Written;
use super::symbols::Symbols;
use super::syntax::{definition, each, node, option, pair};

/// A certificate whose symbols have their numbers.
pub(super) struct Tables<'a> {
    pub(super) certificate: &'a Certificate,
    numbers: Vec<usize>,
}

/// Variants may be added to the format's types, and the proof must then be extended first.
pub(super) fn unknown(what: &str) -> Written {
    Err(format!("the verified checker does not know this kind of {what}"))
}

fn name(term: usize) -> String {
    format!("c{term}")
}

/// The name of a term among the first `defined`.
fn term_among(defined: usize, term: TermRef) -> Written {
    if term as usize >= defined {
        return Err(format!("term {term} is used before it is defined"));
    }
    Ok(name(term as usize))
}

impl<'a> Tables<'a> {
    pub(super) fn new(certificate: &'a Certificate, symbols: &mut Symbols<'a>) -> Self {
        let mut numbers = Vec::new();
        for symbol in &certificate.symbols {
            let kind = match symbol.kind {
                certs::SymbolKind::Name => SymbolKind::Name,
                certs::SymbolKind::Number => SymbolKind::Number,
                certs::SymbolKind::Text => SymbolKind::Text,
            };
            let (name, arity) = (symbol.name.as_str(), symbol.arity as usize);
            numbers.push(symbols.number(Symbol { name, kind, arity }));
        }
        Self { certificate, numbers }
    }

    /// The number and the arity of a symbol.
    fn symbol(&self, index: u32) -> Result<(usize, usize), String> {
        match self.certificate.symbols.get(index as usize) {
            Some(symbol) => Ok((self.numbers[index as usize], symbol.arity as usize)),
            None => Err(format!("there is no symbol {index}")),
        }
    }

    /// The arguments must be as many as the symbol takes, and stand before the `place` of their term.
    fn application(&self, constructor: &str, place: usize, symbol: u32, arguments: &[TermRef]) -> Written {
        let (number, arity) = self.symbol(symbol)?;
        if arguments.len() != arity {
            return Err(format!("term {place} has the wrong number of arguments"));
        }
        let arguments = each(arguments, |&argument| term_among(place, argument))?;
        Ok(node(constructor, [number.to_string(), arguments]))
    }

    /// A definition of each term of the table.
    pub(super) fn definitions(&self) -> Written {
        let mut text = String::new();
        for (place, term) in self.certificate.terms.iter().enumerate() {
            let value = match term {
                Term::Variable(number) => node("Var", [number.to_string()]),
                Term::Apply(symbol, arguments) => self.application("App", place, *symbol, arguments)?,
            };
            text += &definition(&name(place), &value);
        }
        Ok(text)
    }

    pub(super) fn term(&self, term: TermRef) -> Written {
        term_among(self.certificate.terms.len(), term)
    }

    pub(super) fn terms(&self, terms: &[TermRef]) -> Written {
        each(terms, |&term| self.term(term))
    }

    pub(super) fn atom(&self, atom: TermRef) -> Written {
        match self.certificate.terms.get(atom as usize) {
            Some(Term::Apply(predicate, arguments)) => self.application("Atom", atom as usize, *predicate, arguments),
            _ => Err(format!("term {atom} is no atom")),
        }
    }

    pub(super) fn atoms(&self, atoms: &[TermRef]) -> Written {
        each(atoms, |&atom| self.atom(atom))
    }

    pub(super) fn goal(&self, goal: Option<TermRef>) -> Written {
        Ok(option(goal.map(|atom| self.atom(atom)).transpose()?))
    }

    pub(super) fn clauses(&self, clauses: &[Definition]) -> Written {
        each(clauses, |clause| {
            let rule = node("Rule", [self.atom(clause.head)?, self.atoms(&clause.premises)?]);
            Ok(node("Clause", [clause.variables.to_string(), rule]))
        })
    }

    fn citation(&self, instance: &Instance) -> Written {
        Ok(node(
            "Cite",
            [instance.index.to_string(), self.terms(&instance.values)?],
        ))
    }

    pub(super) fn derivation(&self, instances: &[Instance]) -> Written {
        each(instances, |instance| self.citation(instance))
    }

    pub(super) fn steps(&self, steps: &[Step]) -> Written {
        each(steps, |step| match step {
            Step::Rule(instance) => Ok(node("RuleStep", [self.citation(instance)?])),
            Step::Template(instance) => Ok(node("TemplateStep", [self.citation(instance)?])),
            Step::Way(instance) => Ok(node("WayStep", [self.citation(instance)?])),
            Step::Lemma(instance) => Ok(node("LemmaStep", [self.citation(instance)?])),
            _ => unknown("step"),
        })
    }

    fn extent(&self, extent: &Extent, arity: usize) -> Written {
        match extent {
            Extent::Everything => Ok("Everything".into()),
            Extent::Rows(cells) if arity == 0 || cells.len() % arity != 0 => {
                Err("a relation's cells do not make rows".into())
            }
            Extent::Rows(cells) => Ok(node("Rows", [each(cells.chunks(arity), |row| self.terms(row))?])),
            _ => unknown("relation"),
        }
    }

    pub(super) fn relations(&self, relations: &[Relation]) -> Written {
        each(relations, |relation| {
            let (predicate, arity) = self.symbol(relation.predicate)?;
            Ok(pair(predicate, self.extent(&relation.extent, arity)?))
        })
    }

    pub(super) fn closed_set(&self, relations: &[Relation], members: &[Member]) -> Written {
        let classes = each(members, |member| {
            Ok(pair(self.term(member.term)?, self.term(member.class)?))
        })?;
        Ok(node("ClosedSet", [self.relations(relations)?, classes]))
    }
}
