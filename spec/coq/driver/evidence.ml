open Verified

(* Each reader below matches on the name and the arguments of a constructor. *)
let constructor = function
  | Syntax.Node (name, arguments) -> (name, arguments)
  | Syntax.Number _ | Syntax.Items _ -> raise (Syntax.Expected "a constructor")

let expected what = raise (Syntax.Expected what)

(** {1 Coq's own types} *)

let rec positive n =
  if n = 1 then XH
  else if n mod 2 = 0 then XO (positive (n / 2))
  else XI (positive (n / 2))

let number = function
  | Syntax.Number 0 -> N0
  | Syntax.Number n -> Npos (positive n)
  | Syntax.Node _ | Syntax.Items _ -> expected "a number"

let list item = function
  | Syntax.Items items -> List.rev (List.rev_map item items)
  | Syntax.Number _ | Syntax.Node _ -> expected "a list"

let boolean value =
  match constructor value with
  | "true", [] -> true
  | "false", [] -> false
  | _ -> expected "a Boolean"

let option item value =
  match constructor value with
  | "Some", [ found ] -> Some (item found)
  | "None", [] -> None
  | _ -> expected "an option"

let pair first second value =
  match constructor value with
  | "pair", [ left; right ] -> (first left, second right)
  | _ -> expected "a pair"

(** {1 Terms and rules} *)

(* The terms that have been defined so far, by name. *)
let defined : (string, term) Hashtbl.t = Hashtbl.create 1024

let term value =
  match constructor value with
  | name, [] when Hashtbl.mem defined name -> Hashtbl.find defined name
  | _ -> expected "the name of an earlier term"

let new_term value =
  match constructor value with
  | "Var", [ x ] -> Var (number x)
  | "App", [ f; arguments ] -> App (number f, list term arguments)
  | _ -> expected "a term"

let atom value =
  match constructor value with
  | "Atom", [ p; arguments ] -> { predicate = number p; arguments = list term arguments }
  | _ -> expected "an atom"

let rule value =
  match constructor value with
  | "Rule", [ head; premises ] -> { head = atom head; premises = list atom premises }
  | _ -> expected "a rule"

let subject value =
  match constructor value with
  | "Subject", [ rules; input; facts; questions ] ->
      { rules = list rule rules;
        input = option (list number) input;
        facts = list atom facts;
        questions = list (list atom) questions }
  | _ -> expected "a subject"

let clause value =
  match constructor value with
  | "Clause", [ variables; body ] -> { clause_variables = number variables; clause_rule = rule body }
  | _ -> expected "a clause"

let citation value =
  match constructor value with
  | "Cite", [ cited; values ] -> { cited = number cited; values = list term values }
  | _ -> expected "a citation"

let step value =
  match constructor value with
  | "RuleStep", [ cite ] -> RuleStep (citation cite)
  | "TemplateStep", [ cite ] -> TemplateStep (citation cite)
  | "WayStep", [ cite ] -> WayStep (citation cite)
  | "LemmaStep", [ cite ] -> LemmaStep (citation cite)
  | _ -> expected "a step"

(** {1 Locality} *)

let node value =
  match constructor value with
  | "Decide", [ which; argument ] -> Decide (number which, number argument)
  | "Impossible", [] -> Impossible
  | "Derive", [ steps ] -> Derive (list step steps)
  | "Expand", [ which; listed ] -> Expand (number which, list number listed)
  | "Retreat", [ other; steps ] -> Retreat (list term other, list step steps)
  | _ -> expected "a node"

let branches = list (pair number (list node))

let assumptions value =
  match constructor value with
  | "Assumptions", [ alpha; known; sigma; gamma ] ->
      { alpha = term alpha; known = list term known; sigma = list atom sigma; gamma = list atom gamma }
  | _ -> expected "assumptions"

let template value =
  match constructor value with
  | "Template", [ variables; assumed; goal; selected; justification ] ->
      { template_variables = number variables;
        template_assumptions = assumptions assumed;
        template_goal = option atom goal;
        template_selected = number selected;
        template_branches = branches justification }
  | _ -> expected "a template"

let way value =
  match constructor value with
  | "Way", [ variables; assumed; derived; derivation ] ->
      { way_variables = number variables;
        way_assumptions = assumptions assumed;
        way_atom = atom derived;
        way_derivation = list citation derivation }
  | _ -> expected "a way"

let locality value =
  match constructor value with
  | "ByTemplates", [ listed; starts ] -> ByTemplates (list template listed, branches starts)
  | "Bounded", [ listed; starts ] -> Bounded (list way listed, branches starts)
  | "Invariant", [ listed; starts ] -> Invariant (list way listed, branches starts)
  | "Evident", [] -> Evident
  | _ -> expected "a proof of locality"

(** {1 Closed sets} *)

let extent value =
  match constructor value with
  | "Everything", [] -> Everything
  | "Rows", [ rows ] -> Rows (list (list term) rows)
  | _ -> expected "an extent"

let relations = list (pair number extent)

let closed_set value =
  match constructor value with
  | "ClosedSet", [ listed; classes ] -> { relations = relations listed; classes = list (pair term term) classes }
  | _ -> expected "a closed set"

(** {1 Extensions} *)

let justifications = list (pair number (list step))

let lemma_proof value =
  match constructor value with
  | "ByDerivation", [ steps ] -> ByDerivation (list step steps)
  | "ByInduction", [ selected; cases ] -> ByInduction (number selected, justifications cases)
  | _ -> expected "the proof of a lemma"

let lemma value =
  match constructor value with
  | "MakeLemma", [ variables; gamma; sigma; goal; proof ] ->
      { lemma_variables = number variables;
        lemma_gamma = list atom gamma;
        lemma_sigma = list atom sigma;
        lemma_goal = option atom goal;
        lemma_proved = lemma_proof proof }
  | _ -> expected "a lemma"

let extension value =
  match constructor value with
  | "Extension", [ definitions; groups; additions ] ->
      { definitions = list clause definitions;
        groups = list (list lemma) groups;
        additions = justifications additions }
  | _ -> expected "an extension"

(** {1 Answers} *)

let move value =
  match constructor value with
  | "Cover", [ which ] -> Cover (number which)
  | "Resolve", [ premise; consulted ] -> Resolve (number premise, number consulted)
  | _ -> expected "a move"

let table value =
  match constructor value with
  | "Table", [ variables; call; answers; moves ] ->
      { table_variables = number variables;
        table_call = atom call;
        table_answers = list atom answers;
        table_moves = list move moves }
  | _ -> expected "a table"

let refutation value =
  match constructor value with
  | "BySearch", [ question; moves; tables ] -> BySearch (number question, list move moves, list table tables)
  | "BySuperset", [ others; proof; closed; denials ] ->
      BySuperset (list clause others, option locality proof, closed_set closed, list (pair number atom) denials)
  | _ -> expected "a refutation"

let listing value =
  match constructor value with
  | "Listing", [ instances; complete ] -> { instances = list (list term) instances; is_complete = boolean complete }
  | _ -> expected "a listing"

let answer_evidence value =
  match constructor value with
  | "AnswerEvidence", [ listings; derivation; closure; refutations ] ->
      { listings = list listing listings;
        answer_derivation = list citation derivation;
        closure = option (pair locality relations) closure;
        refutations = list refutation refutations }
  | _ -> expected "the evidence for answers"

(** {1 Claims} *)

let evidence value =
  match constructor value with
  | "OfLocal", [ proof ] -> OfLocal (locality proof)
  | "OfNonlocal", [ given; goal; derivation; closed ] ->
      OfNonlocal (list atom given, atom goal, list citation derivation, closed_set closed)
  | "OfRepaired", [ added; proof ] -> OfRepaired (list (pair number (list citation)) added, locality proof)
  | "OfExtended", [ added; proof ] -> OfExtended (extension added, locality proof)
  | "OfPolynomial", [ appendix; added; proof ] -> OfPolynomial (list rule appendix, extension added, locality proof)
  | "OfAnswers", [ appendix; added; answers ] ->
      OfAnswers (list rule appendix, extension added, answer_evidence answers)
  | _ -> expected "evidence"

let strictness value =
  match constructor value with
  | "Strict", [] -> Strict
  | "Default", [] -> Default
  | _ -> expected "a kind of locality"

let certificate value =
  match constructor value with
  | "Certificate", [ kind; offered ] -> { kind = strictness kind; offered = evidence offered }
  | _ -> expected "a certificate"

let rec read = function
  | [ ("the_subject", about); ("the_certificate", claimed) ] -> (subject about, certificate claimed)
  | (name, value) :: later ->
      Hashtbl.add defined name (new_term value);
      read later
  | [] -> expected "the subject and the certificate"
