(** Which rules of a final set are the original ones, and the claim that the
    others follow from them. *)

From Hornlocal Require Export Extensions.Conservative.

(** Clauses count as a set, so a copy of an added rule is no original. *)
Definition original_rules (R : list rule) (added : list N) : option (list rule) :=
  let? listed := map_all (lookup R) added in
  let is_added := set_of listed in
  require has_no_copies listed in Some (filter (fun r => negb (member r is_added)) R).

Lemma original_rules_incl {R added original} : original_rules R added = Some original -> incl original R.
Proof.
  unfold original_rules. destruct (map_all _ _); [|discriminate].
  destruct (has_no_copies _); [|discriminate]. intros [= <-]. apply incl_filter.
Qed.

Lemma original_or_added {R added original r} :
  original_rules R added = Some original -> In r R ->
  In r original \/ exists number, lookup R number = Some r /\ In number added.
Proof.
  unfold original_rules. destruct (map_all _ _) as [listed|] eqn:Listed; [|discriminate].
  destruct (has_no_copies _); [|discriminate]. intros [= <-] Member.
  destruct (member r (set_of listed)) eqn:Added.
  - right. now apply (map_all_only Listed), member_set_of.
  - left. apply filter_In. now rewrite Added.
Qed.

(** With its variables held rigid, each added rule's head is derived from its premises by original rules. *)
Definition shows_derived (R original : list rule) (added : list (N * list citation)) : bool :=
  let allowed := set_of original in
  let original_at number := let? r := lookup R number in require member r allowed in Some r in
  let is_derived '(number, derivation) :=
    having r := lookup R number in derives original_at (premises r) derivation [head r] in
  forallb is_derived added.

Theorem shows_derived_sound {R original added} :
  original_rules R (map fst added) = Some original -> shows_derived R original added = true ->
  conservative None [] original R.
Proof.
  intros Originals Checked. apply adds_nothing_conservative; [apply (original_rules_incl Originals)|].
  split; [contradiction|]. intros given a _ _. apply yields_no_more.
  intros r [Original|(number & Found & Added)]%(original_or_added Originals); [now apply yields_true_of|].
  apply in_map_iff in Added as ([n derivation] & [= ->] & Derived%(forallb_In Checked)).
  cbn beta iota in Derived. rewrite Found in Derived.
  intros s Premises. apply (derives_sound given s Derived); [|assumption|now left].
  intros index other. destruct (lookup R index) as [cited|]; [|discriminate].
  destruct (member cited _) eqn:Allowed; [|discriminate]. intros [= <-]. now apply member_set_of.
Qed.

(** The format asks for exactly one addition for each clause of an appendix. *)
Definition lists_the_appendix (R appendix : list rule) (e : extension) : bool :=
  let listed := map fst (additions e) in
  let first := count R in
  (count listed == count appendix) && has_no_copies listed && forallb (N.leb first) listed.

Definition shows_appendix declared (R appendix : list rule) (e : extension) : bool :=
  lists_the_appendix R appendix e && shows_conservative declared R (R ++ appendix) e.

Lemma shows_appendix_sound {declared R appendix e} :
  shows_appendix declared R appendix e = true -> adds_nothing declared (helpers_of e) R (R ++ appendix).
Proof. intros [_ Checked]%andb_true_iff. now apply shows_conservative_sound. Qed.
