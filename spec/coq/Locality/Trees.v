(** Proof trees, which split a case until each part is impossible or closed. *)

From Hornlocal Require Export Locality.Closing.

Section Checks.
  Context (cx : context).

  (** An argument of the rule instance is in Y, or it is α. *)
  Definition decide (names : naming) (c : case) (which argument : N) : option (list task) :=
    let? a := lookup (rule_atoms (used c)) which in
    let? t := lookup (arguments a) argument in
    let is_alpha :=
      let? unifier := unify t (alpha (assumed c)) in
      if_possible cx (narrow_naming unifier names) (case_instance unifier c) in
    Some [if_possible cx names (assume_in [t] [] c); is_alpha].

  (** An atom and an α as one term, so that both are unified at once. *)
  Definition with_alpha (A : assumptions) (a : atom) : term := App 0%N [alpha A; as_term a].

  Definition way_pattern (v : way) : term := with_alpha (way_assumptions v) (way_atom v).

  (** The part of [c] in which [premise] is an instance of [v], whose assumptions hold. *)
  Definition part_for_way (names : naming) (c : case) (premise : atom) (v : way) : task :=
    let? (ours, theirs) := meet (with_alpha (assumed c) premise) (way_pattern v) in
    let added := assumptions_instance theirs (way_assumptions v) in
    if_possible cx
      (append_naming (narrow_naming ours names) (Naming (way_variables v) theirs))
      (assume_in (known added) (sigma added) (case_instance ours c)).

  (** A premise that holds α is an instance of some way. The hypothesis says
      nothing of the head, which is atom 0. *)
  Definition expand (names : naming) (c : case) (which : N) (listed : list N) : option (list task) :=
    let? premise := lookup (premises (used c)) (N.pred which) in
    let is_well_formed v :=
      clash (with_alpha (assumed c) premise) (way_pattern v) || below (way_variables v) (way_terms v) in
    require by_ways cx && holds_alpha (assumed c) premise
            && negb (which == 0%N) && forallb is_well_formed (ways cx) in
    let all_parts := map (part_for_way names c premise) (ways cx) in
    option_map (map fst) (pair_up 0 all_parts (map (fun number => (number, tt)) listed)).

  (** The parts that a node leaves of a case of the rule [r]. *)
  Definition parts (r : rule) (next : node) (t : task) : option (list task) :=
    match next, t with
    | Impossible, None => Some []
    | Decide which argument, Some (names, c) => decide names c which argument
    | Expand which listed, Some (names, c) => expand names c which listed
    | Derive steps, Some (names, c) =>
        require closes cx names c (known_terms c) steps in Some []
    | Retreat written steps, Some (names, c) =>
        require retreats cx names c (known_terms c) r written steps in Some []
    | _, _ => None
    end.

  (** A node replaces the first pending case by its parts. None may be left. *)
  Fixpoint proves (r : rule) (tree : list node) (pending : list task) : bool :=
    match tree, pending with
    | [], [] => true
    | next :: later, first :: others =>
        having new := parts r next first in proves r later (new ++ others)
    | _, _ => false
    end.

  Definition proves_branch (pair : option (rule * (naming * case)) * list node) : bool :=
    match pair with
    | (Some (r, root), tree) => proves r tree [Some root]
    | (None, [Impossible]) => true
    | (None, _) => false
    end.

  (** Proves the case that [case_of] gives for each rule. *)
  Definition proves_for_each_rule (case_of : clause -> task) (branches : list branch) : bool :=
    let roots := map (fun each => option_map (pair (clause_rule each)) (case_of each)) (clauses cx) in
    having pairs := pair_up 0 roots branches in forallb proves_branch pairs.
End Checks.

Section Soundness.
  Context {cx : context} (w : situation (ever_present cx)) (n : nat) (Smaller : hypothesis w n).

  Lemma decide_sound names c which argument new :
    decide cx names c which argument = Some new -> Forall (done w n) new -> proved w n c.
  Proof.
    unfold decide. intros Checked Done s Arises.
    destruct (lookup _ which) as [a|] eqn:Atom; [|discriminate].
    destruct (lookup _ argument) as [t|] eqn:Argument; [|discriminate].
    injection Checked as <-. apply Forall_cons_iff in Done as [IfOld IfNew%Forall_inv].
    destruct (arises_terms w n s c t Arises) as [New|Old].
    - apply (in_arguments_of (a := a)); [apply in_or_app; left|]; eapply lookup_In; eassumption.
    - destruct (unify_keeps s t (alpha (assumed c))) as (unifier & Unified & Factors).
      { rewrite <- New. symmetry. apply Arises. }
      rewrite Unified in IfNew. apply if_possible_sound in IfNew.
      specialize (IfNew s). rewrite (factors_case Factors) in IfNew. auto.
    - apply if_possible_sound in IfOld. apply (IfOld s).
      rewrite assume_instance. apply assume_arises; simpl; auto.
  Qed.

  Lemma part_for_way_sound names c premise v s other :
    done w n (part_for_way cx names c premise v) ->
    met w (assumptions_instance other (way_assumptions v)) ->
    instance s premise = instance other (way_atom v) ->
    valid w n (case_instance s c).
  Proof.
    unfold part_for_way. intros Done [Alpha Known Sigma] SameAtom Arises.
    destruct (meet_keeps s other (with_alpha (assumed c) premise) (way_pattern v))
      as (ours & theirs & both & Met & Ours & Theirs).
    { pose proof (met_alpha w _ (arises_met w _ _ Arises)) as OurAlpha.
      injection SameAtom as Predicate Arguments. simpl in *. congruence. }
    rewrite Met in Done. apply if_possible_sound in Done. specialize (Done both).
    rewrite assume_instance, (factors_case Ours) in Done. apply Done, assume_arises; simpl.
    - now rewrite (factors_terms Theirs).
    - now rewrite (factors_atoms Theirs).
    - assumption.
  Qed.

  Lemma expand_sound names c which listed new :
    expand cx names c which listed = Some new -> Forall (done w n) new -> proved w n c.
  Proof.
    unfold expand. intros Checked Done s Arises.
    destruct (lookup _ _) as [premise|] eqn:Premise; [|discriminate].
    destruct (_ && _) eqn:Allowed; [|discriminate].
    destruct (pair_up _ _ _) as [pairs|] eqn:Paired; [|discriminate].
    injection Checked as <-. passed Allowed as [[[ByWays Holds] _] _].
    apply (holds_alpha_sound w s) in Holds; [|apply Arises].
    assert (Costs : costs w n (instance s premise)).
    { apply (total_each (arises_total w _ _ Arises)), in_or_app. left. apply in_map, (lookup_In Premise). }
    destruct (atoms_settled w n Smaller _ Costs) as [InC|(_ & v & other & Listed & Met & Same)];
      [now left|now destruct (in_C_lacks_new w _ Holds)|].
    apply (part_for_way_sound names c premise v s other); try assumption.
    apply (in_map (part_for_way cx names c premise)) in Listed.
    destruct (part_for_way cx names c premise v) as [part|]; [|exact I].
    destruct (pair_up_misses_none Paired Listed) as [proof Pair].
    apply (Forall_In Done (in_map fst _ _ Pair)).
  Qed.

  Lemma parts_sound r next t new :
    In r (rules_of (clauses cx)) -> parts cx r next t = Some new -> Forall (done w n) new -> done w n t.
  Proof.
    intros Member. destruct t as [[names c]|]; [|easy].
    destruct next as [which argument| |steps|which listed|written steps]; cbn [parts done].
    - apply decide_sound.
    - discriminate.
    - destruct (closes _ _ _ _ _) eqn:Closes; [|discriminate].
      intros _ _ s Arises. apply (closes_sound w n Smaller names c s Arises _ Closes).
    - apply expand_sound.
    - destruct (retreats _ _ _ _ _ _ _) eqn:Retreats; [|discriminate].
      intros _ _ s Arises. apply (retreats_sound w n Smaller names c s Arises _ _ _ Member Retreats).
  Qed.

  Lemma proves_sound r tree :
    In r (rules_of (clauses cx)) -> forall pending, proves cx r tree pending = true -> Forall (done w n) pending.
  Proof.
    intros Member. induction tree as [|next later IH]; intros [|first others]; cbn [proves]; try easy.
    destruct (parts cx r next first) as [new|] eqn:Parts; [|discriminate].
    intros [New Others]%IH%Forall_app. constructor; [|assumption].
    apply (parts_sound r next first new); assumption.
  Qed.

  Theorem proves_for_each_rule_sound {case_of branches each} :
    proves_for_each_rule cx case_of branches = true -> In each (clauses cx) -> done w n (case_of each).
  Proof.
    unfold proves_for_each_rule. intros Checked Member.
    destruct (pair_up _ _ _) as [pairs|] eqn:Paired; [|discriminate].
    destruct (case_of each) as [root|] eqn:Root; [|exact I].
    destruct (pair_up_misses_none (case := (clause_rule each, root)) Paired) as [tree Pair].
    { apply in_map_iff. exists each. now rewrite Root. }
    eapply Forall_inv, proves_sound; [apply in_map, Member|apply (forallb_In Checked Pair)].
  Qed.
End Soundness.
