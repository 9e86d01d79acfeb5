(** The statement is not empty: two certificates that hornlocal wrote give
    theorems about rules that are spelt out here. Coq itself runs the checker on
    them, so these theorems trust neither the hand-over nor the extraction.

    The Makefile writes the two certificates out as Coq files. The numbers of
    the symbols are those of the hand-over, which counts function symbols first. *)

From Hornlocal Require Import Consequences Soundness.
From Hornlocal Require build.Lattice build.Detour.

Local Open Scope N_scope.

Definition X := Var 0.
Definition Y := Var 1.
Definition Z := Var 2.

(** * The lattice rules, (5) in the paper, are local

    Each rule's variables are named in the order in which they first occur. *)

Definition join (x y : term) := App 0 [x; y].
Definition meet (x y : term) := App 1 [x; y].
Definition below (x y : term) := Atom 2 [x; y].

Definition lattice : list rule := [
  Rule (below X X) [];
  Rule (below X Y) [below X Z; below Z Y];
  Rule (below X (join X Y)) [];
  Rule (below X (join Y X)) [];
  Rule (below (join X Y) Z) [below X Z; below Y Z];
  Rule (below (meet X Y) X) [];
  Rule (below (meet X Y) Y) [];
  Rule (below X (meet Y Z)) [below X Y; below X Z] ].

Theorem lattice_is_local : local Default lattice.
Proof.
  apply (check_sound (Subject lattice None [] []) Lattice.the_certificate (Local Default)).
  now vm_compute.
Qed.

(** * Rules that reach [safe(a)] from [key(a)] only through [pk(a)] are not *)

Definition pk (x : term) := App 0 [x].
Definition known (x : term) := Atom 1 [x].
Definition key (x : term) := Atom 2 [x].
Definition safe (x : term) := Atom 3 [x].

Definition detour : list rule := [
  Rule (known (pk X)) [key X];
  Rule (safe X) [known (pk X)] ].

Theorem detour_is_not_local : ~ local Default detour.
Proof.
  intros IsLocal. apply (not_both_local_and_nonlocal _ _ IsLocal).
  apply (check_sound (Subject detour None [] []) Detour.the_certificate (Nonlocal Default)).
  now vm_compute.
Qed.
