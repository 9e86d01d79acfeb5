(** The claim that rules are not local. The goal has a derivation. One over the
    problem's terms would stay in the closed set, which lacks the goal. *)

From Hornlocal Require Import Basics.Steps Closed.Escape Locality.Feedback.

Definition shows_nonlocal (k : strictness) (R : list rule) (given : list atom) (goal : atom)
    (derivation : list citation) (closed : closed_set) : bool :=
  let m := model_of (arguments_of ((goal :: given) ++ counted k R)) closed in
  forallb is_ground_atom (goal :: given)
  && derives (rule_in (map clause_of R)) given derivation [goal]
  && has_no_copies (map fst (classes closed))
  && is_closed m R given
  && negb (holds_atom m goal).

Theorem shows_nonlocal_sound k R given goal derivation closed :
  shows_nonlocal k R given goal derivation closed = true -> nonlocal k R.
Proof.
  unfold shows_nonlocal. intros Checked.
  passed Checked as [[[[Ground%are_ground_atoms Derived] _] Closed] Lacks%negb_true_iff].
  exists given, goal. split; [assumption|]. apply Forall_cons_iff in Ground as [Goal Given]. split.
  - pose proof (derives_from_facts grounding Derived Given goal (in_eq _ _)) as Yields.
    rewrite rules_of_clauses, ground_atom_unchanged in Yields by assumption. now apply yields_follows.
  - intros Locally. apply not_true_iff_false in Lacks. apply Lacks, (closed_over_problem _ _ _ _ _ Closed).
    + apply (ground_terms_suitable k R); [assumption|]. apply arguments_of_incl. now right.
    + revert Locally. apply derivable_over_more. intros t. apply in_terms_in.
Qed.
