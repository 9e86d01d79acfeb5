(** The four kinds of proof of locality. *)

From Hornlocal Require Export Locality.Feedback Basics.Steps.
From Hornlocal Require Import Locality.Evident Locality.Induction.

(** Locality does not rest on a way's derivation, but the format asks for it. *)
Definition is_bounded_way (all : list clause) (v : way) : bool :=
  holds_alpha (way_assumptions v) (way_atom v)
  && derives (rule_in all) (sigma (way_assumptions v)) (way_derivation v) [way_atom v].

Definition is_invariant_way (v : way) : bool :=
  holds_alpha (way_assumptions v) (way_atom v) && is_empty (way_derivation v).

Definition shows_local (k : strictness) (all : list clause) (proof : locality) : bool :=
  let present := present_terms k (rules_of all) in
  let by_listing listed := rules_out_feedback (MakeContext all (set_of present) [] listed true) in
  match proof with
  | ByTemplates listed starts => rules_out_feedback (MakeContext all (set_of present) listed [] false) starts
  | Bounded listed starts => forallb (is_bounded_way all) listed && by_listing listed starts
  | Invariant listed starts => forallb is_invariant_way listed && by_listing listed starts
  | Evident => is_evidently_local (rules_of all) present
  end.

Theorem shows_local_stays_inside {k all proof} :
  shows_local k all proof = true -> stays_inside (rules_of all) (set_of (present_terms k (rules_of all))).
Proof.
  intros Checked. apply no_feedback_stays_inside. destruct proof; cbn [shows_local] in Checked.
  - exact (rules_out_feedback_sound _ _ Checked).
  - passed Checked as [_ Checked]. exact (rules_out_feedback_sound _ _ Checked).
  - passed Checked as [_ Checked]. exact (rules_out_feedback_sound _ _ Checked).
  - now apply is_evidently_local_sound.
Qed.

Corollary shows_local_sound k R proof : shows_local k (map clause_of R) proof = true -> local k R.
Proof. intros Checked%shows_local_stays_inside%stays_inside_local. now rewrite rules_of_clauses in Checked. Qed.
