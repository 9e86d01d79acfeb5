(** Lists that are indexed by binary numbers, and notations for checks that can fail. *)

From Coq Require Export Bool Lia List NArith.
Export ListNotations.

(** Goes on with the value of [e], and fails if there is none. *)
Notation "'let?' x := e 'in' rest" := (match e with Some x => rest | None => None end)
  (at level 200, x pattern, right associativity).

(** The same in a check, where to fail is to be false. *)
Notation "'having' x := e 'in' rest" := (match e with Some x => rest | None => false end)
  (at level 200, x pattern, right associativity).

Notation "'require' condition 'in' rest" := (if condition then rest else None)
  (at level 200, right associativity).

(** Splits the hypothesis that a conjunction of checks has passed. *)
Tactic Notation "passed" hyp(H) "as" simple_intropattern(parts) :=
  rewrite ?andb_true_iff in H; destruct H as parts.

Definition is_some {A} (x : option A) : bool :=
  match x with Some _ => true | None => false end.

Definition is_empty {A} (l : list A) : bool :=
  match l with [] => true | _ :: _ => false end.

Definition to_list {A} (x : option A) : list A :=
  match x with Some value => [value] | None => [] end.

Definition count {A} (l : list A) : N := fold_left (fun n _ => N.succ n) l 0%N.

Lemma is_empty_true {A} (l : list A) : is_empty l = true <-> l = [].
Proof. destruct l; simpl; split; congruence. Qed.

Lemma forallb_In {A} {f : A -> bool} {l x} : forallb f l = true -> In x l -> f x = true.
Proof. rewrite forallb_forall. auto. Qed.

Lemma Forall_In {A} {P : A -> Prop} {l x} : Forall P l -> In x l -> P x.
Proof. rewrite Forall_forall. auto. Qed.

Lemma Forall_map_In {A B} (P : B -> Prop) (f : A -> B) l :
  Forall P (map f l) <-> forall x, In x l -> P (f x).
Proof. rewrite Forall_map. apply Forall_forall. Qed.

Lemma in_flat_map_of {A B} (f : A -> list B) l x y : In x l -> In y (f x) -> In y (flat_map f l).
Proof. intros. apply in_flat_map. eauto. Qed.

(** * Items by number

    The recursion is on the list, so a huge number costs nothing. *)

Fixpoint lookup {A} (l : list A) (index : N) : option A :=
  match l, index with
  | [], _ => None
  | x :: _, N0 => Some x
  | _ :: rest, _ => lookup rest (N.pred index)
  end.

Lemma lookup_In {A} {l : list A} {index x} : lookup l index = Some x -> In x l.
Proof.
  revert index. induction l as [|y l IH]; intros index Found; [discriminate|].
  destruct index; simpl in Found.
  - left. congruence.
  - right. eauto.
Qed.

(** The item with this number, and the list without it. *)
Fixpoint take_out {A} (l : list A) (index : N) : option (A * list A) :=
  match l, index with
  | [], _ => None
  | x :: rest, N0 => Some (x, rest)
  | x :: rest, _ =>
      let? (taken, others) := take_out rest (N.pred index) in
      Some (taken, x :: others)
  end.

Lemma take_out_split {A} {l : list A} {index x rest} :
  take_out l index = Some (x, rest) ->
  exists before after, l = before ++ x :: after /\ rest = before ++ after.
Proof.
  revert index rest. induction l as [|y l IH]; intros index rest Taken; [discriminate|].
  destruct index; cbn [take_out] in Taken.
  - injection Taken as -> ->. now exists [], rest.
  - destruct (take_out l _) as [[taken others]|] eqn:Inner; [|discriminate].
    injection Taken as -> <-.
    destruct (IH _ _ Inner) as (before & after & -> & ->).
    now exists (y :: before), after.
Qed.

(** Each item with its number, counting from [first]. *)
Fixpoint numbered {A} (first : N) (l : list A) : list (A * N) :=
  match l with
  | [] => []
  | x :: rest => (x, first) :: numbered (N.succ first) rest
  end.

Lemma numbered_all {A} {l : list A} {x} : In x l -> forall first, exists n, In (x, n) (numbered first l).
Proof.
  induction l as [|y l IH]; intros Member first; [contradiction|].
  destruct Member as [->|Member].
  - exists first. now left.
  - destruct (IH Member (N.succ first)) as [n Numbered]. exists n. now right.
Qed.

Lemma numbered_from {A} {l : list A} {first x n} : In (x, n) (numbered first l) -> (first <= n)%N.
Proof.
  revert first. induction l as [|y l IH]; intros first Member; [contradiction|].
  destruct Member as [[= _ ->]|Member]; [|apply IH in Member]; lia.
Qed.

Lemma numbered_lookup {A} {l : list A} {first x n} :
  In (x, n) (numbered first l) -> lookup l (n - first) = Some x.
Proof.
  revert first. induction l as [|y l IH]; intros first Member; [contradiction|].
  destruct Member as [[= -> ->]|Later]; [now rewrite N.sub_diag|].
  pose proof (numbered_from Later) as After. apply IH in Later. rewrite N.sub_succ_r in Later.
  destruct (n - first)%N eqn:Distance; [lia|assumption].
Qed.

Lemma numbered_map {A B} (f : A -> B) l first x n :
  In (x, n) (numbered first l) -> In (f x, n) (numbered first (map f l)).
Proof.
  revert first. induction l as [|y l IH]; intros first Member; [contradiction|].
  destruct Member as [[= -> ->]|Later]; simpl; auto.
Qed.

(** * Cases and their proofs *)

(** Gives each of the [listed] proofs its case, where [None] is a case that is
    impossible. The loop is over the cases, so the certificate has no say in
    which exist: it may leave out only impossible ones. *)
Fixpoint pair_up {A B} (index : N) (cases : list (option A)) (listed : list (N * B))
  : option (list (option A * B)) :=
  match cases with
  | [] => require is_empty listed in Some []
  | case :: cases =>
      let skip _ := require negb (is_some case) in pair_up (N.succ index) cases listed in
      match listed with
      | [] => skip tt
      | (number, proof) :: later =>
          if N.eqb number index
          then option_map (cons (case, proof)) (pair_up (N.succ index) cases later)
          else skip tt
      end
  end.

Lemma pair_up_misses_none {A B} {cases : list (option A)} {index} {listed : list (N * B)} {pairs case} :
  pair_up index cases listed = Some pairs -> In (Some case) cases ->
  exists proof, In (Some case, proof) pairs.
Proof.
  revert index listed pairs.
  induction cases as [|first cases IH]; intros index listed pairs Paired Member; [contradiction|].
  assert (Skipped : (require negb (is_some first) in pair_up (N.succ index) cases listed) = Some pairs ->
                    exists proof, In (Some case, proof) pairs).
  { destruct first; [discriminate|]. destruct Member; [discriminate|simpl; eauto]. }
  simpl in Paired. destruct listed as [|[number proof] later]; [auto|].
  destruct (N.eqb number index); [|auto].
  destruct (pair_up _ cases later) as [rest|] eqn:Rest; [|discriminate].
  injection Paired as <-. destruct Member as [->|Member].
  - exists proof. now left.
  - destruct (IH _ _ _ Rest Member) as [other Found]. exists other. now right.
Qed.

(** The results of [f], if it has one for each item. *)
Fixpoint map_all {A B} (f : A -> option B) (l : list A) : option (list B) :=
  match l with
  | [] => Some []
  | x :: rest =>
      let? y := f x in
      option_map (cons y) (map_all f rest)
  end.

Lemma map_all_Forall2 {A B} {f : A -> option B} {l results} :
  map_all f l = Some results -> Forall2 (fun x y => f x = Some y) l results.
Proof.
  revert results. induction l as [|x l IH]; simpl; intros results Mapped.
  - injection Mapped as <-. constructor.
  - destruct (f x) eqn:First; [|discriminate].
    destruct (map_all f l); [|discriminate].
    injection Mapped as <-. auto.
Qed.

Lemma map_all_each {A B} {f : A -> option B} {l results x} :
  map_all f l = Some results -> In x l -> exists y, f x = Some y /\ In y results.
Proof.
  intros Mapped%map_all_Forall2. induction Mapped as [|first y l results First _ IH]; simpl.
  - contradiction.
  - intros [<-|(other & ? & ?)%IH]; eauto.
Qed.

Lemma map_all_only {A B} {f : A -> option B} {l results y} :
  map_all f l = Some results -> In y results -> exists x, f x = Some y /\ In x l.
Proof.
  intros Mapped%map_all_Forall2. induction Mapped as [|x first l results First _ IH]; simpl.
  - contradiction.
  - intros [<-|(other & ? & ?)%IH]; eauto.
Qed.
