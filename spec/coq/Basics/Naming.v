(** How a certificate names the variables of a case.

    Nothing here bears on soundness: a step is sound whatever terms it is
    given. It makes the checker read a certificate as the Rust kernel does, and
    refuse the variables that the format forbids. *)

From Hornlocal Require Export Basics.Terms Certificate.

Local Open Scope N_scope.

(** One more than the largest variable. *)
Fixpoint span (t : term) : N :=
  match t with
  | Var x => N.succ x
  | App _ args => fold_right (fun t widest => N.max (span t) widest) 0 args
  end.

Definition below (variables : N) (terms : list term) : bool :=
  forallb (fun t => span t <=? variables) terms.

Definition rule_terms (r : rule) : list term := arguments_of (rule_atoms r).

(** * Clauses *)

(** The reader numbers a rule's variables by first occurrence, so it skips none. *)
Definition clause_of (r : rule) : clause := Clause (span (App 0 (rule_terms r))) r.

Definition rules_of (clauses : list clause) : list rule := map clause_rule clauses.

Lemma rules_of_clauses R : rules_of (map clause_of R) = R.
Proof. unfold rules_of. rewrite map_map. apply map_id. Qed.

Definition declares_its_variables (c : clause) : bool :=
  below (clause_variables c) (rule_terms (clause_rule c)).

(** * Namings *)

(** What each of the first [named] variables has become. *)
Record naming := Naming { named : N; meaning : substitution }.

Definition narrow_naming (unifier : substitution) (names : naming) : naming :=
  Naming (named names) (compose (meaning names) unifier).

(** The variables of [second] are numbered after those of [first]. *)
Definition append_naming (first second : naming) : naming :=
  Naming (named first + named second)
    (fun x => if x <? named first then meaning first x else meaning second (x - named first)).

(** Turns the terms that a step is written with into those of its case. *)
Definition reading := list term -> option (list term).

Definition as_written : reading := Some.

Definition through (names : naming) : reading :=
  fun terms => require below (named names) terms in Some (map (substitute (meaning names)) terms).

(** The substitution that gives variable [n] the [n]th of the [written] values.
    Each variable of [scope] must get one. *)
Definition assignment (read : reading) (written scope : list term) : option substitution :=
  let? terms := read written in
  require below (count terms) scope in
  Some (fun x => match lookup terms x with Some t => t | None => Var x end).
