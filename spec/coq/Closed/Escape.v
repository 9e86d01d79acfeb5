(** A set that holds the facts, and from which no rule instance leads out,
    holds all that is derivable.

    The search for such an instance is a join with a column for each subterm of
    the rule. Every instance satisfies its literals, with each term's class in
    its column. *)

From Hornlocal Require Export Closed.Model.

Section Checks.
  Context (m : model).

  (** A premise ties its arguments to the set's atoms. *)
  Definition premise_literal (p : atom) : list literal :=
    to_list (let? table := extent_of m (predicate p) in Some (Literal table (arguments p))).

  (** A compound subterm is tied to its arguments by the problem's terms with its symbol. *)
  Definition function_literal (t : term) : list literal :=
    match t with
    | App f args => [Literal (relation_of (function_rows m f)) (t :: args)]
    | Var _ => []
    end.

  (** A variable that nothing else ties ranges over all the problem's terms. *)
  Definition range_literal (t : term) : literal :=
    Literal (relation_of (map (fun class => [class]) (all_classes m))) [t].

  Definition literals (body : list atom) (open : list term) : list literal :=
    let ties := flat_map premise_literal body ++ flat_map function_literal open in
    let tied := flat_map columns ties in
    ties ++ map range_literal (filter (fun t => negb (among t tied)) open).

  (** Whether each instance whose [body] is in the set satisfies the [goal]. A
      strict problem may lack a term that the rule spells out, and then there is
      no instance. *)
  Definition cannot_escape (body : list atom) (goal : literal) : bool :=
    let all := distinct (all_subterms (columns goal ++ arguments_of body)) in
    let fixed := filter is_ground all in
    let demands := literals body (filter (fun t => negb (is_ground t)) all) in
    negb (forallb (is_of_problem m) fixed)
    || entails (length demands) demands goal (map (fun t => (t, class_of m t)) fixed).

  Definition is_closed_under (r : rule) : bool :=
    match extent_of m (predicate (head r)) with
    | Some table => cannot_escape (premises r) (Literal table (arguments (head r)))
    | None => true
    end.

  Definition is_closed (R : list rule) (given : list atom) : bool :=
    forallb (holds_atom m) given && forallb is_closed_under R.
End Checks.

(** [class] gives each term of [Y] a class, in a way that the relations of [m]
    describe, as far as the terms that are [written] can tell. *)
Record classifies (m : model) (written Y : term -> Prop) (class : term -> N) : Prop := {
  classified_bounding : bounding Y;
  class_of_problem : forall t, In t (problem m) -> class t = class_of m t;
  class_exists : forall t, Y t -> In (class t) (all_classes m);
  written_ground : forall t, written t -> is_ground t = true -> Y t -> In t (problem m);
  written_function : forall f patterns args,
    written (App f patterns) -> is_ground (App f patterns) = false -> length args = length patterns ->
    Y (App f args) -> In (map class (App f args :: args)) (function_rows m f) }.

(** The problem's own terms are classified, whatever is written. *)
Lemma problem_classified roots closed written :
  let m := model_of roots closed in classifies m written (fun t => In t (problem m)) (class_of m).
Proof.
  split; auto using in_function_rows.
  - apply ground_terms_bounding.
  - intros t. apply in_map.
Qed.

Section Soundness.
  Context {m written Y class} (Classifies : classifies m written Y class).

  Lemma literals_fulfilled s body open :
    (forall p, In p body -> in_set m class (instance s p)) ->
    (forall t, In t open -> written t /\ is_ground t = false /\ Y (substitute s t)) ->
    Forall (fulfilled (fun t => class (substitute s t))) (literals m body open).
  Proof.
    intros Body Open. unfold literals. rewrite !Forall_app, !Forall_flat_map, Forall_map.
    repeat split; apply Forall_forall.
    - intros p Premise%Body. unfold in_set, premise_literal in *. simpl in Premise.
      destruct (extent_of m (predicate p)); repeat constructor. now rewrite map_map in Premise.
    - intros [x|f args] (Written & Variables & InY)%Open; repeat constructor.
      apply in_relation_of. cbn [columns]. rewrite <- map_map.
      apply (written_function _ _ _ _ Classifies f args); [assumption|assumption|apply map_length|assumption].
    - intros t [(_ & _ & InY)%Open _]%filter_In.
      apply in_relation_of, (in_map (fun class => [class])), Classifies, InY.
  Qed.

  Theorem cannot_escape_sound body goal s :
    let roots := columns goal ++ arguments_of body in
    cannot_escape m body goal = true ->
    (forall t, In t (all_subterms roots) -> written t) ->
    (forall t, In t roots -> Y (substitute s t)) ->
    (forall p, In p body -> in_set m class (instance s p)) ->
    In (map class (map (substitute s) (columns goal))) (rows (source goal)).
  Proof.
    intros roots Checked Written Roots Body. unfold cannot_escape in Checked. fold roots in Checked.
    assert (InY : forall t, In t (all_subterms roots) -> Y (substitute s t)).
    { intros t. apply (bounding_all_subterms (bounding_patterns s (classified_bounding _ _ _ _ Classifies)) Roots). }
    assert (Fixed : forall t, In t (filter is_ground (distinct (all_subterms roots))) ->
                              substitute s t = t /\ In t (problem m)).
    { intros t [Subterm Ground]%filter_In. rewrite in_distinct in Subterm.
      assert (Same : substitute s t = t) by now apply ground_unchanged, is_ground_true.
      split; [assumption|]. apply Classifies; auto. rewrite <- Same. auto. }
    apply orb_true_iff in Checked as [Lacking|Entailed].
    { apply negb_true_iff, not_true_iff_false in Lacking. destruct Lacking.
      apply forallb_forall. intros t [_ Member]%Fixed. now apply is_of_problem_true. }
    rewrite map_map. apply (entails_sound _ _ _ _ _ Entailed).
    - intros column x (t & [= <- <-] & [-> Member]%Fixed)%in_map_iff. symmetry. now apply Classifies.
    - apply literals_fulfilled; [assumption|].
      intros t [Subterm Variables%negb_true_iff]%filter_In. rewrite in_distinct in Subterm. auto.
  Qed.

  Lemma holds_problem_atom a : over (fun t => In t (problem m)) a -> holds_atom m a = true <-> in_set m class a.
  Proof. intros Over. apply holds_atom_true. revert Over. apply over_weaken, Classifies. Qed.

  Theorem is_closed_sound R given a :
    is_closed m R given = true ->
    (forall t, written_in (atoms_of R) t -> written t) ->
    Forall (over (fun t => In t (problem m))) given -> Forall (over Y) given ->
    derivable R given Y a -> in_set m class a.
  Proof.
    intros [Facts Rules]%andb_true_iff Written OfProblem OverY.
    induction 1 as [a Fact|r s Member Premises IH Head].
    { apply holds_problem_atom; [apply (Forall_In OfProblem Fact)|apply (forallb_In Facts Fact)]. }
    pose proof (forallb_In Rules Member) as Closed. unfold is_closed_under in Closed. unfold in_set. simpl.
    destruct (extent_of m (predicate (head r))) as [table|]; [|exact I].
    apply (cannot_escape_sound _ _ s Closed); [| |assumption].
    - intros t (root & Root & Below)%in_flat_map. apply Written, (in_flat_map_of _ _ root); [|assumption].
      revert Root. apply (arguments_of_incl (rule_atoms r)). intros b. now apply in_atoms_of.
    - apply (over_instances Y s (rule_atoms r)). constructor; [assumption|].
      apply Forall_map_In. intros p Premise. apply (derivable_over OverY (Premises p Premise)).
  Qed.
End Soundness.

(** A closed set holds all that is derivable over the problem's terms. *)
Corollary closed_over_problem roots closed R given a :
  let m := model_of roots closed in
  let Y t := In t (ground_terms roots) in
  is_closed m R given = true -> Forall (over Y) given -> derivable R given Y a -> holds_atom m a = true.
Proof.
  intros m Y Closed Given Derivable. pose proof (problem_classified roots closed any_term) as Classifies.
  apply (holds_problem_atom Classifies); [apply (derivable_over Given Derivable)|].
  now apply (is_closed_sound Classifies R given).
Qed.
