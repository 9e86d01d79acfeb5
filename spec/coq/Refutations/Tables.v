(** A finished search shows that a question has no derivable instance, over any terms.

    A table claims that each derivable instance of its call is an instance of
    one of its answers. All tables are proved at once, by induction on the size
    of that instance's derivation. A case is an instance of a rule or of the
    question, without the premises that have been resolved. *)

From Hornlocal Require Export Basics.Naming Basics.Sizes Basics.Unification.

(** No substitution makes all the atoms of [question] derivable. *)
Definition unanswerable (R : list rule) (given question : list atom) : Prop :=
  forall s, ~ Forall (yields R given) (map (instance s) question).

(** The instances of [case] in which [ours] is an instance of [theirs]: one case or none. *)
Definition narrowed (case : rule) (ours theirs : atom) : list rule :=
  match meet_atoms ours theirs with Some (s, _) => [rule_instance s case] | None => [] end.

Lemma narrowed_keeps case ours theirs s other :
  instance s ours = instance other theirs ->
  exists part both, In part (narrowed case ours theirs) /\ rule_instance both part = rule_instance s case.
Proof.
  unfold narrowed. intros (left & right & both & -> & Left & _)%meet_atoms_keeps.
  exists (rule_instance left case), both. split; [now left|apply (factors_rule Left)].
Qed.

Section Checks.
  Context (R : list rule) (given : list atom) (tables : list table).

  (** The cases that a move leaves. A table says nothing of the atoms that are no instances of its call. *)
  Definition after_move (answers : list atom) (next : move) (case : rule) : option (list rule) :=
    match next with
    | Cover which =>
        let? answer := lookup answers which in
        require is_instance (head case) answer in Some []
    | Resolve place which =>
        let? (premise, rest) := take_out (premises case) place in
        let? consulted := lookup tables which in
        require is_instance premise (table_call consulted) in
        Some (flat_map (narrowed (Rule (head case) rest) premise) (table_answers consulted))
    end.

  Fixpoint exhausts (answers : list atom) (moves : list move) (pending : list rule) : bool :=
    match moves, pending with
    | [], [] => true
    | next :: later, first :: others =>
        having new := after_move answers next first in exhausts answers later (new ++ others)
    | _, _ => false
    end.

  (** A given fact that is an instance of the call must be an answer. *)
  Definition lists_the_facts (t : table) : bool :=
    let listed := set_of (table_answers t) in
    forallb (fun fact => negb (is_some (meet_atoms fact (table_call t))) || member fact listed) given.

  Definition is_complete_table (t : table) : bool :=
    below (table_variables t) (arguments_of (table_call t :: table_answers t))
    && lists_the_facts t
    && exhausts (table_answers t) (table_moves t) (flat_map (fun r => narrowed r (head r) (table_call t)) R).

  (** No answer can cover a case of the question, so its head plays no part. *)
  Definition refutes_by_search (question : list atom) (moves : list move) : bool :=
    exhausts [] moves [Rule (Atom 0%N []) question] && forallb is_complete_table tables.
End Checks.

Section Soundness.
  Context (R : list rule) (given : list atom) (tables : list table).
  Notation within := (yields_within R given).

  Definition answered (answers : list atom) (a : atom) : Prop :=
    exists answer s, In answer answers /\ a = instance s answer.

  Definition table_within (n : nat) (t : table) : Prop :=
    forall s, within n (instance s (table_call t)) -> answered (table_answers t) (instance s (table_call t)).

  (** The case, as it stands, has an answered head if its premises are derivable within [n]. *)
  Definition covered (n : nat) (answers : list atom) (case : rule) : Prop :=
    total within n (premises case) -> answered answers (head case).

  Definition all_covered (n : nat) (answers : list atom) (case : rule) : Prop :=
    forall s, covered n answers (rule_instance s case).

  Lemma narrowed_covered n answers case ours theirs s other :
    Forall (all_covered n answers) (narrowed case ours theirs) ->
    instance s ours = instance other theirs -> covered n answers (rule_instance s case).
  Proof. intros Covered (part & both & Part & <-)%(narrowed_keeps case). apply (Forall_In Covered Part). Qed.

  Lemma after_move_sound n answers next case new :
    Forall (table_within n) tables -> after_move tables answers next case = Some new ->
    Forall (all_covered n answers) new -> all_covered n answers case.
  Proof.
    intros Tables Checked New s Total. destruct next as [which|place which]; cbn [after_move] in Checked.
    - destruct (lookup _ _) as [answer|] eqn:Found; [|discriminate].
      destruct (is_instance _ _) eqn:Instance; [|discriminate].
      destruct (is_instance_true s Instance) as [other Same].
      exists answer, other. auto using (lookup_In Found).
    - destruct (take_out _ _) as [[premise rest]|] eqn:Taken; [|discriminate].
      destruct (lookup _ _) as [consulted|] eqn:Found; [|discriminate].
      destruct (is_instance _ _) eqn:Instance; [|discriminate].
      injection Checked as <-. apply (total_take_out n s Taken) in Total.
      destruct (is_instance_true s Instance) as [called Same].
      destruct (Forall_In Tables (lookup_In Found) called) as (answer & other & Answer & Answered).
      { rewrite <- Same. apply (total_each Total), in_eq. }
      rewrite <- Same in Answered. apply Forall_flat_map in New.
      apply (narrowed_covered _ _ _ _ _ _ _ (Forall_In New Answer) Answered).
      inversion Total. eapply total_weaken; [eassumption|lia].
  Qed.

  Lemma exhausts_sound n answers moves :
    Forall (table_within n) tables ->
    forall pending, exhausts tables answers moves pending = true -> Forall (all_covered n answers) pending.
  Proof.
    intros Tables. induction moves as [|next later IH]; intros [|first others]; cbn [exhausts]; try easy.
    destruct (after_move _ _ _ _) as [new|] eqn:Moved; [|discriminate].
    intros [New Others]%IH%Forall_app. constructor; [|assumption].
    apply (after_move_sound _ _ _ _ _ Tables Moved New).
  Qed.

  Lemma lists_the_facts_sound t s :
    Forall (over ground) given -> lists_the_facts given t = true ->
    In (instance s (table_call t)) given -> answered (table_answers t) (instance s (table_call t)).
  Proof.
    intros Ground Checked Fact.
    pose proof (ground_atom_unchanged s _ (Forall_In Ground Fact)) as Same.
    pose proof (forallb_In Checked Fact) as Listed. cbn beta in Listed.
    destruct (meet_atoms_keeps _ _ _ _ Same) as (? & ? & ? & Meeting & _). rewrite Meeting in Listed.
    apply member_set_of in Listed. now exists (instance s (table_call t)), s.
  Qed.

  Lemma tables_sound n :
    Forall (over ground) given -> forallb (is_complete_table R given tables) tables = true ->
    Forall (table_within n) tables.
  Proof.
    intros Ground Checked. induction n as [n IH] using lt_wf_ind.
    apply Forall_forall. intros t Complete%(forallb_In Checked) s Derivable.
    unfold is_complete_table in Complete. passed Complete as [[_ Facts] Rules].
    remember (instance s (table_call t)) as a eqn:Call.
    destruct Derivable as [a Fact|r other below Member Premises Lower _].
    - subst a. now apply lists_the_facts_sound.
    - apply (exhausts_sound below _ _ (IH below Lower)), Forall_flat_map in Rules.
      apply (narrowed_covered _ _ _ _ _ _ _ (Forall_In Rules Member) Call Premises).
  Qed.

  Theorem refutes_by_search_sound question moves :
    Forall (over ground) given -> refutes_by_search R given tables question moves = true ->
    unanswerable R given question.
  Proof.
    intros Ground [Exhausted Complete]%andb_true_iff s [n Total]%yields_total.
    apply (exhausts_sound n _ _ (tables_sound n Ground Complete)), Forall_inv in Exhausted.
    now destruct (Exhausted s Total) as (answer & _ & NoAnswer & _).
  Qed.
End Soundness.
