open Verified

let of_kind strictness word =
  match strictness with
  | Strict -> word ^ " (strict)"
  | Default -> word

let count what items = Printf.sprintf "%s: %d" what (List.length items)

let answer = function
  | Yes (_, true) -> "yes, complete"
  | Yes (_, false) -> "yes"
  | No -> "no"
  | NoneAmongTerms -> "none among the problem's terms"
  | Unknown -> "unknown"

let lines = function
  | Local k -> [ of_kind k "local" ]
  | Nonlocal k -> [ of_kind k "nonlocal" ]
  | Repaired (k, original) -> [ of_kind k "local"; count "original rules" original; count "helpers" [] ]
  | Extended (k, original, helpers) -> [ of_kind k "local"; count "original rules" original; count "helpers" helpers ]
  | Polynomial (k, appendix, helpers) ->
      [ of_kind k "polynomial"; count "added rules" appendix; count "helpers" helpers ]
  | Answers answers -> "answers" :: List.map answer answers
