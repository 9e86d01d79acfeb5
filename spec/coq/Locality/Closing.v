(** Closing a case: by steps that reach its goal, or by a retreat. *)

From Hornlocal Require Export Locality.Cases.

Section Checks.
  Context (cx : context) (names : naming) (c : case).
  (** The [known_terms] of the case, which are worked out once. *)
  Context (terms : list term).

  Definition is_over_Y (a : atom) : bool := forallb (is_known cx terms) (arguments a).

  (** A way step adds an atom that is not in C. It holds α, so it is kept out here. *)
  Definition is_in_C (so_far : set atom) (a : atom) : bool := member a so_far && is_over_Y a.

  (** The premises that hold α join Γ. Steps never add to it. *)
  Definition whole_gamma : list atom :=
    filter (holds_alpha (assumed c)) (premises (used c)) ++ gamma (assumed c).

  Definition are_established (so_far : set atom) (needed : assumptions) : bool :=
    (alpha needed == alpha (assumed c))
    && forallb (is_known cx terms) (known needed)
    && forallb (is_in_C so_far) (sigma needed)
    && sub_multiset (gamma needed) whole_gamma.

  Definition local_rule_step (so_far : set atom) (cite : citation) : option (option atom) :=
    let? r := cited_instance (rule_in (clauses cx)) (through names) (is_in_C so_far) cite in
    require is_over_Y (head r) in Some (Some (head r)).

  Definition template_step (so_far : set atom) (cite : citation) : option (option atom) :=
    let? t := lookup (templates cx) (cited cite) in
    let? s := assignment (through names) (values cite) (assumed_terms (conditions t)) in
    require are_established so_far (assumptions_instance s (conditions t)) in
    Some (option_map (instance s) (template_goal t)).

  Definition way_step (so_far : set atom) (cite : citation) : option (option atom) :=
    let? v := lookup (ways cx) (cited cite) in
    let? s := assignment (through names) (values cite) (way_terms v) in
    let a := instance s (way_atom v) in
    require are_established so_far (assumptions_instance s (way_assumptions v))
            && holds_alpha (assumed c) a in
    Some (Some a).

  Definition local_step (so_far : set atom) (next : step) : option (option atom) :=
    match next with
    | RuleStep cite => local_rule_step so_far cite
    | TemplateStep cite => template_step so_far cite
    | WayStep cite => way_step so_far cite
    | LemmaStep _ => None
    end.

  (** The steps start from Σ and the premises that are over Y. *)
  Definition establish (steps : list step) : option (option (set atom)) :=
    chain Stop local_step (set_of (sigma (assumed c) ++ filter is_over_Y (premises (used c)))) steps.

  Definition closes (steps : list step) : bool :=
    having result := establish steps in arrives result (aim c).

  (** Each premise is the old one, or [is_free]. *)
  Definition are_replaced (is_free : atom -> bool) : list atom -> list atom -> bool :=
    all_equal (fun old new => (old == new) || is_free new).

  Definition drops_alpha (old new : list atom) : bool :=
    existsb (fun '(old, new) => negb (old == new) && holds_alpha (assumed c) old) (combine old new).

  (** Another instance of [r] gives the same head, with atoms of C in place of
      some premises. One of those held α, so that derivation is smaller. *)
  Definition retreats (r : rule) (written : list term) (steps : list step) : bool :=
    having s := assignment (through names) written (rule_terms r) in
    having result := establish steps in
    let other := rule_instance s r in
    let is_free a := arrives result (Some a) && is_over_Y a in
    (head other == head (used c))
    && are_replaced is_free (premises (used c)) (premises other)
    && drops_alpha (premises (used c)) (premises other).
End Checks.

Section Soundness.
  Context {cx : context} (w : situation (ever_present cx)) (n : nat) (Smaller : hypothesis w n).
  Context (names : naming) (c : case) (s : substitution) (Arises : arises w n (case_instance s c)).

  Notation terms := (known_terms c).
  Notation is_settled := (fun a => settled w (instance s a)).

  Lemma is_in_C_sound so_far a :
    all_of is_settled so_far -> is_in_C cx terms so_far a = true -> in_C w (instance s a).
  Proof.
    intros SoFar [Member Over]%andb_true_iff.
    apply settled_in_C; [auto|apply (all_known_sound w Arises Over)].
  Qed.

  Lemma whole_gamma_total : total (costs w) n (map (instance s) (whole_gamma c)).
  Proof. apply total_filter. rewrite map_app. apply Arises. Qed.

  Lemma are_established_sound so_far needed :
    all_of is_settled so_far -> are_established cx c terms so_far needed = true ->
    met w (assumptions_instance s needed) /\ total (costs w) n (gamma (assumptions_instance s needed)).
  Proof.
    unfold are_established. intros SoFar Checked.
    passed Checked as [[[Alpha%equal_true Known] Sigma] Gamma]. repeat split; simpl.
    - rewrite Alpha. apply Arises.
    - apply (all_known_sound w Arises Known).
    - apply Forall_map_In. intros a Member. apply (is_in_C_sound _ _ SoFar), (forallb_In Sigma Member).
    - apply (sub_multiset_no_larger s _ _ _ Gamma), whole_gamma_total.
  Qed.

  Lemma local_rule_step_sound so_far cite goal :
    all_of is_settled so_far -> local_rule_step cx names terms so_far cite = Some goal ->
    reached is_settled goal.
  Proof.
    unfold local_rule_step. intros SoFar Checked.
    destruct (cited_instance _ _ _ _) as [r|] eqn:Cited; [|discriminate].
    destruct (is_over_Y _ _ _) eqn:Over; [|discriminate].
    injection Checked as <-. left. apply (cited_instance_sound s Cited (rule_in_sound _)).
    - intros a. now apply is_in_C_sound.
    - apply (all_known_sound w Arises Over).
  Qed.

  Lemma template_step_sound so_far cite goal :
    all_of is_settled so_far -> template_step cx names c terms so_far cite = Some goal ->
    reached is_settled goal.
  Proof.
    unfold template_step. intros SoFar Checked.
    destruct (lookup _ _) as [t|] eqn:Found; [|discriminate].
    destruct (assignment _ _ _) as [written|]; [|discriminate].
    destruct (are_established _ _ _ _ _) eqn:Established; [|discriminate].
    injection Checked as <-. apply (are_established_sound _ _ SoFar) in Established.
    pose proof (compose_factors written s) as Both.
    rewrite (factors_assumptions Both) in Established.
    rewrite <- reached_instance, (factors_goal Both).
    apply (templates_true w n Smaller t _ (lookup_In Found)); apply Established.
  Qed.

  Lemma way_step_sound so_far cite goal :
    all_of is_settled so_far -> way_step cx names c terms so_far cite = Some goal ->
    reached is_settled goal.
  Proof.
    unfold way_step. intros SoFar Checked.
    destruct (lookup _ _) as [v|] eqn:Found; [|discriminate].
    destruct (assignment _ _ _) as [written|]; [|discriminate].
    destruct (_ && _) eqn:Established; [|discriminate].
    injection Checked as <-. passed Established as [Established Holds].
    apply (are_established_sound _ _ SoFar) in Established as [Met _].
    pose proof (compose_factors written s) as Both. right. split.
    - apply (holds_alpha_sound w s (assumed c)); [apply Arises|assumption].
    - exists v, (compose written s). rewrite <- (factors_assumptions Both), (factors_atom Both).
      auto using (lookup_In Found).
  Qed.

  Lemma establish_sound steps result :
    establish cx names c terms steps = Some result -> reached (all_of is_settled) result.
  Proof.
    apply chain_sound.
    - intros so_far [cite|cite|cite|cite] goal.
      + apply local_rule_step_sound.
      + apply template_step_sound.
      + apply way_step_sound.
      + discriminate.
    - apply all_of_set_of. intros a [OfSigma|[Premise Over]%filter_In]%in_app_or.
      + left. apply (Forall_In (met_sigma w _ (arises_met w _ _ Arises))), in_map, OfSigma.
      + apply (atoms_settled w n Smaller); [|right; apply (all_known_sound w Arises Over)].
        apply (total_each (arises_total w _ _ Arises)), in_or_app. left. now apply in_map.
  Qed.

  Theorem closes_sound steps :
    closes cx names c terms steps = true -> reached (settled w) (aim (case_instance s c)).
  Proof.
    unfold closes. destruct (establish _ _ _ _ _) as [result|] eqn:Established; [|discriminate].
    intros Arrives. apply reached_instance, (arrives_sound _ _ _ Arrives), (establish_sound _ _ Established).
  Qed.

  (** Atoms of C cost nothing, and an atom that holds α costs at least one rule. *)
  Lemma replacing_saves is_free :
    (forall a, is_free a = true -> in_C w (instance s a)) ->
    forall olds news m,
      are_replaced is_free olds news = true -> total (costs w) m (map (instance s) olds) ->
      exists k, total (costs w) k (map (instance s) news) /\
                k <= m /\ (drops_alpha c olds news = true -> k < m).
  Proof.
    intros Free. unfold drops_alpha.
    induction olds as [|old olds IH]; intros [|new news] m Replaced Total; try discriminate.
    { exists m. now repeat split. }
    apply andb_true_iff in Replaced as [First Others].
    inversion Total as [|? ? first rest Old Olds Within]; subst.
    destruct (IH _ _ Others Olds) as (k & News & NoMore & Less).
    simpl. destruct (equal_spec old new) as [<-|_]; simpl.
    - exists (first + k). repeat split; [now apply total_cons with first k|lia|].
      intros Drops%Less. lia.
    - exists k. repeat split; [apply total_cons with 0 k; auto; now apply sized_free, Free|lia|].
      intros [Holds|Drops%Less]%orb_true_iff; [|lia].
      apply (holds_alpha_sound w s) in Holds; [|apply Arises].
      inversion Old as [? InC|]; [now destruct (in_C_lacks_new w _ Holds)|lia].
  Qed.

  Theorem retreats_sound r written steps :
    In r (rules_of (clauses cx)) -> retreats cx names c terms r written steps = true ->
    reached (settled w) (aim (case_instance s c)).
  Proof.
    unfold retreats. intros Member Checked.
    destruct (assignment _ _ _) as [other|]; [|discriminate].
    destruct (establish _ _ _ _ _) as [result|] eqn:Established; [|discriminate].
    apply establish_sound in Established. destruct result as [so_far|]; [|contradiction].
    passed Checked as [[SameHead%equal_true Replaced] Drops].
    pose proof Arises as [_ Head Total Retreat]. apply Retreat.
    apply total_split in Total as (m & rest & Premises & Gamma & Within).
    apply total_cons with m rest; [|assumption..].
    destruct (replacing_saves _ (fun a => is_in_C_sound so_far a Established) _ _ m Replaced Premises)
      as (k & News & _ & Less).
    pose proof (compose_factors other s) as Both.
    cbn [head premises used case_instance rule_instance] in *.
    rewrite <- SameHead, (factors_atom Both) in *. rewrite (factors_atoms Both) in News.
    apply sized_rule with k; auto.
  Qed.
End Soundness.
