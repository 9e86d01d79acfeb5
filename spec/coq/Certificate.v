(** The evidence, as [docs/format.md] describes it, with terms in place of
    references to them. The theorem is about all values of these types, so
    nothing here is trusted. *)

From Hornlocal Require Export Statement.

(** A rule with the number of its variables. *)
Record clause := Clause { clause_variables : N; clause_rule : rule }.

(** What the format calls an instance: a number, and a term for each variable. *)
Record citation := Cite { cited : N; values : list term }.

Inductive step :=
| RuleStep (c : citation)
| TemplateStep (c : citation)
| WayStep (c : citation)
| LemmaStep (c : citation).

(** * Locality *)

Inductive node :=
| Decide (which argument : N)
| Impossible
| Derive (steps : list step)
| Expand (which : N) (listed : list N)
| Retreat (other : list term) (steps : list step).

(** The number of a rule, and a tree in preorder. *)
Definition branch := (N * list node)%type.

(** That a term is α, some terms are in Y, Σ is in C, and Γ is derivable over Y ∪ {α}. *)
Record assumptions := Assumptions {
  alpha : term;
  known : list term;
  sigma : list atom;
  gamma : list atom }.

(** Wherever a goal is optional, [None] is the goal [false]. *)
Record template := Template {
  template_variables : N;
  template_assumptions : assumptions;
  template_goal : option atom;
  template_selected : N;
  template_branches : list branch }.

Record way := Way {
  way_variables : N;
  way_assumptions : assumptions;
  way_atom : atom;
  way_derivation : list citation }.

Inductive locality :=
| ByTemplates (listed : list template) (starts : list branch)
| Bounded (listed : list way) (starts : list branch)
| Invariant (listed : list way) (starts : list branch)
| Evident.

(** * Closed sets *)

Inductive extent := Everything | Rows (rows : list (list term)).

(** [classes] pairs terms with the terms that stand for their classes. *)
Record closed_set := ClosedSet { relations : list (symbol * extent); classes : list (term * term) }.

(** * Extensions *)

(** Steps, with the number of the rule that they are about. *)
Definition justification := (N * list step)%type.

Inductive lemma_proof :=
| ByDerivation (steps : list step)
| ByInduction (selected : N) (cases : list justification).

Record lemma := MakeLemma {
  lemma_variables : N;
  lemma_gamma : list atom;
  lemma_sigma : list atom;
  lemma_goal : option atom;
  lemma_proved : lemma_proof }.

Record extension := Extension {
  definitions : list clause;
  groups : list (list lemma);
  additions : list justification }.

(** * Answers *)

Inductive move := Cover (which : N) | Resolve (premise consulted : N).

Record table := Table {
  table_variables : N;
  table_call : atom;
  table_answers : list atom;
  table_moves : list move }.

(** A denial is the number of a question, and its witness. *)
Inductive refutation :=
| BySearch (question : N) (moves : list move) (tables : list table)
| BySuperset (others : list clause) (proof : option locality) (closed : closed_set)
    (denials : list (N * atom)).

(** The values of a question's variables in each instance, and whether there are no others. *)
Record listing := Listing { instances : list (list term); is_complete : bool }.

Record answer_evidence := AnswerEvidence {
  listings : list listing;
  answer_derivation : list citation;
  closure : option (locality * list (symbol * extent));
  refutations : list refutation }.

(** * Claims

    A counterexample without classes is one with an empty list of them. Plain
    answers have an empty appendix, an empty extension and no refutations. *)

Inductive evidence :=
| OfLocal (proof : locality)
| OfNonlocal (given : list atom) (goal : atom) (derivation : list citation) (closed : closed_set)
| OfRepaired (added : list (N * list citation)) (proof : locality)
| OfExtended (e : extension) (proof : locality)
| OfPolynomial (appendix : list rule) (e : extension) (proof : locality)
| OfAnswers (appendix : list rule) (e : extension) (a : answer_evidence).

Record certificate := Certificate { kind : strictness; offered : evidence }.
