(** A set of atoms over classes of the problem's terms, as relations.

    Any set and any classes will do, since nothing about them is taken on trust. *)

From Hornlocal Require Export Basics.Derivability Basics.Naming Closed.Join.

Record model := {
  problem : list term;
  problem_set : set term;
  is_problem_set : problem_set = set_of problem;
  class_of : term -> N;
  (** [None] is the relation that holds everything. *)
  extents : list (symbol * option relation) }.

Definition is_of_problem (m : model) (t : term) : bool := member t (problem_set m).

Lemma is_of_problem_true m t : is_of_problem m t = true <-> In t (problem m).
Proof. unfold is_of_problem. rewrite is_problem_set. apply member_set_of. Qed.

Definition extent_of (m : model) (p : symbol) : option relation :=
  match entry_in (extents m) p with Some found => found | None => Some (relation_of []) end.

(** The set holds [a], if [class] gives each term its class. *)
Definition in_set (m : model) (class : term -> N) (a : atom) : Prop :=
  match extent_of m (predicate a) with
  | Some table => In (map class (arguments a)) (rows table)
  | None => True
  end.

Definition holds_atom (m : model) (a : atom) : bool :=
  match extent_of m (predicate a) with
  | Some table => contains table (map (class_of m) (arguments a))
  | None => true
  end.

Lemma holds_atom_true m class a :
  over (fun t => class t = class_of m t) a -> holds_atom m a = true <-> in_set m class a.
Proof.
  unfold holds_atom, in_set. intros Same%map_ext_Forall. rewrite Same.
  destruct (extent_of m (predicate a)); [apply contains_true|tauto].
Qed.

(** * The problem's terms as relations *)

Definition all_classes (m : model) : list N := map (class_of m) (problem m).

Definition applications (m : model) (f : symbol) : list term :=
  filter (fun t => match t with App g _ => N.eqb f g | Var _ => false end) (problem m).

(** For the symbol [f], the classes of [f(a, b)], [a] and [b] for each such term of the problem. *)
Definition function_rows (m : model) (f : symbol) : list row :=
  map (fun t => map (class_of m) (t :: direct_subterms t)) (applications m f).

Lemma in_function_rows m f args :
  In (App f args) (problem m) -> In (map (class_of m) (App f args :: args)) (function_rows m f).
Proof.
  intros Member. apply in_map_iff. exists (App f args). split; [reflexivity|].
  apply filter_In. now rewrite N.eqb_refl.
Qed.

(** * Reading a closed set *)

(** The number of a term, or 0 if it has none. *)
Definition number_in (numbers : dictionary term N) (t : term) : N :=
  match get numbers t with Some n => n | None => 0%N end.

Definition numbering (terms : list term) : dictionary term N := dictionary_of (numbered 1 (distinct terms)).

Lemma number_in_injective terms t u :
  In t terms -> number_in (numbering terms) t = number_in (numbering terms) u -> t = u.
Proof.
  unfold number_in, numbering. intros Member%in_distinct.
  destruct (get _ t) as [n|] eqn:OfT.
  2: { destruct (numbered_all Member 1%N) as [n Numbered]. now destruct (get_none OfT Numbered). }
  apply get_some in OfT. destruct (get _ u) as [k|] eqn:OfU; intros ->.
  - apply get_some, numbered_lookup in OfU. apply numbered_lookup in OfT. congruence.
  - apply numbered_from in OfT. lia.
Qed.

Definition representative (members : dictionary term term) (t : term) : term :=
  match get members t with Some class => class | None => t end.

Definition cells (e : extent) : list term := match e with Rows listed => concat listed | Everything => [] end.

(** The problem's terms are the ground subterms of the [roots]. The checker
    works them out for itself, so the certificate can leave none out. *)
Definition model_of (roots : list term) (closed : closed_set) : model :=
  let terms := ground_terms roots in
  let members := dictionary_of (classes closed) in
  let numbers := numbering (map (representative members) terms ++ flat_map cells (map snd (relations closed))) in
  let read e :=
    match e with
    | Rows listed => Some (relation_of (map (map (number_in numbers)) listed))
    | Everything => None
    end in
  {| problem := terms;
     is_problem_set := eq_refl;
     class_of t := number_in numbers (representative members t);
     (* Of two relations for one predicate, the later counts. *)
     extents := rev (map (fun '(p, e) => (p, read e)) (relations closed)) |}.

(** Without members, each term of the problem is alone in its class. *)
Lemma class_of_injective roots listed t u :
  let m := model_of roots (ClosedSet listed []) in
  In t (problem m) -> class_of m t = class_of m u -> t = u.
Proof.
  assert (Itself : forall t, representative (dictionary_of []) t = t).
  { intros v. unfold representative. destruct (get _ v) eqn:Found; [now apply get_some in Found|reflexivity]. }
  intros m Member. cbn [m model_of class_of classes]. rewrite !Itself.
  apply number_in_injective, in_or_app. left. apply in_map_iff. eauto.
Qed.
