(** The Makefile requires Coq to say that these theorems assume nothing. *)

From Hornlocal Require Import Consequences Examples Soundness.

Redirect "build/main-theorem" Print Assumptions check_sound.

Definition other_theorems :=
  (lattice_is_local, detour_is_not_local, not_both_local_and_nonlocal, locally_follows,
   strict_implies_default, local_extension_decides, yes_has_a_solution).

Redirect "build/other-theorems" Print Assumptions other_theorems.
