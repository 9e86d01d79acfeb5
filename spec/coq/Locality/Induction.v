(** The induction that rules out feedback events, by templates (Theorem 3 of
    the paper, lifted to terms with variables) or by ways. *)

From Hornlocal Require Export Locality.Trees.

Section Checks.
  Context (cx : context).

  (** Any instance of a rule, with any α. Templates settle only the heads that
      are over Y, and ways all of them. *)
  Definition starting_case (each : clause) : task :=
    let r := rule_instance to_odd (clause_rule each) in
    let in_Y := if by_ways cx then [] else arguments (head r) in
    if_possible cx
      (append_naming (Naming 1 to_even) (Naming (clause_variables each) to_odd))
      (Case (Assumptions (to_even 0%N) in_Y [] []) r (Some (head r))).

  Definition with_gamma (A : assumptions) (atoms : list atom) : assumptions :=
    Assumptions (alpha A) (known A) (sigma A) atoms.

  (** The case in which a rule has derived the [selected] atom of a template's Γ. *)
  Definition backchained_case (t : template) (selected : atom) (rest : list atom) (each : clause) : task :=
    let? (ours, theirs) := meet_atoms selected (head (clause_rule each)) in
    if_possible cx
      (append_naming (Naming (template_variables t) ours) (Naming (clause_variables each) theirs))
      (Case (assumptions_instance ours (with_gamma (conditions t) rest))
            (rule_instance theirs (clause_rule each))
            (option_map (instance ours) (template_goal t))).

  (** The format asks this of a whole template only if it enters a case. *)
  Definition declares_enough (t : template) (selected : atom) : bool :=
    let cannot_derive each := clash (as_term selected) (as_term (head (clause_rule each))) in
    below (template_variables t) (arguments selected)
    && (below (template_variables t) (assumed_terms (conditions t)) || forallb cannot_derive (clauses cx)).

  (** An atom that holds α is not in C, so some rule derived it. *)
  Definition is_justified (t : template) : bool :=
    having (selected, rest) := take_out (gamma (conditions t)) (template_selected t) in
    holds_alpha (conditions t) selected
    && declares_enough t selected
    && proves_for_each_rule cx (backchained_case t selected rest) (template_branches t).

  Definition rules_out_feedback (starts : list branch) : bool :=
    proves_for_each_rule cx starting_case starts && forallb is_justified (templates cx).
End Checks.

Section Soundness.
  Context {cx : context} (w : situation (ever_present cx)).
  Context (n : nat) (Smaller : forall m, m < n -> hypothesis w m).

  Lemma starting_cases_sound starts a :
    proves_for_each_rule cx (starting_case cx) starts = true ->
    costs w n a -> by_ways cx = true \/ over (in_Y w) a -> settled w a.
  Proof.
    intros Checked [b InC|r s m (each & <- & Member)%in_map_iff Premises Lower Head] Wanted; [now left|].
    pose proof (proves_for_each_rule_sound w m (Smaller m Lower) Checked Member) as Done.
    apply if_possible_sound in Done.
    pose proof (odd_factors (fun _ => new_term w) s) as Odd.
    specialize (Done (interleave (fun _ => new_term w) s)).
    unfold valid, case_instance in Done. cbn [assumed used aim] in Done.
    rewrite (factors_rule Odd) in Done. cbn [option_map reached head rule_instance] in Done.
    rewrite (factors_atom Odd) in Done. apply Done. repeat split; simpl.
    - destruct (by_ways cx); [constructor|]. rewrite (factors_terms Odd). now destruct Wanted.
    - constructor.
    - assumption.
    - now rewrite app_nil_r.
    - intros Costs%total_one. now apply (Smaller m Lower).
  Qed.

  Lemma is_justified_sound t s :
    is_justified cx t = true -> In t (templates cx) ->
    met w (assumptions_instance s (conditions t)) ->
    total (costs w) n (map (instance s) (gamma (conditions t))) ->
    reached (settled w) (option_map (instance s) (template_goal t)).
  Proof.
    unfold is_justified. intros Checked Listed Met Total.
    destruct (take_out _ _) as [[selected rest]|] eqn:Taken; [|discriminate].
    passed Checked as [[Holds%(holds_alpha_sound w s _ _ Met) _] Branches].
    apply (total_take_out n s Taken) in Total.
    destruct (backchain Total (in_C_lacks_new w _ Holds))
      as (r & other & m & (each & <- & Member)%in_map_iff & Same & Head & Lower & Premises).
    pose proof (proves_for_each_rule_sound w m (Smaller m Lower) Branches Member) as Done.
    destruct (meet_atoms_keeps _ _ _ _ Same) as (ours & theirs & both & Meeting & Ours & Theirs).
    unfold backchained_case in Done. rewrite Meeting in Done.
    apply if_possible_sound in Done. specialize (Done both).
    unfold case_instance in Done. cbn [assumed used aim] in Done.
    rewrite (factors_assumptions Ours), (factors_rule Theirs), (factors_goal Ours) in Done.
    apply Done. split; cbn [assumed used aim head rule_instance]; rewrite <- ?Same.
    - split; apply Met.
    - assumption.
    - assumption.
    - intros Whole%(total_take_out m s Taken). now apply (Smaller m Lower).
  Qed.
End Soundness.

Lemma hypothesis_holds {cx} (w : situation (ever_present cx)) starts n :
  rules_out_feedback cx starts = true -> hypothesis w n.
Proof.
  intros [Starts Justified]%andb_true_iff. induction n as [n IH] using lt_wf_ind. split.
  - intros a. apply (starting_cases_sound w n IH starts a Starts).
  - intros t s Listed. apply (is_justified_sound w n IH t s (forallb_In Justified Listed) Listed).
Qed.

Theorem rules_out_feedback_sound cx starts :
  rules_out_feedback cx starts = true -> no_feedback (rules_of (clauses cx)) (ever_present cx).
Proof.
  intros Checked w a Over Derivable.
  apply (derivable_has_a_size (free := in_C w)) in Derivable as [n Costs]; [|apply by_fact].
  apply (settled_in_C w); [|assumption].
  apply (hypothesis_holds w starts n Checked); auto.
Qed.
