(** What the manual concludes from the claims, proved from their meaning alone. *)

From Hornlocal Require Import Basics.Derivability.

Theorem not_both_local_and_nonlocal k R : local k R -> ~ nonlocal k R.
Proof. intros IsLocal (given & goal & Ground & Follows & NotLocally). auto. Qed.

(** The other half of Definition 4. *)
Theorem locally_follows k R given goal : follows_locally k R given goal -> follows R given goal.
Proof. apply derivable_over_more. now intros t [Ground _]. Qed.

Theorem strict_implies_default R : local Strict R -> local Default R.
Proof.
  intros IsLocal given goal Ground Follows. generalize (IsLocal given goal Ground Follows).
  apply derivable_over_more. intros t. unfold problem_terms. rewrite <- !in_terms_in, app_nil_r.
  apply terms_in_incl, incl_appl, incl_refl.
Qed.

(** A search of the extension, over the problem's terms, decides the original rules. *)
Theorem local_extension_decides k declared helpers original extension given goal :
  local k extension -> conservative declared helpers original extension ->
  Forall (over ground) (goal :: given) ->
  (forall a, In a given -> takes_facts declared helpers (predicate a)) -> ~ In (predicate goal) helpers ->
  follows original given goal <-> follows_locally k extension given goal.
Proof.
  intros IsLocal (Included & _ & NothingNew) Ground Allowed NoHelper. split.
  - intros Follows. apply (IsLocal _ _ Ground). revert Follows. now apply derivable_weaken.
  - intros Follows%locally_follows. now apply (NothingNew _ _ (Forall_inv_tail Ground)).
Qed.

Theorem yes_has_a_solution P question listed complete :
  correct P question (Yes listed complete) -> exists s, solves P question s.
Proof.
  intros (Lists & Instances & Follow & _). destruct listed as [|atoms others]; [contradiction|].
  destruct (Instances atoms (in_eq _ _)) as [s ->].
  exists (compose s grounding). intros a Member. rewrite <- (factors_atom (compose_factors s grounding)).
  apply (Follow _ grounding (in_eq _ _) grounding_ground), in_map, Member.
Qed.
