//! Locality by a self-justifying set of templates (Theorem 3 of the paper, lifted).
//!
//! A template claims that its goal is in C whenever its Σ is and all of its Γ is α-derivable. All templates are
//! proved at once, by induction on the total size of the derivations of Γ.

use hornlocal_certs::{Branch, Template};

use super::{Flaw, Kernel, Lemma, Subject, lookup};

impl Kernel<'_> {
    pub(super) fn verify_templates(&mut self, templates: &[Template], starts: &[Branch]) -> Result<(), Flaw> {
        for template in templates {
            let mut lemma = self.lemma(template.variables, template.alpha, &template.known, &template.sigma)?;
            lemma.gamma = self.atoms(&template.gamma)?;
            lemma.conclusion = template.goal.map(|goal| self.atom(goal)).transpose()?;
            lemma.known.extend(self.arguments(&lemma.conclusion)?);
            self.space_left = self.hold(lemma.known.len())?;
            self.templates.push(lemma);
        }
        for (index, template) in templates.iter().enumerate() {
            self.look_at(Subject::Template(index));
            self.justify(self.templates[index].clone(), template)?;
        }
        // The first atom over Y that α helps to derive is the head of a rule instance whose premises are in C or
        // α-derivable. If every such head is in C already, no feedback event exists, and Lemma 3 gives locality.
        self.look_at(Subject::Start);
        self.each_rule(starts, |kernel, rule| {
            let mut case = kernel.start(rule)?;
            case.known = kernel.arguments(&case.goal)?;
            kernel.narrow(case, &[])
        })
    }

    /// Replaces one atom of Γ by the premises of the rule that derived it. That lowers the total size of the
    /// derivations, so each resulting case may use any template, this one included.
    fn justify(&mut self, mut lemma: Lemma, template: &Template) -> Result<(), Flaw> {
        let selected = *lookup(&lemma.gamma, "member of Γ", template.selected)?;
        self.require_alpha(selected, lemma.alpha)?;
        lemma.gamma.remove(template.selected as usize);
        // The selected atom is about to be unified, so it must not mention the rule's variables either.
        let own = self.variables(0, lemma.variables)?;
        self.substitute(&[selected], &own)?;
        self.each_rule(&template.branches, |kernel, rule| {
            if kernel.clash(selected, rule.head)? {
                return Ok(None);
            }
            let case = kernel.case(&lemma, rule)?;
            let is_head = [selected, case.atoms[0]];
            kernel.narrow(case, &[is_head])
        })
    }
}
