(** The claim that a problem's questions have certain answers.

    Derivations and the closed set are about the final set, which agrees with
    the original rules about this problem. Refutations are about the original rules. *)

From Hornlocal Require Import Claims.Added Claims.Complete Refutations.Superset Refutations.Tables.

(** What the certificate says of one question. *)
Record reply := Reply { asked : list atom; listed : list (list atom); complete : bool; refuted : bool }.

Definition is_refutation (P : subject) (r : refutation) : bool :=
  match r with
  | BySearch number moves tables =>
      having question := lookup (questions P) number in
      refutes_by_search (rules P) (facts P) tables question moves
  | BySuperset others proof closed denials =>
      refutes_by_superset (rules P) (facts P) (questions P) others proof closed denials
  end.

Definition refuted_numbers (r : refutation) : list N :=
  match r with
  | BySearch number _ _ => [number]
  | BySuperset _ _ _ denials => map fst denials
  end.

(** The certificate gives only the values of the variables, so what is listed are instances of the question. *)
Definition reply_to (denied : list N) (numbered_question : list atom * N) (given : listing) : option reply :=
  let (question, number) := numbered_question in
  let? all := map_all (fun written => assignment as_written written (arguments_of question)) (instances given) in
  Some (Reply question (map (fun s => map (instance s) question) all) (is_complete given) (among number denied)).

Fixpoint replies_to denied (numbered_questions : list (list atom * N)) (given : list listing) : option (list reply) :=
  match numbered_questions, given with
  | [], [] => Some []
  | question :: others, first :: rest =>
      let? r := reply_to denied question first in
      option_map (cons r) (replies_to denied others rest)
  | _, _ => None
  end.

Definition answer_of (r : reply) : answer :=
  if negb (is_empty (listed r)) then Yes (listed r) (complete r)
  else if refuted r || complete r && forallb is_ground_atom (asked r) then No
  else if complete r then NoneAmongTerms
  else Unknown.

(** The lemmas say nothing of other facts, and the original rules nothing of the helpers. *)
Definition is_about_originals (P : subject) (helpers : list symbol) : bool :=
  forallb (fun a => may_have_facts (input P) helpers (predicate a)) (facts P)
  && forallb (fun a => negb (among (predicate a) helpers)) (concat (questions P)).

Definition are_complete (P : subject) (final : list rule) (a : answer_evidence) (replies : list reply) : bool :=
  match closure a with
  | None => forallb (fun r => negb (complete r)) replies
  | Some (proof, closed) =>
      let m := problem_model P final closed in
      shows_local Default (map clause_of final) proof
      && is_closed m final (facts P)
      && forallb (fun r => negb (complete r) || has_no_others m (asked r) (listed r)) replies
  end.

Definition shown_answers (P : subject) (appendix : list rule) (e : extension) (a : answer_evidence)
  : option (list answer) :=
  let final := rules P ++ appendix in
  let denied := flat_map refuted_numbers (refutations a) in
  let? replies := replies_to denied (numbered 0 (questions P)) (listings a) in
  require forallb is_ground_atom (facts P)
          && shows_appendix (input P) (rules P) appendix e
          && is_about_originals P (helpers_of e)
          && derives (rule_in (map clause_of final)) (facts P) (answer_derivation a) (concat (flat_map listed replies))
          && are_complete P final a replies
          && forallb (is_refutation P) (refutations a) in
  Some (map answer_of replies).

(** * Soundness *)

(** A reply is about a question of the problem, lists instances of it, and is refuted only if that question is. *)
Record well_formed (P : subject) (denied : list N) (r : reply) : Prop := {
  is_asked : In (asked r) (questions P);
  lists_instances : forall atoms, In atoms (listed r) -> exists s, atoms = map (instance s) (asked r);
  is_denied : refuted r = true -> exists number, In number denied /\ lookup (questions P) number = Some (asked r) }.

Lemma reply_to_sound P denied question number given r :
  lookup (questions P) number = Some question -> reply_to denied (question, number) given = Some r ->
  asked r = question /\ well_formed P denied r.
Proof.
  unfold reply_to. intros Found. destruct (map_all _ _) as [all|]; [|discriminate].
  intros [= <-]. repeat split; simpl.
  - apply (lookup_In Found).
  - intros atoms (s & <- & _)%in_map_iff. now exists s.
  - intros Denied%among_true. now exists number.
Qed.

Lemma replies_to_sound P denied some :
  forall first given replies,
    (forall question number, In (question, number) (numbered first some) -> lookup (questions P) number = Some question) ->
    replies_to denied (numbered first some) given = Some replies ->
    map asked replies = some /\ Forall (well_formed P denied) replies.
Proof.
  induction some as [|question others IH]; intros first [|listing rest] replies Numbers Checked;
    try discriminate; cbn [numbered replies_to] in Checked.
  - now injection Checked as <-.
  - destruct (reply_to _ _ _) as [r|] eqn:First; [|discriminate].
    destruct (replies_to _ _ _) as [later|] eqn:Later; [|discriminate]. injection Checked as <-.
    apply (reply_to_sound P) in First as [<- First]; [|apply Numbers; now left].
    apply IH in Later as [<- Later]; [auto|]. intros q number Member. apply Numbers. now right.
Qed.

Lemma is_refutation_sound P r number question :
  Forall (over ground) (facts P) -> is_refutation P r = true ->
  In number (refuted_numbers r) -> lookup (questions P) number = Some question ->
  forall s, ~ solves P question s.
Proof.
  intros Ground Checked Denied Found s Solves.
  enough (Unanswerable : unanswerable (rules P) (facts P) question).
  { apply (Unanswerable s), Forall_map_In. auto using follows_yields. }
  destruct r; simpl in Checked, Denied.
  - destruct Denied as [->|[]]. rewrite Found in Checked. apply (refutes_by_search_sound _ _ _ _ _ Ground Checked).
  - apply (refutes_by_superset_sound _ _ _ _ _ _ _ _ _ Ground Checked Denied Found).
Qed.

Lemma are_complete_sound P appendix a denied replies r :
  Forall (over ground) (facts P) -> are_complete P (rules P ++ appendix) a replies = true ->
  In r replies -> well_formed P denied r -> complete r = true ->
  forall s, solves_among_terms P (asked r) s -> In (map (instance s) (asked r)) (listed r).
Proof.
  unfold are_complete. intros Ground Checked Member [Asked Instances _] Complete s.
  destruct (closure a) as [[proof closed]|].
  - passed Checked as [[IsLocal Closed] Checked].
    apply (forallb_In Checked) in Member. rewrite Complete in Member.
    apply (has_no_others_sound P appendix closed proof); assumption.
  - apply (forallb_In Checked) in Member. now rewrite Complete in Member.
Qed.

(** What the final set derives of a question's predicates, the original rules do. *)
Lemma listed_follows P helpers final question other s :
  Forall (over ground) (facts P) -> adds_nothing (input P) helpers (rules P) final ->
  is_about_originals P helpers = true -> In question (questions P) ->
  (forall a, In a (map (instance other) question) -> yields final (facts P) (instance s a)) ->
  (forall x, ground (s x)) -> solves P (map (instance other) question) s.
Proof.
  intros Ground Agree [Facts Questions]%andb_true_iff Asked Yields Values a Member.
  apply yields_follows; [assumption|now apply ground_instance|]. apply Agree; [| |auto].
  - intros fact Fact. apply may_have_facts_true, (forallb_In Facts Fact).
  - apply in_map_iff in Member as (b & <- & Member).
    apply among_false, (forallb_In (x := b) Questions), in_concat. eauto.
Qed.

Lemma ground_question_among_terms P question s :
  forallb is_ground_atom question = true -> solves P question s -> solves_among_terms P question s.
Proof.
  intros Ground%are_ground_atoms Solves. split; [assumption|].
  intros x (t & (a & Member & Argument)%in_flat_map & Occurs)%in_flat_map.
  now destruct (Forall_In (Forall_In Ground Member) Argument x).
Qed.

Lemma answer_of_correct P r :
  (forall atoms, In atoms (listed r) -> exists s, atoms = map (instance s) (asked r)) ->
  (forall atoms s, In atoms (listed r) -> (forall x, ground (s x)) -> solves P atoms s) ->
  (complete r = true -> forall s, solves_among_terms P (asked r) s -> In (map (instance s) (asked r)) (listed r)) ->
  (refuted r = true -> forall s, ~ solves P (asked r) s) ->
  correct P (asked r) (answer_of r).
Proof.
  unfold answer_of. intros Instances Follow Complete Refuted.
  destruct (listed r) as [|atoms others]; simpl.
  - destruct (refuted r); [exact (Refuted eq_refl)|]. destruct (complete r); [|exact I]. simpl.
    destruct (forallb _ _) eqn:Ground; intros s Solves; apply (Complete eq_refl s); [|assumption].
    now apply ground_question_among_terms.
  - now repeat split.
Qed.

Lemma Forall2_maps {A B C} (related : B -> C -> Prop) (f : A -> B) (g : A -> C) l :
  (forall x, In x l -> related (f x) (g x)) -> Forall2 related (map f l) (map g l).
Proof. induction l; simpl; auto. Qed.

Theorem shown_answers_sound P appendix e a answers :
  shown_answers P appendix e a = Some answers -> holds P (Answers answers).
Proof.
  unfold shown_answers. destruct (replies_to _ _ _) as [replies|] eqn:Replies; [|discriminate].
  destruct (_ && _) eqn:Checked; [|discriminate]. intros [= <-].
  passed Checked as [[[[[Ground%are_ground_atoms Agree%shows_appendix_sound] About] Derived] Complete] Refuted].
  apply (replies_to_sound P) in Replies as [Asked WellFormed].
  2: { intros question number Found%numbered_lookup. now rewrite N.sub_0_r in Found. }
  split; [assumption|]. rewrite <- Asked. apply Forall2_maps. intros r Member.
  pose proof (Forall_In WellFormed Member) as Formed. apply answer_of_correct.
  - apply Formed.
  - intros atoms s Listed. destruct (lists_instances _ _ _ Formed atoms Listed) as [other ->].
    apply (listed_follows _ _ _ _ _ _ Ground Agree About); [apply Formed|].
    intros b OfInstance. rewrite <- (rules_of_clauses (rules P ++ appendix)).
    apply (derives_from_facts s Derived Ground), in_concat. eauto using in_flat_map_of.
  - apply (are_complete_sound _ _ _ _ _ _ Ground Complete Member Formed).
  - intros (number & (refutation & Listed & Denied)%in_flat_map & Found)%(is_denied _ _ _ Formed).
    apply (is_refutation_sound P refutation number _ Ground (forallb_In Refuted Listed) Denied Found).
Qed.
