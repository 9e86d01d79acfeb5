let rejected = 1
let no_verdict = 2

let fail status message =
  prerr_endline ("verified-check: " ^ message);
  exit status

let check channel =
  let subject, certificate = Evidence.read (Syntax.definitions channel) in
  Verified.check subject certificate

let () =
  if Array.length Sys.argv > 1 then fail no_verdict "usage: hornlocal-hand-over CERT | verified-check";
  match check stdin with
  | Some claim -> List.iter print_endline (Verdict.lines claim)
  | None -> fail rejected "the certificate is rejected"
  | exception Syntax.Expected what -> fail no_verdict ("this is no hand-over: expected " ^ what)
  | exception Stack_overflow -> fail no_verdict "the stack is too small for this certificate; raise `ulimit -s`"
