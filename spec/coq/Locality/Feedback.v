(** Lemma 3 of the paper: rules that have no feedback event are local. *)

From Hornlocal Require Export Basics.Derivability.

Definition inside (Y : list term) (t : term) : Prop := In t Y.

(** A bounding set that holds the terms of the [given] facts, and the terms
    that are [present] in every problem. *)
Record suitable (present : set term) (given : list atom) (Y : list term) : Prop := {
  suitable_bounding : bounding (inside Y);
  suitable_facts : Forall (over (inside Y)) given;
  suitable_present : forall t, member t present = true -> ground t /\ In t Y }.

(** Such a set with a one-step extension, α (Definition 11). *)
Record situation (present : set term) := Situation {
  given_facts : list atom;
  old_terms : list term;
  new_term : term;
  old_suitable : suitable present given_facts old_terms;
  new_outside : ~ In new_term old_terms;
  new_arguments : incl (direct_subterms new_term) old_terms }.
Arguments given_facts {present}.
Arguments old_terms {present}.
Arguments new_term {present}.
Arguments old_suitable {present}.
Arguments new_outside {present}.
Arguments new_arguments {present}.

Notation in_Y w := (inside (old_terms w)).
Notation in_Y_or_new w := (inside (new_term w :: old_terms w)).

(** No situation is a feedback event (Definition 12). *)
Definition no_feedback (R : list rule) (present : set term) : Prop :=
  forall (w : situation present) a,
    over (in_Y w) a -> derivable R (given_facts w) (in_Y_or_new w) a ->
    derivable R (given_facts w) (in_Y w) a.

(** Locality, for every suitable set and not only the least. *)
Definition stays_inside (R : list rule) (present : set term) : Prop :=
  forall given Y a,
    suitable present given Y -> over (inside Y) a -> yields R given a -> derivable R given (inside Y) a.

Section Growing.
  Context (R : list rule) (present : set term) (given : list atom).
  Hypothesis NoFeedback : no_feedback R present.

  (** [Z] has more terms than [Y], but they give nothing new about [Y]. *)
  Record grows (Y Z : list term) : Prop := {
    grows_suitable : suitable present given Z;
    grows_incl : incl Y Z;
    grows_in_vain : forall a, over (inside Y) a ->
      derivable R given (inside Z) a -> derivable R given (inside Y) a }.

  Lemma grows_refl Y : suitable present given Y -> grows Y Y.
  Proof. split; auto using incl_refl. Qed.

  Lemma grows_trans X Y Z : grows X Y -> grows Y Z -> grows X Z.
  Proof.
    intros [_ InY BackToX] [Suitable InZ BackToY]. split; [assumption|eauto using incl_tran|].
    intros a Over Derivable. apply BackToX, BackToY; try assumption. exact (over_weaken _ _ _ InY Over).
  Qed.

  Lemma grows_by_one Y t :
    suitable present given Y -> ~ In t Y -> incl (direct_subterms t) Y -> grows Y (t :: Y).
  Proof.
    intros Suitable Outside Arguments. split.
    - destruct Suitable as [Bounding Facts Present]. split.
      + intros f args u [->|Old] Argument; right; [now apply Arguments|now apply (Bounding f args)].
      + revert Facts. apply Forall_impl. intros a. apply over_weaken. now right.
      + intros u [Ground Old]%Present. auto with datatypes.
    - now right.
    - apply (NoFeedback (Situation present given Y t Suitable Outside Arguments)).
  Qed.

  (** Every suitable set grows into one of which [P] is true. *)
  Definition eventually (P : list term -> Prop) : Prop :=
    forall Y, suitable present given Y -> exists Z, grows Y Z /\ P Z.

  Lemma eventually_all {A} (P : A -> list term -> Prop) (l : list A) :
    (forall x Y Z, incl Y Z -> P x Y -> P x Z) ->
    (forall x, In x l -> eventually (P x)) ->
    eventually (fun Z => forall x, In x l -> P x Z).
  Proof.
    intros Lasting. induction l as [|first l IH]; intros Each X Suitable.
    - exists X. split; [now apply grows_refl|contradiction].
    - destruct (Each first (in_eq _ _) X Suitable) as (Y & ToY & First).
      destruct (IH (fun x Member => Each x (in_cons _ _ _ Member)) Y) as (Z & ToZ & Rest); [apply ToY|].
      exists Z. split; [now apply grows_trans with Y|].
      intros x [<-|Member]; [|auto]. apply Lasting with Y; [apply ToZ|assumption].
  Qed.

  Lemma eventually_after_arguments t : eventually (incl (direct_subterms t)) -> eventually (In t).
  Proof.
    intros Arguments X Suitable. destruct (Arguments X Suitable) as (Y & ToY & Included).
    destruct (among t Y) eqn:Among.
    - exists Y. now rewrite <- among_true.
    - exists (t :: Y). split; [|now left].
      apply grows_trans with Y, grows_by_one; [assumption|apply ToY| |assumption].
      rewrite <- among_true. congruence.
  Qed.

  Lemma eventually_every_term t : eventually (In t).
  Proof.
    induction t as [x|f args IH] using term_induction; apply eventually_after_arguments.
    - apply (eventually_all (@In term) []); [auto|contradiction].
    - apply (eventually_all (@In term) args); auto.
  Qed.

  Lemma eventually_derivable a : yields R given a -> eventually (fun Z => derivable R given (inside Z) a).
  Proof.
    induction 1 as [a Fact|r s Member _ IH _]; intros X Suitable.
    - exists X. auto using grows_refl, by_fact.
    - destruct (eventually_all (fun p Z => derivable R given (inside Z) (instance s p)) (premises r))
        with (Y := X) as (Y & ToY & Premises); auto.
      { intros p Y Z. apply derivable_over_more. }
      destruct (eventually_all (@In term) (arguments (instance s (head r))))
        with (Y := Y) as (Z & ToZ & Head); [auto|auto using eventually_every_term|apply ToY|].
      exists Z. split; [now apply grows_trans with Y|].
      apply by_rule; [assumption| |now apply Forall_forall].
      intros p Premise. apply derivable_over_more with (inside Y); [apply ToZ|auto].
  Qed.
End Growing.

Theorem no_feedback_stays_inside R present : no_feedback R present -> stays_inside R present.
Proof.
  intros NoFeedback given Y a Suitable Over Yields.
  destruct (eventually_derivable R present given NoFeedback a Yields Y Suitable) as (Z & ToZ & Derivable).
  now apply ToZ.
Qed.

(** * The terms of a problem *)

(** The atoms whose ground terms count among those of every problem. *)
Definition counted (k : strictness) (R : list rule) : list atom :=
  match k with Strict => [] | Default => atoms_of R end.

Definition present_terms (k : strictness) (R : list rule) : list term := terms_in (counted k R).

Lemma ground_terms_suitable k R given roots :
  Forall (over ground) given -> incl (arguments_of (given ++ counted k R)) roots ->
  suitable (set_of (present_terms k R)) given (ground_terms roots).
Proof.
  unfold arguments_of. rewrite flat_map_app. intros Ground [Facts Rules]%incl_app_inv. split.
  - apply ground_terms_bounding.
  - apply Forall_forall. intros a Fact. apply over_ground_terms; [apply (Forall_In Ground Fact)|].
    intros t Argument. apply Facts, (in_arguments_of Fact Argument).
  - intros t Present%member_set_of. split.
    + now apply in_ground_terms in Present.
    + apply (ground_terms_incl _ _ Rules), Present.
Qed.

Theorem stays_inside_local k R : stays_inside R (set_of (present_terms k R)) -> local k R.
Proof.
  intros StaysInside given goal [Goal Given]%Forall_cons_iff Follows%follows_yields.
  apply derivable_over_more with (inside (terms_in ((goal :: given) ++ counted k R))).
  - intros t. apply in_terms_in.
  - apply StaysInside; [| |assumption].
    + apply ground_terms_suitable; [assumption|]. apply arguments_of_incl. now right.
    + apply over_terms_in; [assumption|now left].
Qed.
