//! The evidence that a question has no derivable instance.

use hornlocal_certs::{Move, Refutation, Search, Superset, Table};

use super::Written;
use super::syntax::{each, node, option, pair};
use super::tables::{Tables, unknown};

fn moves(listed: &[Move]) -> Written {
    each(listed, |next| match next {
        Move::Cover(answer) => Ok(node("Cover", [answer.to_string()])),
        Move::Resolve { premise, table } => Ok(node("Resolve", [premise.to_string(), table.to_string()])),
        _ => unknown("move"),
    })
}

impl Tables<'_> {
    pub(super) fn refutations(&self, refutations: &[Refutation]) -> Written {
        each(refutations, |refutation| match refutation {
            Refutation::Search(search) => self.search(search),
            Refutation::Superset(superset) => self.superset(superset),
            _ => unknown("refutation"),
        })
    }

    fn search(&self, search: &Search) -> Written {
        let tables = each(&search.tables, |table| self.table(table))?;
        Ok(node(
            "BySearch",
            [search.question.to_string(), moves(&search.moves)?, tables],
        ))
    }

    fn table(&self, table: &Table) -> Written {
        let fields = [
            table.variables.to_string(),
            self.atom(table.call)?,
            self.atoms(&table.answers)?,
            moves(&table.moves)?,
        ];
        Ok(node("Table", fields))
    }

    fn superset(&self, superset: &Superset) -> Written {
        let proof = superset.locality.as_ref().map(|proof| self.locality(proof));
        let fields = [
            self.clauses(&superset.rules)?,
            option(proof.transpose()?),
            self.closed_set(&superset.closed, &superset.members)?,
            each(&superset.denials, |denial| {
                Ok(pair(denial.question, self.atom(denial.witness)?))
            })?,
        ];
        Ok(node("BySuperset", fields))
    }
}
