(** Terms as trees: equality, substitution, subterms and groundness. *)

From Hornlocal Require Export Basics.Hashing Statement.

Lemma term_induction (P : term -> Prop) :
  (forall x, P (Var x)) ->
  (forall f args, (forall t, In t args -> P t) -> P (App f args)) ->
  forall t, P t.
Proof.
  intros OfVariable OfApplication. fix IH 1. intros [x|f args].
  - apply OfVariable.
  - apply OfApplication, Forall_forall. induction args; constructor; [apply IH|assumption].
Qed.

(** * Equality *)

Fixpoint same_term (t u : term) : bool :=
  match t, u with
  | Var x, Var y => N.eqb x y
  | App f ts, App g us => N.eqb f g && all_equal same_term ts us
  | _, _ => false
  end.

Lemma same_term_true t : forall u, same_term t u = true <-> t = u.
Proof.
  induction t as [x|f ts IH] using term_induction; intros [y|g us]; simpl; try easy.
  - rewrite N.eqb_eq. split; congruence.
  - rewrite andb_true_iff, N.eqb_eq, all_equal_true by now apply Forall_forall.
    intuition congruence.
Qed.

Fixpoint hash_term (t : term) (rest : positive) : positive :=
  match t with
  | Var x => hash x rest~0
  | App f args => hash f (fold_right hash_term rest args)
  end.

#[export] Instance hashable_term : Hashable term :=
  { equal := same_term; equal_true := same_term_true; hash := hash_term }.

(** Atoms are compared and unified as terms. *)
Definition as_term (a : atom) : term := App (predicate a) (arguments a).

Lemma as_term_injective a b : as_term a = as_term b -> a = b.
Proof. destruct a, b. now intros [= -> ->]. Qed.

#[export] Instance hashable_atom : Hashable atom := hashable_by as_term as_term_injective.

Definition rule_atoms (r : rule) : list atom := head r :: premises r.

Lemma rule_atoms_injective r other : rule_atoms r = rule_atoms other -> r = other.
Proof. destruct r, other. now intros [= -> ->]. Qed.

#[export] Instance hashable_rule : Hashable rule := hashable_by rule_atoms rule_atoms_injective.

Definition arguments_of (atoms : list atom) : list term := flat_map arguments atoms.

Lemma in_arguments_of {atoms a t} : In a atoms -> In t (arguments a) -> In t (arguments_of atoms).
Proof. apply in_flat_map_of. Qed.

Lemma in_atoms_of {R r a} : In r R -> In a (rule_atoms r) -> In a (atoms_of R).
Proof. apply (in_flat_map_of rule_atoms). Qed.

Lemma over_instance (Y : term -> Prop) s a :
  over Y (instance s a) <-> forall t, In t (arguments a) -> Y (substitute s t).
Proof. apply Forall_map_In. Qed.

Lemma over_instances (Y : term -> Prop) s atoms :
  Forall (over Y) (map (instance s) atoms) <-> forall t, In t (arguments_of atoms) -> Y (substitute s t).
Proof.
  rewrite Forall_map_In. split.
  - intros Over t (a & Member & Argument)%in_flat_map. now apply (over_instance Y s a); auto.
  - intros Over a Member. apply over_instance. eauto using in_arguments_of.
Qed.

Lemma over_weaken (Y Z : term -> Prop) a : (forall t, Y t -> Z t) -> over Y a -> over Z a.
Proof. intros Within. now apply Forall_impl. Qed.

(** * Substitution *)

Definition rule_instance (s : substitution) (r : rule) : rule :=
  Rule (instance s (head r)) (map (instance s) (premises r)).

(** To apply [first] and then [second] is to apply [both]. *)
Definition factors (first second both : substitution) : Prop :=
  forall x, substitute second (first x) = both x.

Definition compose (first second : substitution) : substitution :=
  fun x => substitute second (first x).

Lemma compose_factors first second : factors first second (compose first second).
Proof. now intros x. Qed.

Section Factors.
  Context {first second both : substitution} (Factors : factors first second both).

  Lemma factors_term t : substitute second (substitute first t) = substitute both t.
  Proof.
    induction t as [x|f args IH] using term_induction; simpl; [apply Factors|].
    rewrite map_map. f_equal. now apply map_ext_in.
  Qed.

  Lemma factors_terms ts : map (substitute second) (map (substitute first) ts) = map (substitute both) ts.
  Proof. rewrite map_map. apply map_ext, factors_term. Qed.

  Lemma factors_atom a : instance second (instance first a) = instance both a.
  Proof. unfold instance. simpl. now rewrite factors_terms. Qed.

  Lemma factors_atoms atoms : map (instance second) (map (instance first) atoms) = map (instance both) atoms.
  Proof. rewrite map_map. apply map_ext, factors_atom. Qed.

  Lemma factors_goal goal :
    option_map (instance second) (option_map (instance first) goal) = option_map (instance both) goal.
  Proof. destruct goal; simpl; now rewrite ?factors_atom. Qed.

  Lemma factors_rule r : rule_instance second (rule_instance first r) = rule_instance both r.
  Proof. unfold rule_instance. simpl. now rewrite factors_atom, factors_atoms. Qed.
End Factors.

(** * Subterms *)

Definition direct_subterms (t : term) : list term :=
  match t with Var _ => [] | App _ args => args end.

Definition all_subterms (roots : list term) : list term := flat_map subterms roots.

(** Definition 8, though the terms need not be ground. *)
Definition bounding (Y : term -> Prop) : Prop :=
  forall f args t, Y (App f args) -> In t args -> Y t.

Lemma subterms_self t : In t (subterms t).
Proof. destruct t; now left. Qed.

Lemma in_all_subterms {roots t} : In t roots -> In t (all_subterms roots).
Proof. intros Root. eapply in_flat_map_of; eauto using subterms_self. Qed.

Lemma bounding_subterms {Y t u} : bounding Y -> Y t -> In u (subterms t) -> Y u.
Proof.
  intros Bounding. induction t as [x|f args IH] using term_induction; intros InY [<-|Below]; try easy.
  apply in_flat_map in Below as (argument & Argument & Below). eauto.
Qed.

Lemma bounding_all_subterms {Y roots u} :
  bounding Y -> (forall t, In t roots -> Y t) -> In u (all_subterms roots) -> Y u.
Proof.
  intros Bounding Roots (t & Root & Below)%in_flat_map.
  apply (bounding_subterms Bounding (Roots t Root) Below).
Qed.

Lemma subterms_bounding t : bounding (fun u => In u (subterms t)).
Proof.
  intros g us u Below Argument. induction t as [x|f args IH] using term_induction.
  - now destruct Below.
  - right. destruct Below as [[= -> ->]|(t & Member & Below)%in_flat_map].
    + now apply in_all_subterms.
    + eapply in_flat_map_of; eauto.
Qed.

Lemma all_subterms_bounding roots : bounding (fun u => In u (all_subterms roots)).
Proof.
  intros f args u (t & Root & Below)%in_flat_map Argument.
  eapply in_flat_map_of; [eassumption|]. eapply subterms_bounding; eassumption.
Qed.

(** The patterns that a substitution takes into a bounding set are one too. *)
Lemma bounding_patterns {Y} s : bounding Y -> bounding (fun t => Y (substitute s t)).
Proof. intros Bounding f args t InY Argument. eapply Bounding; [apply InY|now apply in_map]. Qed.

(** * Ground terms *)

Fixpoint is_ground (t : term) : bool :=
  match t with Var _ => false | App _ args => forallb is_ground args end.

Lemma ground_application f args : ground (App f args) <-> forall t, In t args -> ground t.
Proof.
  split.
  - intros Ground t Argument x Occurs. apply (Ground x). right. eapply in_flat_map_of; eassumption.
  - intros Ground x [Same|(t & Argument & Occurs)%in_flat_map]; [discriminate|].
    now apply (Ground t Argument x).
Qed.

Lemma is_ground_true t : is_ground t = true <-> ground t.
Proof.
  induction t as [x|f args IH] using term_induction; simpl.
  - split; [discriminate|]. intros Ground. destruct (Ground x). now left.
  - rewrite ground_application, forallb_forall. split; intros Each t Argument; apply IH; auto.
Qed.

Definition is_ground_atom (a : atom) : bool := forallb is_ground (arguments a).

Lemma is_ground_atom_true a : is_ground_atom a = true -> over ground a.
Proof. intros Checked. apply Forall_forall. intros t Argument. apply is_ground_true, (forallb_In Checked Argument). Qed.

Lemma are_ground_atoms atoms : forallb is_ground_atom atoms = true -> Forall (over ground) atoms.
Proof. intros Checked. apply Forall_forall. intros a Member. apply is_ground_atom_true, (forallb_In Checked Member). Qed.

Lemma ground_unchanged s t : ground t -> substitute s t = t.
Proof.
  induction t as [x|f args IH] using term_induction.
  - now intros Ground%is_ground_true.
  - rewrite ground_application. intros Ground. simpl. f_equal.
    rewrite <- map_id. apply map_ext_in. auto.
Qed.

Lemma ground_atom_unchanged s a : over ground a -> instance s a = a.
Proof.
  destruct a as [p args]. intros Ground. unfold instance. simpl. f_equal.
  rewrite <- map_id. apply map_ext_in. intros t Argument. apply ground_unchanged, (Forall_In Ground Argument).
Qed.

Lemma ground_instance s a : (forall x, ground (s x)) -> over ground (instance s a).
Proof.
  intros Ground. apply over_instance. intros t _.
  induction t as [x|f args IH] using term_induction; simpl; [apply Ground|].
  apply ground_application. intros u (t & <- & Argument)%in_map_iff. auto.
Qed.

(** Gives every variable the same constant. *)
Definition grounding : substitution := fun _ => App 0%N [].

Lemma grounding_ground x : ground (grounding x).
Proof. now apply is_ground_true. Qed.

(** The ground subterms of some terms, once each. *)
Definition ground_terms (roots : list term) : list term :=
  distinct (filter is_ground (all_subterms roots)).

Lemma in_ground_terms roots t : In t (ground_terms roots) <-> ground t /\ In t (all_subterms roots).
Proof. unfold ground_terms. rewrite in_distinct, filter_In, is_ground_true. tauto. Qed.

Lemma ground_terms_bounding roots : bounding (fun t => In t (ground_terms roots)).
Proof.
  intros f args t [Ground Below]%in_ground_terms Argument. apply in_ground_terms. split.
  - now apply (proj1 (ground_application f args) Ground).
  - eapply all_subterms_bounding; eassumption.
Qed.

Lemma ground_terms_incl roots more : incl roots more -> incl (ground_terms roots) (ground_terms more).
Proof.
  intros Included t [Ground (root & Root & Below)%in_flat_map]%in_ground_terms.
  apply in_ground_terms. split; [assumption|]. eapply in_flat_map_of; eauto.
Qed.

Lemma over_ground_terms roots a :
  over ground a -> incl (arguments a) roots -> over (fun t => In t (ground_terms roots)) a.
Proof.
  intros Ground Included. apply Forall_forall. intros t Argument. apply in_ground_terms.
  split; [apply (Forall_In Ground Argument)|auto using in_all_subterms].
Qed.

Lemma arguments_of_incl atoms more : incl atoms more -> incl (arguments_of atoms) (arguments_of more).
Proof. intros Included t (a & Member & Argument)%in_flat_map. eauto using in_arguments_of. Qed.

(** The terms of some atoms, as a list. *)
Definition terms_in (atoms : list atom) : list term := ground_terms (arguments_of atoms).

Lemma in_terms_in atoms t : In t (terms_in atoms) <-> terms_of atoms t.
Proof. apply in_ground_terms. Qed.

Lemma terms_in_incl atoms more : incl atoms more -> incl (terms_in atoms) (terms_in more).
Proof. intros Included. now apply ground_terms_incl, arguments_of_incl. Qed.

Lemma over_terms_in atoms a : over ground a -> In a atoms -> over (fun t => In t (terms_in atoms)) a.
Proof. intros Ground Member. apply over_ground_terms; [assumption|]. intros t. now apply in_arguments_of. Qed.
