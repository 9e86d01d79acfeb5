(** A backtracking join, which misses no solution.

    Its columns are terms, and its values are numbers. It takes the literal
    with the fewest candidate rows first, which affects only its speed. *)

From Hornlocal Require Export Basics.Terms.

Definition row := list N.

(** * Relations *)

Definition any_row : positive := 1.
Definition whole_row (r : row) : positive := hash r 2.
Definition one_cell (cell : N * N) : positive := hash (fst cell) (hash (snd cell) 3).

(** The keys under which a row is filed. A search may use any one of them. *)
Definition features (r : row) : list positive := any_row :: whole_row r :: map one_cell (numbered 0 r).

Record relation := { rows : list row; indexed : index row; is_indexed : indexed = index_of features rows }.

Definition relation_of (listed : list row) : relation :=
  {| rows := distinct listed; is_indexed := eq_refl |}.

Lemma in_relation_of listed r : In r (rows (relation_of listed)) <-> In r listed.
Proof. apply in_distinct. Qed.

Lemma under_feature table key r :
  In r (items (under key (indexed table))) <-> In r (rows table) /\ In key (features r).
Proof. rewrite is_indexed. apply under_index_of. Qed.

Definition contains (table : relation) (r : row) : bool :=
  among r (items (under (whole_row r) (indexed table))).

Lemma contains_true table r : contains table r = true <-> In r (rows table).
Proof. unfold contains. rewrite among_true, under_feature. simpl. tauto. Qed.

(** * Literals and bindings *)

(** The demand that the values of the [columns] make a row of the [source]. *)
Record literal := Literal { source : relation; columns : list term }.

Definition bindings := list (term * N).

Definition filled (bound : bindings) (l : literal) : option row := map_all (entry_in bound) (columns l).

(** Gives the free [columns] their values from [r], if the others agree with it. *)
Fixpoint bind (columns : list term) (r : row) (bound : bindings) : option bindings :=
  match columns, r with
  | column :: columns, cell :: r =>
      match entry_in bound column with
      | Some value => require value == cell in bind columns r bound
      | None => bind columns r ((column, cell) :: bound)
      end
  | _, _ => Some bound
  end.

(** The cheapest of some items, and the others. *)
Fixpoint cheapest {A} (cost : A -> N) (best : A) (others : list A) : A * list A :=
  match others with
  | [] => (best, [])
  | next :: later =>
      let (better, worse) := if (cost next <? cost best)%N then (next, best) else (best, next) in
      let (found, rest) := cheapest cost better later in
      (found, worse :: rest)
  end.

Lemma cheapest_keeps {A} (P : A -> Prop) cost others :
  forall best, P best -> Forall P others ->
  P (fst (cheapest cost best others)) /\ Forall P (snd (cheapest cost best others)).
Proof.
  induction others as [|next later IH]; simpl; intros best Best Others; [auto|].
  apply Forall_cons_iff in Others as [Next Later]. destruct (_ <? _)%N.
  - destruct (IH next Next Later), (cheapest cost next later). simpl. auto.
  - destruct (IH best Best Later), (cheapest cost best later). simpl. auto.
Qed.

(** Keys that each row has which agrees with the bindings. *)
Definition probes (bound : bindings) (l : literal) : list positive :=
  match filled bound l with
  | Some r => [whole_row r]
  | None =>
      let probe '(column, place) := to_list (let? value := entry_in bound column in Some (one_cell (value, place))) in
      flat_map probe (numbered 0 (columns l))
  end.

Definition candidates (bound : bindings) (l : literal) : bucket row :=
  let having_key key := under key (indexed (source l)) in
  fst (cheapest weight (having_key any_row) (map having_key (probes bound l))).

(** * The search *)

Definition is_satisfied (bound : bindings) (goal : literal) : bool :=
  having r := filled bound goal in contains (source goal) r.

(** Whether each way to satisfy the [open] literals satisfies the [goal]. Once
    the goal is satisfied, there is no need to go deeper. *)
Fixpoint entails (depth : nat) (open : list literal) (goal : literal) (bound : bindings) : bool :=
  is_satisfied bound goal ||
  match depth, map (fun l => (l, candidates bound l)) open with
  | S depth, first :: others =>
      let '((chosen, tried), rest) := cheapest (fun choice => weight (snd choice)) first others in
      let still_open := map fst rest in
      let try_row r :=
        match bind (columns chosen) r bound with
        | Some more => entails depth still_open goal more
        | None => true
        end in
      forallb try_row (items tried)
  | _, _ => false
  end.

Section Soundness.
  (** A solution, which gives every column a value. *)
  Context (value : term -> N).

  Definition fulfilled (l : literal) : Prop := In (map value (columns l)) (rows (source l)).

  Definition agrees (bound : bindings) : Prop := forall column x, In (column, x) bound -> x = value column.

  Lemma filled_sound bound l r : agrees bound -> filled bound l = Some r -> r = map value (columns l).
  Proof.
    intros Agrees Filled%map_all_Forall2.
    induction Filled as [|column x others cells Found%entry_in_some%Agrees _ IH]; simpl; congruence.
  Qed.

  Lemma bind_keeps terms :
    forall bound, agrees bound -> exists more, bind terms (map value terms) bound = Some more /\ agrees more.
  Proof.
    induction terms as [|column terms IH]; simpl; intros bound Agrees; [eauto|].
    destruct (entry_in bound column) as [x|] eqn:Found.
    - apply entry_in_some, Agrees in Found. destruct (equal_spec x (value column)); [auto|contradiction].
    - apply IH. intros other x [[= <- <-]|Earlier]; auto.
  Qed.

  Lemma probes_sound bound l : agrees bound -> incl (probes bound l) (features (map value (columns l))).
  Proof.
    unfold probes. intros Agrees key. destruct (filled bound l) as [r|] eqn:Filled.
    - apply (filled_sound _ _ _ Agrees) in Filled as ->. intros [<-|[]]. right. now left.
    - intros ([column place] & Column & Probe)%in_flat_map.
      destruct (entry_in bound column) as [x|] eqn:Found; [|contradiction].
      apply entry_in_some, Agrees in Found as ->. destruct Probe as [<-|[]].
      do 2 right. now apply in_map, numbered_map.
  Qed.

  Lemma candidates_keep bound l :
    agrees bound -> fulfilled l -> In (map value (columns l)) (items (candidates bound l)).
  Proof.
    intros Agrees Fulfilled. apply (cheapest_keeps (fun found => In _ (items found))).
    - apply under_feature. split; [assumption|now left].
    - apply Forall_map_In. intros key Probe%(probes_sound _ _ Agrees). now apply under_feature.
  Qed.

  Lemma is_satisfied_sound bound goal : agrees bound -> is_satisfied bound goal = true -> fulfilled goal.
  Proof.
    unfold is_satisfied. intros Agrees. destruct (filled bound goal) as [r|] eqn:Filled; [|discriminate].
    apply (filled_sound _ _ _ Agrees) in Filled as ->. apply contains_true.
  Qed.

  Theorem entails_sound goal depth :
    forall open bound, entails depth open goal bound = true ->
    agrees bound -> Forall fulfilled open -> fulfilled goal.
  Proof.
    induction depth as [|depth IH]; cbn [entails]; intros open bound [Satisfied|Deeper]%orb_true_iff Agrees Open;
      try discriminate; try now apply (is_satisfied_sound bound).
    set (keeps := fun '((l, tried) : literal * bucket row) => fulfilled l /\ In (map value (columns l)) (items tried)).
    assert (Choices : Forall keeps (map (fun l => (l, candidates bound l)) open)).
    { apply Forall_map. revert Open. apply Forall_impl. split; auto using candidates_keep. }
    destruct Choices as [|first others First Others]; [discriminate|].
    destruct (cheapest_keeps keeps (fun choice => weight (snd choice)) others first First Others) as [Chosen Rest].
    destruct (cheapest _ first others) as [[chosen tried] rest]. destruct Chosen as [_ Tried].
    apply (forallb_In Deeper) in Tried.
    destruct (bind_keeps (columns chosen) bound Agrees) as (more & Bound & AgreesMore).
    rewrite Bound in Tried. apply (IH _ _ Tried AgreesMore), Forall_map.
    revert Rest. apply Forall_impl. now intros [l ?] [Fulfilled _].
  Qed.
End Soundness.
