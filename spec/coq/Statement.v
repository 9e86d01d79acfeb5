(** What a verdict means. The proof's main theorem, in [Soundness.v], is that
    each claim which the checker returns [holds], as defined at the end here.

    Definitions are numbered as in Givan and McAllester, "Polynomial-time
    Computation via Local Inference Relations". *)

From Coq Require Export List NArith.
Export ListNotations.

(** * Terms and rules (the syntax of Definition 1) *)

(** Symbols and variables are numbered, so there are infinitely many of each.
    A symbol's number stands for its name and its arity together. With any other
    number of arguments, it acts as one more symbol that no rule mentions. *)
Definition symbol := N.
Inductive term := Var (x : N) | App (f : symbol) (args : list term).
Record atom := Atom { predicate : symbol; arguments : list term }.
Record rule := Rule { head : atom; premises : list atom }.

Definition atoms_of (R : list rule) : list atom :=
  flat_map (fun r => head r :: premises r) R.

Fixpoint subterms (t : term) : list term :=
  t :: match t with Var _ => [] | App _ args => flat_map subterms args end.

Definition ground (t : term) : Prop := forall x, ~ In (Var x) (subterms t).

Definition substitution := N -> term.

Fixpoint substitute (s : substitution) (t : term) : term :=
  match t with
  | Var x => s x
  | App f args => App f (map (substitute s) args)
  end.

Definition instance (s : substitution) (a : atom) : atom :=
  Atom (predicate a) (map (substitute s) (arguments a)).

(** * Derivability (Definitions 2 and 10) *)

(** An atom is over a set of terms if its arguments are in the set. *)
Definition over (Y : term -> Prop) (a : atom) : Prop := Forall Y (arguments a).

(** There is a derivation from the [facts] in which each derived atom is over
    [Y]. If [Y] holds only ground terms and the facts are ground, so is each rule
    instance in it. Unlike in Definition 2, a given fact counts as derivable:
    Lemma 1 needs that, and it makes some rules local that would not be. *)
Inductive derivable (R : list rule) (facts : list atom) (Y : term -> Prop) : atom -> Prop :=
| by_fact a : In a facts -> derivable R facts Y a
| by_rule r s :
    In r R ->
    (forall p, In p (premises r) -> derivable R facts Y (instance s p)) ->
    over Y (instance s (head r)) ->
    derivable R facts Y (instance s (head r)).

(** Any ground terms may be used. By the paper's Lemma 1, which is not proved
    here, this is entailment in first-order logic. *)
Definition follows (R : list rule) (facts : list atom) : atom -> Prop :=
  derivable R facts ground.

(** * Locality (Definitions 3 and 4) *)

Definition written_in (atoms : list atom) (t : term) : Prop :=
  In t (flat_map subterms (flat_map arguments atoms)).

Definition terms_of (atoms : list atom) (t : term) : Prop := ground t /\ written_in atoms t.

(** [Strict] allows the terms of Definition 3. By [Default], a derivation may
    also use the ground terms that are written in the rules. *)
Inductive strictness := Strict | Default.

Definition problem_terms (k : strictness) (R : list rule) (problem : list atom) : term -> Prop :=
  terms_of (problem ++ match k with Strict => [] | Default => atoms_of R end).

Definition follows_locally (k : strictness) (R : list rule) (facts : list atom) (goal : atom) : Prop :=
  derivable R facts (problem_terms k R (goal :: facts)) goal.

(** Definition 4 also asks for the converse, which is true of any rules. *)
Definition local (k : strictness) (R : list rule) : Prop :=
  forall facts goal, Forall (over ground) (goal :: facts) ->
    follows R facts goal -> follows_locally k R facts goal.

Definition nonlocal (k : strictness) (R : list rule) : Prop :=
  exists facts goal, Forall (over ground) (goal :: facts) /\
    follows R facts goal /\ ~ follows_locally k R facts goal.

(** * Conservative extensions *)

(** Without an [input] declaration, all predicates but the helpers take facts. *)
Definition takes_facts (input : option (list symbol)) (helpers : list symbol) (p : symbol) : Prop :=
  match input with Some listed => In p listed | None => ~ In p helpers end.

(** The helpers are new, and the extension derives nothing new except about them. *)
Definition conservative input (helpers : list symbol) (original extension : list rule) : Prop :=
  incl original extension /\
  (forall h, In h helpers ->
     ~ In h (map predicate (atoms_of original)) /\ ~ takes_facts input helpers h) /\
  (forall facts goal, Forall (over ground) facts ->
     (forall a, In a facts -> takes_facts input helpers (predicate a)) ->
     ~ In (predicate goal) helpers ->
     follows extension facts goal -> follows original facts goal).

(** * Answers *)

(** What the reader makes of a rules file, and of a problem file if there is
    one. A question is a conjunction of atoms, which may have variables. *)
Record subject := Subject {
  rules : list rule;
  input : option (list symbol);
  facts : list atom;
  questions : list (list atom) }.

(** Under [s], all the atoms of [question] follow. From ground facts, only ground atoms do. *)
Definition solves (P : subject) (question : list atom) (s : substitution) : Prop :=
  forall a, In a question -> follows (rules P) (facts P) (instance s a).

(** Besides, the variables stand for terms of the problem. This includes each
    instance that is over those terms, and no other unless a variable is nested. *)
Definition solves_among_terms (P : subject) (question : list atom) (s : substitution) : Prop :=
  let Y := problem_terms Default (rules P) (facts P ++ concat (questions P)) in
  solves P question s /\ forall x, written_in question (Var x) -> Y (s x).

(** A yes lists instances of its question. Variables in them may be anything,
    but a complete list must also spell out each instance among the terms. *)
Inductive answer := Yes (listed : list (list atom)) (complete : bool) | No | NoneAmongTerms | Unknown.

Definition correct (P : subject) (question : list atom) (given : answer) : Prop :=
  match given with
  | Yes listed complete =>
      listed <> [] /\
      (forall atoms, In atoms listed -> exists s, atoms = map (instance s) question) /\
      (forall atoms s, In atoms listed -> (forall x, ground (s x)) -> solves P atoms s) /\
      (complete = true ->
       forall s, solves_among_terms P question s -> In (map (instance s) question) listed)
  | No => forall s, ~ solves P question s
  | NoneAmongTerms => forall s, ~ solves_among_terms P question s
  | Unknown => True
  end.

(** * Claims *)

(** The manual calls both [Repaired] and [Extended] "local, with added rules". *)
Inductive claim :=
| Local (k : strictness)
| Nonlocal (k : strictness)
| Repaired (k : strictness) (original : list rule)
| Extended (k : strictness) (original : list rule) (helpers : list symbol)
| Polynomial (k : strictness) (appendix : list rule) (helpers : list symbol)
| Answers (answers : list answer).

(** That local rules decide their ground questions in polynomial time is the
    paper's Lemma 2, to which [Default] adds only a fixed number of terms.
    Running time is not formalised here. A repair has no helpers, and holds for
    facts of any predicate, whatever [input] declares. *)
Definition holds (P : subject) (c : claim) : Prop :=
  let R := rules P in
  match c with
  | Local k => local k R
  | Nonlocal k => nonlocal k R
  | Repaired k original => local k R /\ conservative None [] original R
  | Extended k original helpers => local k R /\ conservative (input P) helpers original R
  | Polynomial k appendix helpers =>
      local k (R ++ appendix) /\ conservative (input P) helpers R (R ++ appendix)
  | Answers answers => Forall (over ground) (facts P) /\ Forall2 (correct P) (questions P) answers
  end.
