(** Chaining forward: a list of steps, each of which rests only on what came
    before it. Derivations, the cases of a lemma and the cases of a proof of
    locality differ only in what one step may conclude.

    Nothing here unifies, so what is reached holds whatever the variables stand for. *)

From Hornlocal Require Export Basics.Derivability Basics.Naming.

(** [None] is the goal [false], which is never reached. *)
Definition reached {A} (P : A -> Prop) (goal : option A) : Prop :=
  match goal with Some x => P x | None => False end.

Definition all_of (P : atom -> Prop) (proved : set atom) : Prop :=
  forall a, member a proved = true -> P a.

Lemma all_of_set_of (P : atom -> Prop) atoms : (forall a, In a atoms -> P a) -> all_of P (set_of atoms).
Proof. intros Each a Member%member_set_of. auto. Qed.

Lemma reached_instance (P : atom -> Prop) s goal :
  reached P (option_map (instance s) goal) <-> reached (fun a => P (instance s a)) goal.
Proof. now destruct goal. Qed.

(** * Chains *)

(** Whether the steps that follow [false] must be right too. The format asks
    that of lemmas, and not of proofs of locality. *)
Inductive after_false := Stop | GoOn.

Section Chain.
  Context {Step : Type} (after : after_false).
  (** The goal that a step reaches from the atoms so far, if the step is right. *)
  Context (conclude : set atom -> Step -> option (option atom)).

  (** [Some None] if the steps reach [false], and otherwise the atoms that they prove. *)
  Fixpoint chain (proved : set atom) (steps : list Step) : option (option (set atom)) :=
    match steps with
    | [] => Some (Some proved)
    | first :: later =>
        let? conclusion := conclude proved first in
        match conclusion, after with
        | Some a, _ => chain (add a proved) later
        | None, Stop => Some None
        | None, GoOn => require is_some (chain proved later) in Some None
        end
    end.

  Theorem chain_sound (P : atom -> Prop) :
    (forall proved step goal, all_of P proved -> conclude proved step = Some goal -> reached P goal) ->
    forall steps proved result,
      all_of P proved -> chain proved steps = Some result -> reached (all_of P) result.
  Proof.
    intros EachStep. induction steps as [|first later IH]; simpl; intros proved result SoFar Chained.
    - now injection Chained as <-.
    - destruct (conclude proved first) as [conclusion|] eqn:Concluded; [|discriminate].
      apply EachStep in Concluded; [|assumption].
      destruct conclusion as [a|]; [|contradiction].
      apply (IH (add a proved)); [|assumption]. intros b [<-|Earlier]%member_add; auto.
  Qed.
End Chain.

(** After [false] the case has no instance, so any goal holds of it. *)
Definition arrives (result : option (set atom)) (goal : option atom) : bool :=
  match result, goal with
  | None, _ => true
  | Some proved, Some a => member a proved
  | Some _, None => false
  end.

Lemma arrives_sound P result goal : arrives result goal = true -> reached (all_of P) result -> reached P goal.
Proof. destruct result, goal; simpl; auto; easy. Qed.

(** * Rule steps *)

(** The instance that a step cites, if each of its premises [is_proved]. *)
Definition cited_instance (rule_at : N -> option rule) (read : reading) (is_proved : atom -> bool)
    (c : citation) : option rule :=
  let? r := rule_at (cited c) in
  let? s := assignment read (values c) (rule_terms r) in
  let used := rule_instance s r in
  require forallb is_proved (premises used) in Some used.

Lemma cited_instance_sound {R given Y rule_at read is_proved c used} s :
  cited_instance rule_at read is_proved c = Some used ->
  (forall index r, rule_at index = Some r -> In r R) ->
  (forall a, is_proved a = true -> derivable R given Y (instance s a)) ->
  over Y (instance s (head used)) -> derivable R given Y (instance s (head used)).
Proof.
  unfold cited_instance. intros Cited Rules Proved.
  destruct (rule_at (cited c)) as [r|] eqn:Found; [|discriminate].
  destruct (assignment _ _ _) as [written|]; [|discriminate].
  destruct (forallb _ _) eqn:Premises; [|discriminate].
  injection Cited as <-. cbn [head rule_instance].
  pose proof (compose_factors written s) as Both.
  rewrite (factors_atom Both). apply by_rule; [eauto|].
  intros p Premise. rewrite <- (factors_atom Both).
  apply Proved, (forallb_In Premises), in_map, Premise.
Qed.

Definition rule_in (clauses : list clause) (index : N) : option rule :=
  option_map clause_rule (lookup clauses index).

Lemma rule_in_sound clauses index r : rule_in clauses index = Some r -> In r (rules_of clauses).
Proof.
  unfold rule_in. destruct (lookup clauses index) eqn:Found; [|discriminate].
  intros [= <-]. apply in_map, (lookup_In Found).
Qed.

(** A step by a rule, over any terms. *)
Definition rule_step rule_at read (proved : set atom) (c : citation) : option (option atom) :=
  let? used := cited_instance rule_at read (fun a => member a proved) c in
  Some (Some (head used)).

Lemma rule_step_sound R given rule_at read s proved c goal :
  (forall index r, rule_at index = Some r -> In r R) ->
  all_of (fun a => yields R given (instance s a)) proved ->
  rule_step rule_at read proved c = Some goal ->
  reached (fun a => yields R given (instance s a)) goal.
Proof.
  unfold rule_step. intros Rules SoFar Concluded.
  destruct (cited_instance _ _ _ _) as [used|] eqn:Cited; [|discriminate].
  injection Concluded as <-. apply (cited_instance_sound s Cited Rules SoFar), over_any_term.
Qed.

(** * Derivations *)

(** Whether [derivation] leads from the [start] to each of the [goals]. *)
Definition derives rule_at (start : list atom) (derivation : list citation) (goals : list atom) : bool :=
  having result := chain Stop (rule_step rule_at as_written) (set_of start) derivation in
  forallb (fun a => arrives result (Some a)) goals.

Theorem derives_sound {R rule_at start derivation goals} given s :
  derives rule_at start derivation goals = true ->
  (forall index r, rule_at index = Some r -> In r R) ->
  (forall a, In a start -> yields R given (instance s a)) ->
  forall a, In a goals -> yields R given (instance s a).
Proof.
  unfold derives. intros Checked Rules Start a Goal.
  destruct (chain _ _ _ _) as [result|] eqn:Chained; [|discriminate].
  apply (arrives_sound (fun a => yields R given (instance s a)) _ _ (forallb_In Checked Goal)).
  eapply chain_sound; [|apply all_of_set_of, Start|apply Chained].
  intros proved c goal. now apply rule_step_sound.
Qed.

(** From ground facts, a derivation gives every ground instance of its goals. *)
Corollary derives_from_facts {clauses given derivation goals} s :
  derives (rule_in clauses) given derivation goals = true -> Forall (over ground) given ->
  forall a, In a goals -> yields (rules_of clauses) given (instance s a).
Proof.
  intros Checked Ground. apply (derives_sound given s Checked (rule_in_sound clauses)).
  intros a Fact. rewrite ground_atom_unchanged by apply (Forall_In Ground Fact). now apply by_fact.
Qed.
