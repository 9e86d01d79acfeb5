eq(X, Y) :- given(X, Y).
eq(X, X) :- term(X).
eq(Y, X) :- eq(X, Y).
eq(X, Z) :- eq(X, Y), eq(Y, Z).
eq(S, T) :- f(S, X), f(T, Y), eq(X, Y).
eq(S, T) :- g(S, X1, X2), g(T, Y1, Y2), eq(X1, Y1), eq(X2, Y2).

size(eq, N) :- N = #count { X, Y : eq(X, Y) }.
