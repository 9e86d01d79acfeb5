(** Lemmas: what holds of all that a base of rules derives, from any facts of
    the predicates that take them.

    A group may use the earlier ones freely, and is itself proved all at once,
    by induction on the total size of the derivations of Γ. *)

From Hornlocal Require Export Basics.Sizes Basics.Steps Basics.Unification.

(** Something to be shown by steps: that [wanted] is derivable if all these atoms are. *)
Record sequent := Sequent { measured : list atom; unmeasured : list atom; wanted : option atom }.

Definition sequent_of (l : lemma) : sequent := Sequent (lemma_gamma l) (lemma_sigma l) (lemma_goal l).

Definition sequent_instance (s : substitution) (q : sequent) : sequent :=
  Sequent (map (instance s) (measured q)) (map (instance s) (unmeasured q)) (option_map (instance s) (wanted q)).

Lemma factors_sequent {first second both} (Factors : factors first second both) q :
  sequent_instance second (sequent_instance first q) = sequent_instance both q.
Proof. unfold sequent_instance. simpl. now rewrite !(factors_atoms Factors), (factors_goal Factors). Qed.

Definition lemma_terms (l : lemma) : list term :=
  arguments_of (to_list (lemma_goal l) ++ lemma_gamma l ++ lemma_sigma l).

Section Checks.
  Context (base : list clause) (may_have_facts : symbol -> bool).
  (** The lemmas of earlier groups, which are true. *)
  Context (earlier : list lemma).

  Definition cite_lemma (read : reading) (l : lemma) (cite : citation) : option sequent :=
    let? s := assignment read (values cite) (lemma_terms l) in
    Some (sequent_instance s (sequent_of l)).

  (** A lemma of the same [group] is true only of the case's Γ and its sub-multisets. *)
  Definition lemma_step (group : list lemma) (read : reading) (case_gamma : list atom)
      (so_far : set atom) (cite : citation) : option (option atom) :=
    let are_proved := forallb (fun a => member a so_far) in
    match lookup earlier (cited cite) with
    | Some l =>
        let? q := cite_lemma read l cite in
        require are_proved (measured q) && are_proved (unmeasured q) in Some (wanted q)
    | None =>
        let? l := lookup group (cited cite - count earlier) in
        let? q := cite_lemma read l cite in
        require sub_multiset (measured q) case_gamma && are_proved (unmeasured q) in Some (wanted q)
    end.

  Definition base_step group read case_gamma (so_far : set atom) (next : step) : option (option atom) :=
    match next with
    | RuleStep cite => rule_step (rule_in base) read so_far cite
    | LemmaStep cite => lemma_step group read case_gamma so_far cite
    | TemplateStep _ | WayStep _ => None
    end.

  Definition shows (group : list lemma) (read : reading) (q : sequent) (steps : list step) : bool :=
    having result := chain GoOn (base_step group read (measured q)) (set_of (measured q ++ unmeasured q)) steps in
    arrives result (wanted q).

  (** A plain derivation makes nothing smaller, so it has no induction hypothesis. *)
  Definition shows_plainly : sequent -> list step -> bool := shows [] as_written.

  (** The case in which a rule has derived the [selected] atom, and its premises take that atom's place. *)
  Definition induction_case (l : lemma) (selected : atom) (rest : list atom) (each : clause)
    : option (naming * sequent) :=
    let? (ours, theirs) := meet_atoms selected (head (clause_rule each)) in
    let q := sequent_instance ours (Sequent rest (lemma_sigma l) (lemma_goal l)) in
    Some (append_naming (Naming (lemma_variables l) ours) (Naming (clause_variables each) theirs),
          Sequent (map (instance theirs) (premises (clause_rule each)) ++ measured q) (unmeasured q) (wanted q)).

  Definition shows_case (group : list lemma) (pair : option (naming * sequent) * list step) : bool :=
    having (names, q) := fst pair in shows group (through names) q (snd pair).

  (** If the selected atom could be a given fact, no rule need have derived it. *)
  Definition shows_by_induction (group : list lemma) (l : lemma) (index : N) (cases : list justification) : bool :=
    having (selected, rest) := take_out (lemma_gamma l) index in
    having pairs := pair_up 0 (map (induction_case l selected rest) base) cases in
    negb (may_have_facts (predicate selected)) && forallb (shows_case group) pairs.

  Definition is_proved_lemma (group : list lemma) (l : lemma) : bool :=
    below (lemma_variables l) (lemma_terms l) &&
    match lemma_proved l with
    | ByDerivation steps => shows_plainly (sequent_of l) steps
    | ByInduction index cases => shows_by_induction group l index cases
    end.
End Checks.

Fixpoint are_proved_groups base may_have_facts (earlier : list lemma) (later : list (list lemma)) : bool :=
  match later with
  | [] => true
  | group :: later =>
      forallb (is_proved_lemma base may_have_facts earlier group) group
      && are_proved_groups base may_have_facts (earlier ++ group) later
  end.

Section Soundness.
  Context (base : list clause) (given : list atom).
  Notation derived := (yields (rules_of base) given).
  Notation total := (total (yields_within (rules_of base) given)).

  (** The sequent, as it stands, is true if its Γ has derivations of total size at most [n]. *)
  Definition true_within (n : nat) (q : sequent) : Prop :=
    total n (measured q) -> Forall derived (unmeasured q) -> reached derived (wanted q).

  Definition lemma_within (n : nat) (l : lemma) : Prop :=
    forall s, true_within n (sequent_instance s (sequent_of l)).

  Definition lemma_true (l : lemma) : Prop := forall n, lemma_within n l.

  Lemma cite_lemma_sound n read l cite q s :
    cite_lemma read l cite = Some q -> lemma_within n l -> true_within n (sequent_instance s q).
  Proof.
    unfold cite_lemma. destruct (assignment _ _ _) as [written|]; [|discriminate].
    intros [= <-] Within. rewrite (factors_sequent (compose_factors written s)). apply Within.
  Qed.

  Section OneGroup.
    Context (earlier : list lemma) (Earlier : Forall lemma_true earlier).

    Lemma lemma_step_sound n group read case_gamma s so_far cite goal :
      Forall (lemma_within n) group -> total n (map (instance s) case_gamma) ->
      all_of (fun a => derived (instance s a)) so_far ->
      lemma_step earlier group read case_gamma so_far cite = Some goal ->
      reached derived (option_map (instance s) goal).
    Proof.
      unfold lemma_step. intros Group Total SoFar Checked.
      assert (Proved : forall atoms, forallb (fun a => member a so_far) atoms = true ->
                                     Forall derived (map (instance s) atoms)).
      { intros atoms All. apply Forall_map_In. intros a Member. apply SoFar, (forallb_In All Member). }
      destruct (lookup earlier _) as [l|] eqn:Found.
      - destruct (cite_lemma _ _ _) as [q|] eqn:Cited; [|discriminate].
        destruct (_ && _) eqn:Needs; [|discriminate]. injection Checked as <-.
        passed Needs as [[m Gamma]%Proved%yields_total Sigma%Proved].
        apply (cite_lemma_sound m _ _ _ _ s Cited (Forall_In Earlier (lookup_In Found) m) Gamma Sigma).
      - destruct (lookup group _) as [l|] eqn:InGroup; [|discriminate].
        destruct (cite_lemma _ _ _) as [q|] eqn:Cited; [|discriminate].
        destruct (_ && _) eqn:Needs; [|discriminate]. injection Checked as <-.
        passed Needs as [Gamma Sigma%Proved].
        apply (cite_lemma_sound n _ _ _ _ s Cited (Forall_In Group (lookup_In InGroup))); [|assumption].
        apply (sub_multiset_no_larger s _ _ _ Gamma Total).
    Qed.

    Lemma shows_sound n group read q steps s :
      Forall (lemma_within n) group -> shows base earlier group read q steps = true ->
      true_within n (sequent_instance s q).
    Proof.
      unfold shows. intros Group Checked Total Sigma.
      destruct (chain _ _ _ _) as [result|] eqn:Chained; [|discriminate].
      apply reached_instance, (arrives_sound _ _ _ Checked). revert Chained. apply chain_sound.
      - intros so_far [cite|cite|cite|cite] goal SoFar Concluded; try discriminate.
        + apply (rule_step_sound _ _ _ _ _ _ _ _ (rule_in_sound base) SoFar Concluded).
        + apply reached_instance, (lemma_step_sound n _ _ _ _ _ _ _ Group Total SoFar Concluded).
      - apply all_of_set_of. intros a [Member|Member]%in_app_or; apply (in_map (instance s)) in Member.
        + apply (yields_within_yields _ _ n), (total_each Total Member).
        + apply (Forall_In Sigma Member).
    Qed.

    Lemma shows_admissible r steps :
      shows_plainly base earlier (Sequent [] (premises r) (Some (head r))) steps = true -> true_of derived r.
    Proof.
      intros Checked s Premises. apply (shows_sound 0 _ _ _ _ s (Forall_nil _) Checked).
      - constructor.
      - now apply Forall_map_In.
    Qed.

    Context (may_have_facts : symbol -> bool).
    Context (Given : forall a, In a given -> may_have_facts (predicate a) = true).

    Lemma shows_by_induction_sound n group l index cases :
      (forall m, m < n -> Forall (lemma_within m) group) ->
      shows_by_induction base may_have_facts earlier group l index cases = true -> lemma_within n l.
    Proof.
      unfold shows_by_induction. intros Smaller Checked s Total Sigma.
      destruct (take_out _ _) as [[selected rest]|] eqn:Taken; [|discriminate].
      destruct (pair_up _ _ _) as [pairs|] eqn:Paired; [|discriminate].
      passed Checked as [TakesNone%negb_true_iff Cases].
      assert (NoFact : ~ In (instance s selected) given).
      { intros Fact%Given. simpl in Fact. congruence. }
      apply (total_take_out n s Taken) in Total.
      destruct (backchain Total NoFact)
        as (r & other & m & (each & <- & Member)%in_map_iff & Same & _ & Lower & Premises).
      destruct (meet_atoms_keeps _ _ _ _ Same) as (ours & theirs & both & Meeting & Ours & Theirs).
      apply (in_map (induction_case l selected rest)) in Member.
      unfold induction_case at 1 in Member. rewrite Meeting in Member.
      destruct (pair_up_misses_none Paired Member) as [steps Shown%(forallb_In Cases)].
      apply (shows_sound m _ _ _ _ both (Smaller m Lower)) in Shown.
      unfold true_within in Shown. simpl in Shown.
      rewrite map_app, (factors_atoms Theirs), !(factors_atoms Ours), (factors_goal Ours) in Shown.
      now apply Shown.
    Qed.

    Lemma group_sound group :
      forallb (is_proved_lemma base may_have_facts earlier group) group = true -> Forall lemma_true group.
    Proof.
      intros Checked. enough (Within : forall n, Forall (lemma_within n) group).
      { apply Forall_forall. intros l Member n. apply (Forall_In (Within n) Member). }
      induction n as [n IH] using lt_wf_ind. apply Forall_forall.
      intros l [_ Proved]%(forallb_In Checked)%andb_true_iff. destruct (lemma_proved l).
      - intros s. apply (shows_sound n _ _ _ _ s (Forall_nil _) Proved).
      - apply (shows_by_induction_sound n _ _ _ _ IH Proved).
    Qed.
  End OneGroup.

  Theorem are_proved_groups_sound may_have_facts later :
    (forall a, In a given -> may_have_facts (predicate a) = true) ->
    forall earlier, are_proved_groups base may_have_facts earlier later = true ->
    Forall lemma_true earlier -> Forall lemma_true (earlier ++ concat later).
  Proof.
    intros Given. induction later as [|group later IH]; simpl; intros earlier Checked Earlier.
    - now rewrite app_nil_r.
    - passed Checked as [Group Later]. rewrite app_assoc. apply (IH _ Later), Forall_app.
      split; [assumption|apply (group_sound earlier Earlier may_have_facts Given group Group)].
  Qed.
End Soundness.
