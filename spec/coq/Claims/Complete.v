(** A list of a question's instances is complete. For local rules, what follows
    about the problem's terms lies in any closed set, and this one holds no
    instance that is not listed. *)

From Hornlocal Require Export Closed.Escape Locality.Proofs.

(** In [p(f(X))], a term of the problem for [X] may give a term that is not the
    problem's, and a closed set is silent on that. *)
Definition is_flat_question (a : atom) : bool :=
  forallb (fun t => match t with Var _ => true | App _ _ => is_ground t end) (arguments a).

(** That is, the rule [a :- a] does not lead from the set to an atom that is not listed. *)
Definition has_no_others (m : model) (question : list atom) (listed : list (list atom)) : bool :=
  match question with
  | [a] =>
      let row_of atoms := map (class_of m) (arguments_of atoms) in
      is_flat_question a && cannot_escape m [a] (Literal (relation_of (map row_of listed)) (arguments a))
  | _ => false
  end.

Definition problem_atoms (P : subject) : list atom := facts P ++ concat (questions P).

Definition problem_model (P : subject) (final : list rule) (closed : list (symbol * extent)) : model :=
  model_of (arguments_of (problem_atoms P ++ atoms_of final)) (ClosedSet closed []).

Lemma map_injective_on {A B} (f : A -> B) xs :
  (forall x y, In x xs -> f x = f y -> x = y) -> forall ys, map f xs = map f ys -> xs = ys.
Proof.
  induction xs as [|x xs IH]; intros Injective [|y ys] [=]; f_equal; auto with datatypes.
Qed.

Section Soundness.
  Context (P : subject) (appendix : list rule) (closed : list (symbol * extent)).
  Notation final := (rules P ++ appendix).
  Notation m := (problem_model P final closed).

  (** The ground terms of the appendix only add to the problem's. *)
  Lemma problem_terms_in_model t : problem_terms Default (rules P) (problem_atoms P) t -> In t (problem m).
  Proof.
    intros Member%in_terms_in. revert t Member. apply terms_in_incl, incl_app_app; [apply incl_refl|].
    unfold atoms_of. rewrite flat_map_app. apply incl_appl, incl_refl.
  Qed.

  Lemma flat_instance_over a s :
    In [a] (questions P) -> is_flat_question a = true -> solves_among_terms P [a] s ->
    over (inside (problem m)) (instance s a).
  Proof.
    intros Asked Flat [_ Values]. apply over_instance. intros t Argument. apply problem_terms_in_model.
    pose proof (forallb_In Flat Argument) as Ground. destruct t as [x|f args].
    - apply Values, in_all_subterms, (in_arguments_of (in_eq a []) Argument).
    - apply is_ground_true in Ground. rewrite ground_unchanged by assumption. split; [assumption|].
      apply in_all_subterms, (in_arguments_of (a := a)); [|assumption].
      unfold problem_atoms. rewrite !in_app_iff, in_concat. eauto using in_eq.
  Qed.

  Context (proof : locality) (Ground : Forall (over ground) (facts P)).
  Context (IsLocal : shows_local Default (map clause_of final) proof = true).
  Context (Closed : is_closed m final (facts P) = true).

  Lemma follows_in_set a :
    over (inside (problem m)) a -> follows (rules P) (facts P) a -> holds_atom m a = true.
  Proof.
    intros Over Follows. pose proof (shows_local_stays_inside IsLocal) as StaysInside.
    rewrite rules_of_clauses in StaysInside.
    assert (Suitable : suitable (set_of (present_terms Default final)) (facts P) (problem m)).
    { apply ground_terms_suitable; [assumption|].
      apply arguments_of_incl, incl_app_app; [apply incl_appl|]; apply incl_refl. }
    apply (closed_over_problem _ _ _ _ _ Closed); [apply Suitable|].
    apply (StaysInside _ _ _ Suitable Over). revert Follows.
    apply derivable_weaken; [apply incl_appl, incl_refl|easy].
  Qed.

  Theorem has_no_others_sound question listed s :
    In question (questions P) -> has_no_others m question listed = true ->
    (forall atoms, In atoms listed -> exists other, atoms = map (instance other) question) ->
    solves_among_terms P question s -> In (map (instance s) question) listed.
  Proof.
    intros Asked Checked Instances Solves. destruct question as [|a [|? ?]]; try discriminate.
    apply andb_true_iff in Checked as [Flat NoEscape].
    pose proof (flat_instance_over a s Asked Flat Solves) as Over.
    assert (Classifies : classifies m any_term (inside (problem m)) (class_of m)) by apply problem_classified.
    apply (cannot_escape_sound Classifies _ _ s) in NoEscape; [|easy| |].
    - apply in_relation_of, in_map_iff in NoEscape as (atoms & SameRow & Listed).
      destruct (Instances atoms Listed) as [other ->].
      symmetry in SameRow. apply map_injective_on in SameRow.
      + simpl in *. rewrite app_nil_r in SameRow. unfold instance. now rewrite SameRow.
      + intros t u Argument. apply class_of_injective, (Forall_In Over Argument).
    - apply (over_instances _ s [a; a]). now repeat constructor.
    - intros p [<-|[]]. apply (holds_problem_atom Classifies _ Over), (follows_in_set _ Over), Solves, in_eq.
  Qed.
End Soundness.
