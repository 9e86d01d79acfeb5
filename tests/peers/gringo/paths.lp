path(X, A, Y) :- edge(X, A, Y).
path(X, C, Z) :- path(X, A, Y), edge(Y, B, Z), times(A, B, C).

size(path, N) :- N = #count { X, Y, Z : path(X, Y, Z) }.
