(** [verified-check] reads what [hornlocal-hand-over] writes, from standard
    input, and prints the claim that the extracted checker finds it to prove. *)
