(** Extensions: some added rules change nothing about the original predicates.

    The base is the original rules and the definitions of the helpers. Each
    added rule is true of what the base derives, and no derivation of another
    predicate's atom uses a definition. *)

From Hornlocal Require Export Basics.Steps.
From Hornlocal Require Import Extensions.Lemmas.

Definition helpers_of (e : extension) : list symbol :=
  distinct (map (fun each => predicate (head (clause_rule each))) (definitions e)).

Definition may_have_facts (declared : option (list symbol)) (helpers : list symbol) (p : symbol) : bool :=
  match declared with Some listed => among p listed | None => negb (among p helpers) end.

Lemma may_have_facts_true declared helpers p :
  may_have_facts declared helpers p = true <-> takes_facts declared helpers p.
Proof. destruct declared; [apply among_true|apply among_false]. Qed.

Definition are_new declared (helpers : list symbol) (original : list rule) : bool :=
  let taken := map predicate (atoms_of original) in
  forallb (fun h => negb (among h taken) && negb (may_have_facts declared helpers h)) helpers.

(** The rule of the [final] set that an addition is about, if its steps show it to be true of the base. *)
Definition justified_rule (base : list clause) (lemmas : list lemma) (final : list rule)
    (addition : justification) : option rule :=
  let? r := lookup final (fst addition) in
  require shows_plainly base lemmas (Sequent [] (premises r) (Some (head r))) (snd addition) in Some r.

Definition shows_conservative declared (original final : list rule) (e : extension) : bool :=
  let helpers := helpers_of e in
  let base := map clause_of original ++ definitions e in
  having added := map_all (justified_rule base (concat (groups e)) final) (additions e) in
  let accounted := set_of (original ++ added) in
  forallb declares_its_variables (definitions e)
  && are_new declared helpers original
  && are_proved_groups base (may_have_facts declared helpers) [] (groups e)
  && forallb (fun r => member r accounted) final.

(** [conservative], over any terms. *)
Record adds_nothing declared (helpers : list symbol) (original final : list rule) : Prop := {
  helpers_new : forall h, In h helpers ->
    ~ In h (map predicate (atoms_of original)) /\ ~ takes_facts declared helpers h;
  nothing_new : forall given a,
    (forall fact, In fact given -> takes_facts declared helpers (predicate fact)) ->
    ~ In (predicate a) helpers -> yields final given a -> yields original given a }.

Theorem adds_nothing_conservative declared helpers original final :
  incl original final -> adds_nothing declared helpers original final ->
  conservative declared helpers original final.
Proof.
  intros Included [New Nothing]. split; [assumption|]. split; [assumption|].
  intros given goal Ground Allowed NoHelper Follows.
  apply yields_follows; [assumption|apply (derivable_over Ground Follows)|].
  auto using follows_yields.
Qed.

Lemma are_new_sound declared helpers original h :
  are_new declared helpers original = true -> In h helpers ->
  ~ In h (map predicate (atoms_of original)) /\ ~ takes_facts declared helpers h.
Proof.
  intros Checked [Unused%among_false NoFacts%negb_true_iff]%(forallb_In Checked)%andb_true_iff.
  split; [assumption|]. rewrite <- may_have_facts_true. congruence.
Qed.

Lemma definitions_unused (helpers : list symbol) original defining given a :
  (forall r, In r defining -> In (predicate (head r)) helpers) ->
  (forall h, In h helpers -> ~ In h (map predicate (atoms_of original))) ->
  yields (original ++ defining) given a -> ~ In (predicate a) helpers -> yields original given a.
Proof.
  intros Defining Unused.
  induction 1 as [a Fact|r s [Original|Definitional]%in_app_or _ IH _]; intros NoHelper.
  - now apply by_fact.
  - apply yields_by_rule; [assumption|]. intros p Premise. apply IH; [assumption|].
    intros Helper. apply (Unused _ Helper), (in_map predicate _ p), (in_atoms_of Original). now right.
  - destruct NoHelper. now apply Defining.
Qed.

Lemma justified_rule_sound base given lemmas final addition r :
  Forall (lemma_true base given) lemmas -> justified_rule base lemmas final addition = Some r ->
  true_of (yields (rules_of base) given) r.
Proof.
  unfold justified_rule. intros Lemmas. destruct (lookup _ _) as [found|]; [|discriminate].
  destruct (shows_plainly _ _ _ _) eqn:Shown; [|discriminate].
  intros [= <-]. apply (shows_admissible base given lemmas Lemmas _ _ Shown).
Qed.

Theorem shows_conservative_sound {declared original final e} :
  shows_conservative declared original final e = true -> adds_nothing declared (helpers_of e) original final.
Proof.
  unfold shows_conservative. set (base := map clause_of original ++ definitions e). intros Checked.
  destruct (map_all _ _) as [added|] eqn:Added; [|discriminate].
  passed Checked as [[[_ New] Groups] Accounted].
  split; [intros h; now apply are_new_sound|]. intros given a Allowed NoHelper Yields.
  assert (Base : rules_of base = original ++ rules_of (definitions e)).
  { unfold base, rules_of. rewrite map_app. f_equal. apply rules_of_clauses. }
  apply (are_proved_groups_sound base given) in Groups; [| |constructor].
  2: { intros fact Fact. now apply may_have_facts_true, Allowed. }
  apply (definitions_unused (helpers_of e) original (rules_of (definitions e))); [| | |assumption].
  - intros r (each & <- & Member)%in_map_iff. apply in_distinct, in_map_iff. eauto.
  - intros h Helper. apply (are_new_sound _ _ _ _ New Helper).
  - rewrite <- Base. revert Yields. apply yields_no_more.
    intros r [Original|Addition]%(forallb_In Accounted)%member_set_of%in_app_or.
    + apply yields_true_of. rewrite Base. auto with datatypes.
    + destruct (map_all_only Added Addition) as (addition & Admissible & _).
      apply (justified_rule_sound _ _ _ _ _ _ Groups Admissible).
Qed.
