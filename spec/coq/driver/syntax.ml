type value =
  | Number of int
  | Node of string * value list
  | Items of value list

exception Expected of string

let preamble =
  [ "From Hornlocal Require Import Certificate."; "Local Open Scope N_scope." ]

(* The next character that is no space. It is not consumed. *)
let peek text = Scanf.bscanf text " %0c" Fun.id

let take text wanted =
  let is_next = peek text = wanted in
  if is_next then Scanf.bscanf text "%c" ignore;
  is_next

let expect text wanted =
  if not (take text wanted) then raise (Expected (String.make 1 wanted))

let name text =
  match Scanf.bscanf text " %[A-Za-z0-9_]" Fun.id with
  | "" -> raise (Expected "a name")
  | found -> found

let rec value text =
  if take text '(' then
    let constructor = name text in
    Node (constructor, arguments text [])
  else if take text '[' then
    Items (if take text ']' then [] else items text [])
  else
    match peek text with
    | '0' .. '9' -> Number (Scanf.bscanf text "%[0-9]" int_of_string)
    | _ -> Node (name text, [])

and arguments text earlier =
  if take text ')' then List.rev earlier
  else arguments text (value text :: earlier)

and items text earlier =
  let so_far = value text :: earlier in
  if take text ';' then items text so_far
  else (
    expect text ']';
    List.rev so_far)

let definition line =
  let text = Scanf.Scanning.from_string line in
  try
    let defined = Scanf.bscanf text "Definition %s :=" Fun.id in
    let body = value text in
    Scanf.bscanf text ".%!" (defined, body)
  with Scanf.Scan_failure _ | End_of_file | Failure _ ->
    raise (Expected "a definition")

let next_line channel = try Some (input_line channel) with End_of_file -> None

let definitions channel =
  let require line = if next_line channel <> Some line then raise (Expected line) in
  let rec remaining earlier =
    match next_line channel with
    | Some line -> remaining (definition line :: earlier)
    | None -> List.rev earlier
  in
  List.iter require preamble;
  remaining []
