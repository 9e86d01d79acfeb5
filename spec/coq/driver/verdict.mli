(** A claim in words. *)

(** The first line is the kind of claim. The others give the size of an extension, or the answers in order. *)
val lines : Verified.claim -> string list
