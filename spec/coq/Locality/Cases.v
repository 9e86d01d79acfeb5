(** The cases of a proof of locality, what they mean, and what is known in them.

    Fix a situation: facts, a bounding set Y and a one-step extension α. C is
    the atoms that are derivable over Y. Templates, ways and retreats are all
    proved by one induction, on the size of derivations from C over Y ∪ {α}. *)

From Hornlocal Require Export Basics.Sizes Basics.Steps Basics.Unification Locality.Feedback.

(** What a proof of locality is about, and what its cases may cite. *)
Record context := MakeContext {
  clauses : list clause;
  ever_present : set term;
  templates : list template;
  ways : list way;
  by_ways : bool }.

(** A rule instance over Y ∪ {α} and what is assumed around it. It stands for
    all its instances. *)
Record case := Case { assumed : assumptions; used : rule; aim : option atom }.

(** A case that waits for its proof, or [None] if it is impossible. *)
Definition task := option (naming * case).

Definition assumptions_instance (s : substitution) (A : assumptions) : assumptions :=
  Assumptions (substitute s (alpha A)) (map (substitute s) (known A))
    (map (instance s) (sigma A)) (map (instance s) (gamma A)).

Definition case_instance (s : substitution) (c : case) : case :=
  Case (assumptions_instance s (assumed c)) (rule_instance s (used c)) (option_map (instance s) (aim c)).

Lemma factors_assumptions {first second both} (Factors : factors first second both) A :
  assumptions_instance second (assumptions_instance first A) = assumptions_instance both A.
Proof.
  unfold assumptions_instance. simpl.
  now rewrite (factors_term Factors), (factors_terms Factors), !(factors_atoms Factors).
Qed.

Lemma factors_case {first second both} (Factors : factors first second both) c :
  case_instance second (case_instance first c) = case_instance both c.
Proof.
  unfold case_instance. simpl.
  now rewrite (factors_assumptions Factors), (factors_rule Factors), (factors_goal Factors).
Qed.

(** Assumes besides that some [terms] are in Y and some [atoms] in C. *)
Definition assume (terms : list term) (atoms : list atom) (A : assumptions) : assumptions :=
  Assumptions (alpha A) (terms ++ known A) (atoms ++ sigma A) (gamma A).

Definition assume_in (terms : list term) (atoms : list atom) (c : case) : case :=
  Case (assume terms atoms (assumed c)) (used c) (aim c).

Definition holds_alpha (A : assumptions) (a : atom) : bool := among (alpha A) (arguments a).

(** A template speaks only of instances in which its goal is over Y. *)
Definition conditions (t : template) : assumptions :=
  assume (arguments_of (to_list (template_goal t))) [] (template_assumptions t).

Definition assumed_terms (A : assumptions) : list term :=
  alpha A :: known A ++ arguments_of (sigma A ++ gamma A).

Definition way_terms (v : way) : list term := arguments (way_atom v) ++ assumed_terms (way_assumptions v).

(** * Known terms *)

(** Y holds the arguments of α and of its own terms, and is closed under subterms. *)
Definition known_terms (c : case) : list term :=
  let A := assumed c in
  let in_Y_or_alpha := alpha A :: arguments_of (rule_atoms (used c) ++ gamma A) in
  all_subterms (flat_map direct_subterms in_Y_or_alpha ++ known A ++ arguments_of (sigma A)).

Definition is_known (cx : context) (terms : list term) (t : term) : bool :=
  among t terms || member t (ever_present cx).

(** A case in which α would be in Y has no instance. *)
Definition if_possible (cx : context) (names : naming) (c : case) : task :=
  require negb (is_known cx (known_terms c) (alpha (assumed c))) in Some (names, c).

(** * Meaning *)

Section Meaning.
  Context {cx : context} (w : situation (ever_present cx)).

  Definition in_C : atom -> Prop := derivable (rules_of (clauses cx)) (given_facts w) (in_Y w).

  (** The size of a derivation from C, over Y ∪ {α}. *)
  Definition costs : nat -> atom -> Prop := sized (rules_of (clauses cx)) in_C (in_Y_or_new w).

  Definition holds_new (a : atom) : Prop := In (new_term w) (arguments a).

  (** All the assumptions hold but Γ, which needs a size. *)
  Record met (A : assumptions) : Prop := {
    met_alpha : alpha A = new_term w;
    met_known : Forall (in_Y w) (known A);
    met_sigma : Forall in_C (sigma A) }.

  Definition accounted_for (a : atom) : Prop :=
    holds_new a /\
    exists v s, In v (ways cx) /\ met (assumptions_instance s (way_assumptions v)) /\
                a = instance s (way_atom v).

  (** What reaching a goal shows of it. A proof by templates has no ways. *)
  Definition settled (a : atom) : Prop := in_C a \/ accounted_for a.

  (** The induction hypothesis, for derivations of size at most [n]. *)
  Record hypothesis (n : nat) : Prop := {
    atoms_settled : forall a, costs n a -> by_ways cx = true \/ over (in_Y w) a -> settled a;
    templates_true : forall t s,
      In t (templates cx) -> met (assumptions_instance s (conditions t)) ->
      total costs n (map (instance s) (gamma (conditions t))) ->
      reached settled (option_map (instance s) (template_goal t)) }.

  (** The case, as it stands, is one that the step of the induction meets. There
      the premises have taken the place of the head. So if the head itself fits
      within [n], the hypothesis gives the goal: that is what a retreat uses. *)
  Record arises (n : nat) (c : case) : Prop := {
    arises_met : met (assumed c);
    arises_head : over (in_Y_or_new w) (head (used c));
    arises_total : total costs n (premises (used c) ++ gamma (assumed c));
    arises_retreat : total costs n (head (used c) :: gamma (assumed c)) -> reached settled (aim c) }.

  Definition valid (n : nat) (c : case) : Prop := arises n c -> reached settled (aim c).

  Definition proved (n : nat) (c : case) : Prop := forall s, valid n (case_instance s c).

  Definition done (n : nat) (t : task) : Prop :=
    match t with Some (_, c) => proved n c | None => True end.

  Lemma in_C_over a : in_C a -> over (in_Y w) a.
  Proof. apply derivable_over, (old_suitable w). Qed.

  Lemma over_Y_lacks_new a : over (in_Y w) a -> ~ holds_new a.
  Proof. intros Over Holds. apply (new_outside w), (Forall_In Over Holds). Qed.

  Lemma in_C_lacks_new a : holds_new a -> ~ in_C a.
  Proof. intros Holds Over%in_C_over. now apply (over_Y_lacks_new a). Qed.

  Lemma settled_in_C a : settled a -> over (in_Y w) a -> in_C a.
  Proof. intros [InC|[Holds _]] Over; [assumption|now destruct (over_Y_lacks_new a)]. Qed.

  Lemma costs_over n a : costs n a -> over (in_Y_or_new w) a.
  Proof. intros [b Over%in_C_over|]; [|assumption]. revert Over. apply over_weaken. now right. Qed.

  Lemma holds_alpha_sound s A a :
    met (assumptions_instance s A) -> holds_alpha A a = true -> holds_new (instance s a).
  Proof.
    intros [Alpha _ _] Holds%among_true. unfold holds_new. rewrite <- Alpha.
    now apply (in_map (substitute s)).
  Qed.

  Lemma arises_over n c : arises n c -> Forall (over (in_Y_or_new w)) (rule_atoms (used c) ++ gamma (assumed c)).
  Proof.
    intros [_ Head Total _]. constructor; [assumption|].
    apply Forall_forall. intros a Member. apply (costs_over n), (total_each Total Member).
  Qed.

  Lemma arises_terms n s c t :
    arises n (case_instance s c) -> In t (arguments_of (rule_atoms (used c) ++ gamma (assumed c))) ->
    in_Y_or_new w (substitute s t).
  Proof. intros Arises%arises_over. apply over_instances. now rewrite map_app. Qed.

  Lemma arguments_in_Y s t u :
    in_Y_or_new w (substitute s t) -> In u (direct_subterms t) -> in_Y w (substitute s u).
  Proof.
    destruct t as [x|f args]; [contradiction|]. intros [New|Old] Argument.
    - apply (new_arguments w). rewrite New. now apply in_map.
    - apply (bounding_patterns s (suitable_bounding _ _ _ (old_suitable w)) f args); assumption.
  Qed.

  Theorem known_sound {n s c t} :
    arises n (case_instance s c) -> is_known cx (known_terms c) t = true -> in_Y w (substitute s t).
  Proof.
    intros Arises [Known%among_true|Present]%orb_true_iff.
    2: { apply (old_suitable w) in Present as [Ground Old]. now rewrite ground_unchanged. }
    revert Known. apply (bounding_all_subterms (Y := fun t => in_Y w (substitute s t))).
    { apply bounding_patterns, (old_suitable w). }
    destruct (arises_met _ _ Arises) as [Alpha Known Sigma].
    intros u [(parent & Parent & Argument)%in_flat_map|[Assumed|OfSigma]%in_app_or]%in_app_or.
    - apply (arguments_in_Y s parent); [|assumption].
      destruct Parent as [<-|Parent]; [now left|now apply (arises_terms n s c)].
    - apply (Forall_In Known), in_map, Assumed.
    - revert u OfSigma. apply over_instances. exact (Forall_impl _ in_C_over Sigma).
  Qed.

  Lemma all_known_sound {n s c terms} :
    arises n (case_instance s c) -> forallb (is_known cx (known_terms c)) terms = true ->
    Forall (in_Y w) (map (substitute s) terms).
  Proof.
    intros Arises Checked. apply Forall_map_In. intros t Member.
    apply (known_sound Arises), (forallb_In Checked Member).
  Qed.

  Theorem if_possible_sound n names c : done n (if_possible cx names c) -> proved n c.
  Proof.
    unfold if_possible. destruct (is_known _ _ _) eqn:Known; [|auto].
    intros _ s Arises. destruct (new_outside w).
    rewrite <- (met_alpha _ (arises_met _ _ Arises)). apply (known_sound Arises Known).
  Qed.

  Lemma assume_arises n terms atoms c :
    Forall (in_Y w) terms -> Forall in_C atoms -> arises n c -> arises n (assume_in terms atoms c).
  Proof.
    intros Terms Atoms [[Alpha Known Sigma] Head Total Retreat].
    repeat split; simpl; try assumption; now apply Forall_app.
  Qed.

  Lemma assume_instance s terms atoms c :
    case_instance s (assume_in terms atoms c) =
    assume_in (map (substitute s) terms) (map (instance s) atoms) (case_instance s c).
  Proof. unfold case_instance, assumptions_instance. simpl. now rewrite !map_app. Qed.
End Meaning.
