(** When a closed set is closed over all terms, and not only over the problem's.

    There must be a class, and each function symbol that a rule applies to a
    variable must have a row for every choice of classes. Then every term can be
    given a class, and the set is a finite model. *)

From Hornlocal Require Export Closed.Escape.

Fixpoint for_every_choice (options : list N) (width : nat) (test : row -> bool) : bool :=
  match width with
  | O => test []
  | S width => forallb (fun first => for_every_choice options width (fun rest => test (first :: rest))) options
  end.

Lemma for_every_choice_sound options r :
  forall test, for_every_choice options (length r) test = true -> incl r options -> test r = true.
Proof.
  induction r as [|first rest IH]; simpl; intros test Checked Included; [assumption|].
  apply incl_cons_inv in Included as [First Rest].
  apply (IH _ (forallb_In Checked First) Rest).
Qed.

Section Total.
  Context (m : model).

  (** For the classes of some arguments, the class of a term of the problem that applies [f] to them. *)
  Definition results (f : symbol) : dictionary row N :=
    dictionary_of (map (fun t => (map (class_of m) (direct_subterms t), class_of m t)) (applications m f)).

  Definition has_all_rows (options : list N) (pattern : term) : bool :=
    match pattern with
    | App f args =>
        is_ground pattern ||
        let table := results f in for_every_choice options (length args) (fun r => is_some (get table r))
    | Var _ => true
    end.

  Definition is_total (R : list rule) : bool :=
    negb (is_empty (all_classes m))
    && forallb (has_all_rows (distinct (all_classes m))) (distinct (all_subterms (arguments_of (atoms_of R)))).

  (** A term of the problem keeps its class. Another takes that of a row for
      the classes of its arguments, or any class if there is no such row. *)
  Fixpoint extend (t : term) : N :=
    let any_class := hd 0%N (all_classes m) in
    if is_of_problem m t then class_of m t else
    match t with
    | App f args => match get (results f) (map extend args) with Some class => class | None => any_class end
    | Var _ => any_class
    end.

  Lemma extend_problem t : In t (problem m) -> extend t = class_of m t.
  Proof. intros Member%is_of_problem_true. destruct t; simpl; now rewrite Member. Qed.

  Lemma results_sound f r class :
    get (results f) r = Some class -> In class (all_classes m) /\ In (class :: r) (function_rows m f).
  Proof.
    intros (t & [= <- <-] & Application)%get_some%in_map_iff. split.
    - apply filter_In in Application as [Member _]. now apply in_map.
    - apply in_map_iff. now exists t.
  Qed.

  Lemma extend_exists t : all_classes m <> [] -> In (extend t) (all_classes m).
  Proof.
    intros HasClass. assert (Any : In (hd 0%N (all_classes m)) (all_classes m)).
    { destruct (all_classes m); [contradiction|now left]. }
    destruct (is_of_problem m t) eqn:OfProblem.
    { apply is_of_problem_true in OfProblem. rewrite extend_problem by assumption. now apply in_map. }
    destruct t as [x|f args]; simpl; rewrite OfProblem; [assumption|].
    destruct (get _ _) eqn:Found; [apply (results_sound _ _ _ Found)|assumption].
  Qed.

  Lemma extend_function f args :
    bounding (fun t => In t (problem m)) -> is_some (get (results f) (map extend args)) = true ->
    In (map extend (App f args :: args)) (function_rows m f).
  Proof.
    intros Bounding HasRow. destruct (is_of_problem m (App f args)) eqn:OfProblem.
    - apply is_of_problem_true in OfProblem.
      rewrite (map_ext_in extend (class_of m)); [now apply in_function_rows|].
      intros t [<-|Argument]; apply extend_problem; [assumption|now apply (Bounding f args)].
    - simpl. rewrite OfProblem. destruct (get _ _) eqn:Found; [|discriminate].
      apply (results_sound _ _ _ Found).
  Qed.

  Lemma total_classifies R :
    is_total R = true -> bounding (fun t => In t (problem m)) -> incl (terms_in (atoms_of R)) (problem m) ->
    classifies m (written_in (atoms_of R)) any_term extend.
  Proof.
    intros [HasClass AllRows]%andb_true_iff Bounding OfRules.
    assert (Exists : forall t, In (extend t) (all_classes m)).
    { intros t. apply extend_exists. intros Empty. now rewrite Empty in HasClass. }
    split; [easy|apply extend_problem|auto| |].
    - intros t Written Ground%is_ground_true _. now apply OfRules, in_terms_in.
    - intros f patterns args Written%in_distinct Variables Arity _. apply extend_function; [assumption|].
      apply (forallb_In AllRows) in Written. unfold has_all_rows in Written.
      rewrite Variables, <- Arity, <- (map_length extend) in Written.
      apply (for_every_choice_sound _ _ _ Written).
      intros class (t & <- & _)%in_map_iff. now apply in_distinct.
  Qed.
End Total.

(** A total closed set holds all that is derivable, whether or not the rules are local. *)
Theorem closed_over_all roots closed R given a :
  let m := model_of roots closed in
  let Y t := In t (ground_terms roots) in
  is_closed m R given = true -> is_total m R = true -> incl (arguments_of (atoms_of R)) roots ->
  Forall (over Y) given -> over Y a -> yields R given a -> holds_atom m a = true.
Proof.
  intros m Y Closed Total OfRules Given Over Yields.
  pose proof (total_classifies m R Total (ground_terms_bounding roots) (ground_terms_incl _ _ OfRules)) as Classifies.
  apply (holds_problem_atom Classifies a Over), (is_closed_sound Classifies R given); auto.
  apply Forall_forall. auto using over_any_term.
Qed.
