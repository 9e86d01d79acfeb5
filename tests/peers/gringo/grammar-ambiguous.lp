e(T, X) :- n(H), cons(T, H, X).
operator(T, X) :- plus(H), cons(T, H, X).
operator(T, X) :- times(H), cons(T, H, X).
e(X, Z) :- e(X, Y), rest(Y, Z).
rest(X, Z) :- operator(X, Y), e(Y, Z).
parses(X) :- nil_list(Y), e(X, Y).

size(e, N) :- N = #count { X, Y : e(X, Y) }.
size(parses, N) :- N = #count { X : parses(X) }.
