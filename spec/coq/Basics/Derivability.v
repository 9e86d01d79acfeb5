(** Derivability, and how the proof is rid of groundness.

    The proof lets derivations use any terms, with variables as mere constants.
    From ground facts, that gives the same ground atoms. *)

From Hornlocal Require Export Basics.Terms.

Definition any_term (_ : term) : Prop := True.

Definition yields (R : list rule) (given : list atom) : atom -> Prop := derivable R given any_term.

Lemma over_any_term a : over any_term a.
Proof. now apply Forall_forall. Qed.

Lemma yields_by_rule R given r s :
  In r R -> (forall p, In p (premises r) -> yields R given (instance s p)) ->
  yields R given (instance s (head r)).
Proof. intros. apply by_rule; auto using over_any_term. Qed.

Lemma derivable_weaken R more given (Y Z : term -> Prop) a :
  incl R more -> (forall t, Y t -> Z t) -> derivable R given Y a -> derivable more given Z a.
Proof.
  intros Included Within. induction 1; [now apply by_fact|].
  apply by_rule; eauto using over_weaken.
Qed.

Lemma derivable_over_more R given (Y Z : term -> Prop) a :
  (forall t, Y t -> Z t) -> derivable R given Y a -> derivable R given Z a.
Proof. apply derivable_weaken, incl_refl. Qed.

Lemma derivable_over {R given Y a} : Forall (over Y) given -> derivable R given Y a -> over Y a.
Proof. intros Given [fact Fact|]; [apply (Forall_In Given Fact)|assumption]. Qed.

Lemma follows_yields R given a : follows R given a -> yields R given a.
Proof. now apply derivable_over_more. Qed.

Lemma yields_ground_instance R given g a :
  Forall (over ground) given -> (forall x, ground (g x)) ->
  yields R given a -> follows R given (instance g a).
Proof.
  intros Given Ground. induction 1 as [a Fact|r s Member _ IH _].
  - rewrite ground_atom_unchanged by apply (Forall_In Given Fact). now apply by_fact.
  - pose proof (ground_instance g (instance s (head r)) Ground) as Head.
    rewrite (factors_atom (compose_factors s g)) in *.
    apply by_rule; [assumption| |assumption].
    intros p Premise. rewrite <- (factors_atom (compose_factors s g)). now apply IH.
Qed.

Theorem yields_follows R given a :
  Forall (over ground) given -> over ground a -> yields R given a -> follows R given a.
Proof.
  intros Given Ground Yields. rewrite <- (ground_atom_unchanged grounding a Ground).
  auto using yields_ground_instance, grounding_ground.
Qed.

(** A rule is true of a set of atoms if no instance of it leads out. *)
Definition true_of (P : atom -> Prop) (r : rule) : Prop :=
  forall s, (forall p, In p (premises r) -> P (instance s p)) -> P (instance s (head r)).

Lemma yields_true_of R given r : In r R -> true_of (yields R given) r.
Proof. intros Member s. now apply yields_by_rule. Qed.

(** Rules that are true of what [base] yields, yield no more than it does. *)
Lemma yields_no_more base R given a :
  (forall r, In r R -> true_of (yields base given) r) -> yields R given a -> yields base given a.
Proof. intros Admissible. induction 1; [now apply by_fact|now apply Admissible]. Qed.
