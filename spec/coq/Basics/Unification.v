(** Unification loses no solution, and matching finds only true instances.

    Nothing says that a unifier unifies. One that did not would leave a case
    too general, and so harder to close. *)

From Hornlocal Require Export Basics.Terms.

Definition equation := (term * term)%type.

Definition satisfies (s : substitution) (e : equation) : Prop :=
  substitute s (fst e) = substitute s (snd e).

(** The [result] of a unification keeps the solution [s]. *)
Definition keeps (result : option substitution) (s : substitution) : Prop :=
  exists unifier, result = Some unifier /\ factors unifier s s.

(** * The occurs check *)

Fixpoint occurs (x : N) (t : term) : bool :=
  match t with Var y => N.eqb x y | App _ args => existsb (occurs x) args end.

Fixpoint size (t : term) : nat :=
  match t with Var _ => 1 | App _ args => S (list_sum (map size args)) end.

Lemma argument_smaller f args t : In t args -> size t < size (App f args).
Proof. intros (before & after & ->)%in_split. simpl. rewrite map_app, list_sum_app. simpl. lia. Qed.

Lemma occurs_no_larger s x t : occurs x t = true -> size (s x) <= size (substitute s t).
Proof.
  induction t as [y|f args IH] using term_induction; cbn [occurs substitute].
  - now intros ->%N.eqb_eq.
  - intros (t & Argument & Occurs)%existsb_exists.
    specialize (IH t Argument Occurs).
    pose proof (argument_smaller f _ _ (in_map (substitute s) _ _ Argument)). lia.
Qed.

(** No term equals one of its proper subterms. *)
Lemma occurs_check s x t : s x = substitute s t -> occurs x t = true -> t = Var x.
Proof.
  destruct t as [y|f args]; cbn [occurs substitute].
  - now intros _ ->%N.eqb_eq.
  - intros Solved (t & Argument & Occurs%(occurs_no_larger s))%existsb_exists.
    pose proof (argument_smaller f _ _ (in_map (substitute s) _ _ Argument)).
    rewrite Solved in Occurs. lia.
Qed.

(** * Solving equations *)

Definition binding (x : N) (t : term) : substitution := fun y => if N.eqb x y then t else Var y.

(** Solves [x = t], and has [continue] solve the [rest]. *)
Definition eliminate (continue : list equation -> option substitution) x t (rest : list equation) :=
  if t == Var x then continue rest
  else if occurs x t then None
  else
    let replace := substitute (binding x t) in
    option_map (compose (binding x t)) (continue (map (fun '(u, v) => (replace u, replace v)) rest)).

(** Out of fuel, it leaves the equations unsolved, which loses no solution. *)
Fixpoint solve (fuel : nat) (equations : list equation) : option substitution :=
  match fuel, equations with
  | O, _ | _, [] => Some Var
  | S fuel, (t, Var x) :: rest | S fuel, (Var x, t) :: rest => eliminate (solve fuel) x t rest
  | S fuel, (App f ts, App g us) :: rest =>
      require N.eqb f g in solve fuel (combine ts us ++ rest)
  end.

Lemma eliminate_keeps continue s x t rest :
  (forall equations, Forall (satisfies s) equations -> keeps (continue equations) s) ->
  s x = substitute s t -> Forall (satisfies s) rest -> keeps (eliminate continue x t rest) s.
Proof.
  intros Continue Solved Rest. unfold eliminate.
  destruct (equal_spec t (Var x)) as [_|Differ]; [auto|].
  destruct (occurs x t) eqn:Occurs; [now destruct Differ; apply (occurs_check s)|].
  assert (Binding : factors (binding x t) s s).
  { intros y. unfold binding. now destruct (N.eqb_spec x y) as [<-|]. }
  edestruct Continue as (unifier & -> & Unifier).
  2: { eexists. split; [reflexivity|]. intros y. unfold compose. now rewrite (factors_term Unifier). }
  apply Forall_map_In. intros [u v] Member. unfold satisfies. simpl.
  rewrite !(factors_term Binding). apply (Forall_In Rest Member).
Qed.

Lemma satisfies_arguments s ts :
  forall us, map (substitute s) ts = map (substitute s) us -> Forall (satisfies s) (combine ts us).
Proof. induction ts as [|t ts IH]; intros [|u us] [=]; constructor; auto. Qed.

Lemma solve_keeps s fuel :
  forall equations, Forall (satisfies s) equations -> keeps (solve fuel equations) s.
Proof.
  assert (Unsolved : keeps (Some Var) s) by now exists Var.
  induction fuel as [|fuel IH]; intros equations Solved; [assumption|].
  destruct Solved as [|[t u] rest First Rest]; [assumption|].
  unfold satisfies in First.
  destruct t as [x|f ts], u as [y|g us]; cbn [solve]; auto using eliminate_keeps.
  injection First as -> Arguments. rewrite N.eqb_refl.
  apply IH, Forall_app. auto using satisfies_arguments.
Qed.

(** The most equations that one unification looks at. *)
Definition patience : nat := N.to_nat 65536.

Definition unify (t u : term) : option substitution := solve patience [(t, u)].

Theorem unify_keeps s t u : substitute s t = substitute s u -> keeps (unify t u) s.
Proof. intros Solved. apply solve_keeps. now constructor. Qed.

(** * Terms whose variables have nothing to do with each other *)

(** Whether two terms have different symbols in one place. It only saves time. *)
Fixpoint clash (t u : term) : bool :=
  match t, u with
  | App f ts, App g us => negb (N.eqb f g && all_equal (fun t u => negb (clash t u)) ts us)
  | _, _ => false
  end.

Lemma no_clash ours theirs t : forall u, substitute ours t = substitute theirs u -> clash t u = false.
Proof.
  induction t as [x|f ts IH] using term_induction; intros [y|g us]; try reflexivity.
  intros [= -> Arguments]. simpl. rewrite N.eqb_refl. apply negb_false_iff. simpl.
  revert us Arguments. induction ts as [|t ts IHts]; intros [|u us] [=]; [reflexivity|].
  simpl. rewrite IH, IHts; auto with datatypes.
Qed.

(** One side gets the even variables and the other the odd ones. So they share
    none, whatever a certificate declares. *)
Definition to_even : substitution := fun x => Var (N.double x).
Definition to_odd : substitution := fun x => Var (N.succ_double x).

Definition interleave (ours theirs : substitution) : substitution :=
  fun x => if N.even x then ours (N.div2 x) else theirs (N.div2 x).

Lemma even_factors ours theirs : factors to_even (interleave ours theirs) ours.
Proof. now intros [|x]. Qed.

Lemma odd_factors ours theirs : factors to_odd (interleave ours theirs) theirs.
Proof. now intros [|x]. Qed.

(** A substitution for each side, which gives their most general common instance. *)
Definition meet (t u : term) : option (substitution * substitution) :=
  require negb (clash t u) in
  let? unifier := unify (substitute to_even t) (substitute to_odd u) in
  Some (compose to_even unifier, compose to_odd unifier).

(** Every way for two terms to be equal factors through their [meet]. Each case
    analysis of the checker rests on this. *)
Theorem meet_keeps ours theirs t u :
  substitute ours t = substitute theirs u ->
  exists left right s, meet t u = Some (left, right) /\ factors left s ours /\ factors right s theirs.
Proof.
  intros Common. unfold meet. rewrite (no_clash _ _ _ _ Common). simpl.
  pose proof (even_factors ours theirs) as Even.
  pose proof (odd_factors ours theirs) as Odd.
  set (s := interleave ours theirs) in *.
  destruct (unify_keeps s (substitute to_even t) (substitute to_odd u)) as (unifier & -> & Unifier).
  { now rewrite (factors_term Even), (factors_term Odd). }
  eexists _, _, s. split; [reflexivity|].
  split; intros x; unfold compose; rewrite (factors_term Unifier); auto.
Qed.

Definition meet_atoms (a b : atom) := meet (as_term a) (as_term b).

Corollary meet_atoms_keeps ours theirs a b :
  instance ours a = instance theirs b ->
  exists left right s, meet_atoms a b = Some (left, right) /\ factors left s ours /\ factors right s theirs.
Proof. intros Common. apply meet_keeps. exact (f_equal as_term Common). Qed.

(** * Matching *)

(** What stands in [t] where [pattern] has variables. It is only a guess. *)
Fixpoint opposite (pattern t : term) : list (N * term) :=
  match pattern with
  | Var x => [(x, t)]
  | App _ patterns =>
      (fix each patterns ts :=
         match patterns, ts with
         | first :: patterns, u :: ts => opposite first u ++ each patterns ts
         | _, _ => []
         end) patterns (direct_subterms t)
  end.

Definition is_instance (a pattern : atom) : bool :=
  let guess := opposite (as_term pattern) (as_term a) in
  instance (fun x => match entry_in guess x with Some t => t | None => Var x end) pattern == a.

Theorem is_instance_true {a pattern} s :
  is_instance a pattern = true -> exists other, instance s a = instance other pattern.
Proof.
  intros Matched%equal_true. rewrite <- Matched. eexists. apply factors_atom, compose_factors.
Qed.

#[global] Opaque unify meet.
