(** Equality tests, and hashed indexes, sets and dictionaries.

    Nothing is assumed of a hash. A poor one only makes the checker slow. *)

From Coq Require Import FMapPositive.
From Hornlocal Require Export Basics.Lists.

(** [hash x rest] puts some bits of [x] in front of [rest]. *)
Class Hashable (A : Type) := {
  equal : A -> A -> bool;
  equal_true : forall x y, equal x y = true <-> x = y;
  hash : A -> positive -> positive }.

Infix "==" := equal (at level 70).

Lemma equal_spec {A} `{Hashable A} (x y : A) : reflect (x = y) (x == y).
Proof. apply iff_reflect. symmetry. apply equal_true. Qed.

Fixpoint prepend (bits rest : positive) : positive :=
  match bits with
  | xH => rest~1
  | xO more => prepend more rest~0
  | xI more => prepend more rest~1
  end.

#[export] Instance hashable_number : Hashable N :=
  { equal := N.eqb; equal_true := N.eqb_eq; hash n := prepend (N.succ_pos n) }.

Definition all_equal {A} (same : A -> A -> bool) : list A -> list A -> bool :=
  fix compare xs ys :=
    match xs, ys with
    | [], [] => true
    | x :: xs, y :: ys => same x y && compare xs ys
    | _, _ => false
    end.

Lemma all_equal_true {A} (same : A -> A -> bool) xs :
  Forall (fun x => forall y, same x y = true <-> x = y) xs ->
  forall ys, all_equal same xs ys = true <-> xs = ys.
Proof.
  induction 1 as [|x xs First _ IH]; intros [|y ys]; simpl; try easy.
  rewrite andb_true_iff, First, IH. split.
  - now intros [-> ->].
  - now intros [= -> ->].
Qed.

#[export, refine] Instance hashable_list {A} `{Hashable A} : Hashable (list A) :=
  { equal := all_equal equal; hash l rest := fold_right hash rest l }.
Proof. intros xs. apply all_equal_true, Forall_forall. intros x _. apply equal_true. Defined.

(** Compares values by what a one-to-one function makes of them. *)
Definition hashable_by {A B} `{Hashable B} (f : A -> B) : (forall x y, f x = f y -> x = y) -> Hashable A.
Proof.
  intros Injective.
  refine {| equal x y := f x == f y; hash x := hash (f x) |}.
  intros x y. rewrite equal_true. split; [auto|congruence].
Defined.

(** * Indexes *)

(** The items under one key. Their number only guides choices. *)
Record bucket (A : Type) := Bucket { weight : N; items : list A }.
Arguments Bucket {A}.
Arguments weight {A}.
Arguments items {A}.

Definition index (A : Type) := PositiveMap.t (bucket A).

Definition under {A} (key : positive) (i : index A) : bucket A :=
  match PositiveMap.find key i with Some found => found | None => Bucket 0 [] end.

Definition file {A} (x : A) (key : positive) (i : index A) : index A :=
  let old := under key i in
  PositiveMap.add key (Bucket (N.succ (weight old)) (x :: items old)) i.

Definition index_of {A} (keys : A -> list positive) (l : list A) : index A :=
  fold_right (fun x i => fold_right (file x) i (keys x)) (PositiveMap.empty _) l.

Lemma under_file {A} (x y : A) key other i :
  In y (items (under other (file x key i))) <-> x = y /\ key = other \/ In y (items (under other i)).
Proof.
  unfold file, under at 1. destruct (Pos.eq_dec other key) as [->|Differ].
  - rewrite PositiveMap.gss. simpl. tauto.
  - rewrite PositiveMap.gso by assumption. fold (under other i). intuition congruence.
Qed.

Lemma under_index_of {A} keys (l : list A) x key :
  In x (items (under key (index_of keys l))) <-> In x l /\ In key (keys x).
Proof.
  induction l as [|y l IH]; simpl.
  - unfold under. rewrite PositiveMap.gempty. simpl. tauto.
  - transitivity (y = x /\ In key (keys y) \/ In x l /\ In key (keys x)); [|intuition congruence].
    induction (keys y) as [|first others IHkeys]; simpl.
    + tauto.
    + rewrite under_file. tauto.
Qed.

Section Collections.
  Context {A : Type} `{Hashable A}.

  Definition key_of (x : A) : positive := hash x 1.

  (** * Short lists *)

  Definition among (x : A) (l : list A) : bool := existsb (equal x) l.

  Lemma among_true x l : among x l = true <-> In x l.
  Proof.
    unfold among. rewrite existsb_exists. split.
    - now intros (y & Member & ->%equal_true).
    - exists x. now rewrite equal_true.
  Qed.

  Lemma among_false x l : negb (among x l) = true <-> ~ In x l.
  Proof. now rewrite negb_true_iff, <- not_true_iff_false, among_true. Qed.

  (** * Sets *)

  Definition set := index A.
  Definition set_of (l : list A) : set := index_of (fun x => [key_of x]) l.
  Definition add (x : A) (s : set) : set := file x (key_of x) s.
  Definition member (x : A) (s : set) : bool := among x (items (under (key_of x) s)).

  Lemma member_set_of x l : member x (set_of l) = true <-> In x l.
  Proof. unfold member, set_of. rewrite among_true, under_index_of. simpl. tauto. Qed.

  Lemma member_add x y s : member y (add x s) = true <-> x = y \/ member y s = true.
  Proof. unfold member, add. rewrite !among_true, under_file. intuition congruence. Qed.

  Fixpoint unseen (seen : set) (l : list A) : list A :=
    match l with
    | [] => []
    | x :: rest => if member x seen then unseen seen rest else x :: unseen (add x seen) rest
    end.

  Definition distinct (l : list A) : list A := unseen (set_of []) l.

  Definition has_no_copies (l : list A) : bool := count (distinct l) == count l.

  Lemma in_unseen x l : forall seen, In x (unseen seen l) <-> In x l /\ member x seen <> true.
  Proof.
    induction l as [|y l IH]; intros seen; simpl; [tauto|].
    destruct (member y seen) eqn:Seen; simpl; rewrite IH.
    - intuition congruence.
    - rewrite member_add. destruct (equal_spec y x); intuition congruence.
  Qed.

  Lemma in_distinct x l : In x (distinct l) <-> In x l.
  Proof. unfold distinct. rewrite in_unseen, member_set_of. simpl. tauto. Qed.

  (** * Dictionaries *)

  Definition dictionary (B : Type) := index (A * B).

  Definition dictionary_of {B} (entries : list (A * B)) : dictionary B :=
    index_of (fun entry => [key_of (fst entry)]) entries.

  (** The value of the first entry for [x]. *)
  Definition entry_in {B} (entries : list (A * B)) (x : A) : option B :=
    option_map snd (find (fun entry => fst entry == x) entries).

  Definition get {B} (d : dictionary B) (x : A) : option B :=
    entry_in (items (under (key_of x) d)) x.

  Lemma entry_in_some {B} {entries : list (A * B)} {x y} : entry_in entries x = Some y -> In (x, y) entries.
  Proof.
    unfold entry_in. destruct (find _ entries) as [[found value]|] eqn:Found; [|discriminate].
    apply find_some in Found as [Member <-%equal_true]. now intros [= <-].
  Qed.

  Lemma get_some {B} {entries : list (A * B)} {x y} : get (dictionary_of entries) x = Some y -> In (x, y) entries.
  Proof. now intros [Member _]%entry_in_some%under_index_of. Qed.

  Lemma get_none {B} {entries : list (A * B)} {x y} : get (dictionary_of entries) x = None -> ~ In (x, y) entries.
  Proof.
    unfold get, entry_in. destruct (find _ _) eqn:Found; [discriminate|]. intros _ Member.
    apply find_none with (x := (x, y)) in Found.
    - simpl in Found. now destruct (equal_spec x x).
    - apply under_index_of. simpl. auto.
  Qed.
End Collections.

Arguments set A : clear implicits.
Arguments dictionary A B : clear implicits.
#[global] Arguments equal : simpl never.
#[global] Arguments among : simpl never.
