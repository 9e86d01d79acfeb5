le(X, Y) :- given(X, Y).
le(X, X) :- term(X).
le(X, Z) :- le(X, Y), le(Y, Z).
le(X, T) :- join(T, X, _).
le(Y, T) :- join(T, _, Y).
le(T, X) :- meet(T, X, _).
le(T, Y) :- meet(T, _, Y).
le(T, Z) :- join(T, X, Y), le(X, Z), le(Y, Z).
le(Z, T) :- meet(T, X, Y), le(Z, X), le(Z, Y).

size(le, N) :- N = #count { X, Y : le(X, Y) }.
