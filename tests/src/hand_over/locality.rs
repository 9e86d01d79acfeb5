//! Proofs of locality.

use hornlocal_certs::{Branch, Locality, Node, Template, TermRef, Way};

use super::Written;
use super::syntax::{each, list, node, pair};
use super::tables::{Tables, unknown};

impl Tables<'_> {
    pub(super) fn locality(&self, proof: &Locality) -> Written {
        let (constructor, listed, starts) = match proof {
            Locality::Templates { templates, rules } => ("ByTemplates", each(templates, |it| self.template(it)), rules),
            Locality::Bounded { ways, rules } => ("Bounded", each(ways, |way| self.way(way)), rules),
            Locality::Invariant { ways, rules } => ("Invariant", each(ways, |way| self.way(way)), rules),
            Locality::Evident => return Ok("Evident".into()),
            _ => return unknown("proof of locality"),
        };
        Ok(node(constructor, [listed?, self.branches(starts)?]))
    }

    fn assumptions(&self, alpha: TermRef, known: &[TermRef], sigma: &[TermRef], gamma: &[TermRef]) -> Written {
        let fields = [
            self.term(alpha)?,
            self.terms(known)?,
            self.atoms(sigma)?,
            self.atoms(gamma)?,
        ];
        Ok(node("Assumptions", fields))
    }

    fn template(&self, template: &Template) -> Written {
        let fields = [
            template.variables.to_string(),
            self.assumptions(template.alpha, &template.known, &template.sigma, &template.gamma)?,
            self.goal(template.goal)?,
            template.selected.to_string(),
            self.branches(&template.branches)?,
        ];
        Ok(node("Template", fields))
    }

    fn way(&self, way: &Way) -> Written {
        let fields = [
            way.variables.to_string(),
            self.assumptions(way.alpha, &way.known, &way.sigma, &[])?,
            self.atom(way.atom)?,
            self.derivation(&way.derivation)?,
        ];
        Ok(node("Way", fields))
    }

    fn branches(&self, branches: &[Branch]) -> Written {
        each(branches, |branch| Ok(pair(branch.rule, self.tree(&branch.tree)?)))
    }

    fn tree(&self, nodes: &[Node]) -> Written {
        each(nodes, |next| match next {
            Node::Decide { atom, argument } => Ok(node("Decide", [atom.to_string(), argument.to_string()])),
            Node::Impossible => Ok("Impossible".into()),
            Node::Derive(steps) => Ok(node("Derive", [self.steps(steps)?])),
            Node::Expand { atom, ways } => Ok(node(
                "Expand",
                [atom.to_string(), list(ways.iter().map(u32::to_string))],
            )),
            Node::Retreat { values, steps } => Ok(node("Retreat", [self.terms(values)?, self.steps(steps)?])),
            _ => unknown("node"),
        })
    }
}
