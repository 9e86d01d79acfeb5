(** Two forms of rules that have no feedback event, and so need no cases. *)

From Hornlocal Require Export Basics.Naming Locality.Feedback.

(** Each argument of the head is always in Y, or is a subterm of the premises. *)
Definition is_superficial (present : set term) (r : rule) : bool :=
  let mentioned := all_subterms (arguments_of (premises r)) in
  forallb (fun t => among t mentioned || member t present) (arguments (head r)).

(** Each argument is a variable, or is always in Y. *)
Definition is_flat (present : set term) (r : rule) : bool :=
  forallb (fun t => match t with Var _ => true | App _ _ => member t present end) (rule_terms r).

(** The rule does not derive an atom without arguments from one with. *)
Definition keeps_an_argument (r : rule) : bool :=
  negb (is_empty (arguments (head r))) || is_empty (rule_terms r).

Definition is_evidently_local (R : list rule) (present : list term) : bool :=
  let always := set_of present in
  forallb (is_superficial always) R
  || forallb (is_flat always) R && (negb (is_empty present) || forallb keeps_an_argument R).

(** From premises over Y, such a rule derives a head over Y. *)
Lemma superficial_sound R present : forallb (is_superficial present) R = true -> no_feedback R present.
Proof.
  intros Checked w a _. destruct (old_suitable w) as [Bounding Facts Present].
  induction 1 as [a Fact|r s Member _ IH _]; [now apply by_fact|].
  apply by_rule; [assumption..|]. apply over_instance. intros t Argument.
  pose proof (forallb_In (forallb_In Checked Member) Argument) as Allowed.
  apply orb_true_iff in Allowed as [Mentioned%among_true|[Ground Old]%Present].
  - revert Mentioned. apply (bounding_all_subterms (bounding_patterns s Bounding)).
    apply over_instances, Forall_map_In. intros p Premise. apply (derivable_over Facts (IH p Premise)).
  - now rewrite ground_unchanged.
Qed.

Section Replacing.
  Context (R : list rule) (present : set term) (w : situation present).
  Context (stand_in : term) (StandIn : in_Y w stand_in).

  Definition replace_new (t : term) : term := if t == new_term w then stand_in else t.

  Definition replace_in (a : atom) : atom := Atom (predicate a) (map replace_new (arguments a)).

  Lemma replace_old t : in_Y w t -> replace_new t = t.
  Proof.
    unfold replace_new. destruct (equal_spec t (new_term w)) as [->|_]; [|reflexivity].
    now intros Old%(new_outside w).
  Qed.

  Lemma replace_in_old a : over (in_Y w) a -> replace_in a = a.
  Proof.
    destruct a as [p args]. intros Over. unfold replace_in. simpl. f_equal.
    rewrite <- map_id. apply map_ext_in. intros t Argument. apply replace_old, (Forall_In Over Argument).
  Qed.

  Lemma replace_in_over a : over (in_Y_or_new w) a -> over (in_Y w) (replace_in a).
  Proof.
    intros Over. apply Forall_map_In. intros t Argument. unfold replace_new.
    destruct (equal_spec t (new_term w)); [assumption|].
    destruct (Forall_In Over Argument); [congruence|assumption].
  Qed.

  (** α enters an instance of a flat rule only as the value of a variable. *)
  Lemma replace_in_instance r s a :
    is_flat present r = true -> In a (rule_atoms r) ->
    replace_in (instance s a) = instance (fun x => replace_new (s x)) a.
  Proof.
    intros Flat Member. unfold replace_in, instance. simpl. f_equal.
    rewrite map_map. apply map_ext_in. intros t Argument.
    pose proof (forallb_In Flat (in_arguments_of Member Argument)) as Allowed.
    destruct t as [x|f args]; [reflexivity|].
    apply (old_suitable w) in Allowed as [Ground Old].
    rewrite !ground_unchanged by assumption. now apply replace_old.
  Qed.

  (** So any term of Y can take its place throughout a derivation. *)
  Lemma replace_derivable a :
    forallb (is_flat present) R = true ->
    derivable R (given_facts w) (in_Y_or_new w) a -> derivable R (given_facts w) (in_Y w) (replace_in a).
  Proof.
    intros Checked. induction 1 as [a Fact|r s Member _ IH Head%replace_in_over].
    - rewrite replace_in_old; [now apply by_fact|].
      apply (Forall_In (suitable_facts _ _ _ (old_suitable w)) Fact).
    - pose proof (forallb_In Checked Member) as Flat.
      rewrite (replace_in_instance r) in * by (assumption || now left).
      apply by_rule; [assumption| |assumption]. intros p Premise.
      rewrite <- (replace_in_instance r) by (assumption || now right). auto.
  Qed.
End Replacing.

(** If Y is empty, its atoms have no arguments, and nor has what they rest on. *)
Lemma propositions_need_no_terms R given (Y Z : term -> Prop) a :
  forallb keeps_an_argument R = true -> derivable R given Z a -> arguments a = [] -> derivable R given Y a.
Proof.
  intros Checked. induction 1 as [a Fact|r s Member _ IH _]; intros Bare; [now apply by_fact|].
  apply by_rule; [assumption| |unfold over; now rewrite Bare].
  intros p Premise. apply IH; [assumption|].
  pose proof (forallb_In Checked Member) as Keeps. unfold keeps_an_argument in Keeps.
  apply map_eq_nil in Bare. rewrite Bare in Keeps. apply is_empty_true in Keeps.
  simpl. rewrite (incl_l_nil (l := arguments p)); [reflexivity|].
  rewrite <- Keeps. intros t. apply in_arguments_of. now right.
Qed.

Theorem is_evidently_local_sound R present :
  is_evidently_local R present = true -> no_feedback R (set_of present).
Proof.
  intros [Superficial|[Flat HasTerm]%andb_true_iff]%orb_true_iff; [now apply superficial_sound|].
  intros w a Over Derivable.
  assert (old_terms w = [] \/ exists t, in_Y w t) as [Empty|[stand_in StandIn]].
  { destruct (old_terms w) as [|t others]; [now left|]. right. exists t. now left. }
  - destruct present as [|t others].
    + apply (propositions_need_no_terms _ _ _ _ _ HasTerm Derivable).
      rewrite Empty in Over. now destruct Over.
    + destruct (suitable_present _ _ _ (old_suitable w) t) as [_ Old].
      * apply member_set_of. now left.
      * now rewrite Empty in Old.
  - rewrite <- (replace_in_old _ w stand_in a Over). now apply replace_derivable.
Qed.
