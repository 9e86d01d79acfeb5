subrole(R, R) :- term(R).
subrole(R, T) :- subrole(R, S), subrole(S, T).
sub(C, D) :- sub_given(C, D).
sub(C, C) :- term(C).
sub(C, T) :- top(T), term(C).
sub(C, E) :- sub(C, D), sub(D, E).
sub(T, C) :- and(T, C, _).
sub(T, D) :- and(T, _, D).
sub(C, T) :- sub(C, E), and(T, D, E), sub(C, D).
sub(T, U) :- some(T, R, C), sub(C, D), some(U, S, D), subrole(R, S).

size(sub, N) :- N = #count { X, Y : sub(X, Y) }.
size(subrole, N) :- N = #count { X, Y : subrole(X, Y) }.
