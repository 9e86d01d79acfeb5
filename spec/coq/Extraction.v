(** The checker as an OCaml module. Only Booleans, options, pairs and lists
    become OCaml's own types. Numbers stay as Coq defines them, so none overflows. *)

From Coq Require Import ExtrOcamlBasic.
From Hornlocal Require Import Soundness.

Extraction "build/verified.ml" check.
