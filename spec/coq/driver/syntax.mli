(** The text that [hornlocal-hand-over] writes. It is a Coq file of definitions,
    one to a line, in a form that leaves nothing to precedence. *)

type value =
  | Number of int
  | Node of string * value list  (** [(Name a b)], or a name alone *)
  | Items of value list  (** [[a; b]] *)

(** The text is not what the hand-over writes. The string says what was expected. *)
exception Expected of string

(** The name and the value of each definition, in order. *)
val definitions : in_channel -> (string * value) list
