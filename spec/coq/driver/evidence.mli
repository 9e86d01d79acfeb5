(** Gives the hand-over's definitions the types of [Statement.v] and [Certificate.v]. *)

(** The definitions must be of terms, then of [the_subject], and last of [the_certificate].
    @raise Syntax.Expected otherwise. *)
val read : (string * Syntax.value) list -> Verified.subject * Verified.certificate
