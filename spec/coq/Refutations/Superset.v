(** Other rules derive no less, and even they derive no instance of the question.

    A predicate is relevant if the other rules or the witnesses mention it.
    Nothing is asked of the other rules but that they include each rule whose
    head is relevant. *)

From Hornlocal Require Import Closed.Total Locality.Proofs Refutations.Tables.

(** Any instance of [question] gives the ground atom [witness]. *)
Definition is_witness (others : list rule) (question : list atom) (witness : atom) : bool :=
  is_ground_atom witness && (among witness question || among (Rule witness question) others).

(** A set that is closed over more terms is closed over the problem's. *)
Definition superset_roots (others : list rule) (given witnesses : list atom) (closed : closed_set) : list term :=
  arguments_of (given ++ atoms_of others) ++ arguments_of witnesses ++ map fst (classes closed).

(** A closed set lacks the witnesses, and either the rules are local or the set is total. *)
Definition excludes (others : list clause) (given witnesses : list atom)
    (proof : option locality) (closed : closed_set) : bool :=
  let m := model_of (superset_roots (rules_of others) given witnesses closed) closed in
  has_no_copies (map fst (classes closed))
  && is_closed m (rules_of others) given
  && forallb (fun witness => negb (holds_atom m witness)) witnesses
  && match proof with
     | Some proof => shows_local Default others proof
     | None => is_total m (rules_of others)
     end.

Definition refutes_by_superset (R : list rule) (given : list atom) (asked : list (list atom))
    (others : list clause) proof closed (denials : list (N * atom)) : bool :=
  let witnesses := map snd denials in
  let relevant := set_of (distinct (map predicate (witnesses ++ atoms_of (rules_of others)))) in
  let is_relevant a := member (predicate a) relevant in
  let included := set_of (rules_of others) in
  let is_denial '(number, witness) :=
    having question := lookup asked number in is_witness (rules_of others) question witness in
  forallb declares_its_variables others
  && forallb is_denial denials
  && forallb (fun r => negb (is_relevant (head r)) || member r included) R
  && excludes others (filter is_relevant given) witnesses proof closed.

Lemma excludes_sound others given witnesses proof closed witness :
  excludes others given witnesses proof closed = true ->
  Forall (over ground) given -> over ground witness -> In witness witnesses ->
  ~ yields (rules_of others) given witness.
Proof.
  unfold excludes. set (roots := superset_roots _ _ _ _). intros Checked Given Ground Member Yields.
  passed Checked as [[[_ Closed] Lacks] Enough].
  pose proof (forallb_In Lacks Member) as Absent.
  apply negb_true_iff, not_true_iff_false in Absent. apply Absent.
  assert (Included : incl (arguments_of (given ++ atoms_of (rules_of others))) roots) by apply incl_appl, incl_refl.
  pose proof (ground_terms_suitable Default _ _ _ Given Included) as Suitable.
  assert (Over : over (inside (ground_terms roots)) witness).
  { apply over_ground_terms; [assumption|]. intros t Argument.
    apply in_or_app. right. apply in_or_app. left. apply (in_arguments_of Member Argument). }
  destruct proof as [proof|].
  - apply (closed_over_problem _ _ _ _ _ Closed); [apply Suitable|].
    apply (shows_local_stays_inside Enough _ _ _ Suitable Over Yields).
  - apply (closed_over_all _ _ _ _ _ Closed Enough); [|apply Suitable|assumption..].
    eapply incl_tran; [|apply Included]. apply arguments_of_incl, incl_appr, incl_refl.
Qed.

(** A derivation of a relevant atom uses only relevant facts, and rules that are included. *)
Lemma derives_no_less R others given (is_relevant : symbol -> bool) a :
  (forall b, In b (atoms_of others) -> is_relevant (predicate b) = true) ->
  (forall r, In r R -> is_relevant (predicate (head r)) = true -> In r others) ->
  yields R given a -> is_relevant (predicate a) = true ->
  yields others (filter (fun fact => is_relevant (predicate fact)) given) a.
Proof.
  intros Mentioned Included. induction 1 as [a Fact|r s Member _ IH _]; intros Relevant.
  - now apply by_fact, filter_In.
  - specialize (Included r Member Relevant). apply yields_by_rule; [assumption|].
    intros p Premise. apply (IH p Premise), (Mentioned p), (in_atoms_of Included). now right.
Qed.

Theorem refutes_by_superset_sound R given asked others proof closed denials number question :
  Forall (over ground) given -> refutes_by_superset R given asked others proof closed denials = true ->
  In number (map fst denials) -> lookup asked number = Some question -> unanswerable R given question.
Proof.
  unfold refutes_by_superset. set (relevant := set_of (distinct _)).
  intros Given Checked ([n witness] & [= ->] & Denial)%in_map_iff Asked s Solved.
  passed Checked as [[[_ Denials] Included] Excluded].
  pose proof (forallb_In Denials Denial) as Witness. cbn beta iota in Witness. rewrite Asked in Witness.
  apply andb_true_iff in Witness as [Ground%is_ground_atom_true Witness].
  apply (in_map snd) in Denial. rewrite Forall_map_In in Solved.
  assert (Relevant : forall a, In a (map snd denials) \/ In a (atoms_of (rules_of others)) ->
                               member (predicate a) relevant = true).
  { intros a Mentioned. now apply member_set_of, in_distinct, in_map, in_or_app. }
  assert (NoLess : forall a, In a question -> member (predicate a) relevant = true ->
            yields (rules_of others) (filter (fun fact => member (predicate fact) relevant) given) (instance s a)).
  { intros a Member. apply (derives_no_less R _ given (fun p => member p relevant) (instance s a)); auto.
    intros r Original%(forallb_In Included) Head. rewrite Head in Original. now apply member_set_of. }
  apply (excludes_sound _ _ _ _ _ witness Excluded); [|assumption..|].
  { apply (incl_Forall (incl_filter _ _) Given). }
  rewrite <- (ground_atom_unchanged s witness Ground).
  apply orb_true_iff in Witness as [OfQuestion%among_true|Stated%among_true]; [auto|].
  apply (yields_by_rule _ _ _ s Stated). intros p Premise. apply (NoLess p Premise), Relevant.
  right. apply (in_atoms_of Stated). now right.
Qed.
