(** The checker, and the theorem that what it accepts is true. *)

From Hornlocal Require Export Statement Certificate.
From Hornlocal Require Import Claims.Added Claims.Answers Claims.Nonlocal Locality.Proofs.

(** The claim that the certificate proves about the subject, or [None] if it is rejected. *)
Definition check (P : subject) (c : certificate) : option claim :=
  let k := kind c in
  let R := rules P in
  let is_local final proof := shows_local k (map clause_of final) proof in
  match offered c with
  | OfLocal proof =>
      require is_local R proof in Some (Local k)
  | OfNonlocal given goal derivation closed =>
      require shows_nonlocal k R given goal derivation closed in Some (Nonlocal k)
  | OfRepaired added proof =>
      let? original := original_rules R (map fst added) in
      require shows_derived R original added && is_local R proof in
      Some (Repaired k original)
  | OfExtended e proof =>
      let? original := original_rules R (map fst (additions e)) in
      require shows_conservative (input P) original R e && is_local R proof in
      Some (Extended k original (helpers_of e))
  | OfPolynomial appendix e proof =>
      require shows_appendix (input P) R appendix e && is_local (R ++ appendix) proof in
      Some (Polynomial k appendix (helpers_of e))
  | OfAnswers appendix e a =>
      match k with
      | Default => option_map Answers (shown_answers P appendix e a)
      | Strict => None
      end
  end.

Theorem check_sound (P : subject) (c : certificate) (verdict : claim) :
  check P c = Some verdict -> holds P verdict.
Proof.
  unfold check. destruct (offered c).
  - destruct (shows_local _ _ _) eqn:Checked; [|discriminate].
    intros [= <-]. apply (shows_local_sound _ _ _ Checked).
  - destruct (shows_nonlocal _ _ _ _ _ _) eqn:Checked; [|discriminate].
    intros [= <-]. apply (shows_nonlocal_sound _ _ _ _ _ _ Checked).
  - destruct (original_rules _ _) eqn:Originals; [|discriminate].
    destruct (_ && _) eqn:Checked; [|discriminate]. passed Checked as [Derived IsLocal%shows_local_sound].
    intros [= <-]. split; [assumption|apply (shows_derived_sound Originals Derived)].
  - destruct (original_rules _ _) eqn:Originals; [|discriminate].
    destruct (_ && _) eqn:Checked; [|discriminate].
    passed Checked as [Agree%shows_conservative_sound IsLocal%shows_local_sound].
    intros [= <-]. split; [assumption|].
    apply adds_nothing_conservative; [apply (original_rules_incl Originals)|assumption].
  - destruct (_ && _) eqn:Checked; [|discriminate].
    passed Checked as [Agree%shows_appendix_sound IsLocal%shows_local_sound].
    intros [= <-]. split; [assumption|].
    apply adds_nothing_conservative; [apply incl_appl, incl_refl|assumption].
  - destruct (kind c); [discriminate|].
    destruct (shown_answers _ _ _ _) eqn:Checked; [|discriminate].
    intros [= <-]. apply (shown_answers_sound _ _ _ _ _ Checked).
Qed.
