knows(X) :- knows_given(X).
knows(T) :- knows(X), pair(T, X, Y), knows(Y).
knows(X) :- knows(T), pair(T, X, _).
knows(Y) :- knows(T), pair(T, _, Y).
knows(T) :- knows(M), enc(T, M, K), knows(K).
knows(M) :- knows(T), enc(T, M, K), knows(K).
knows(T) :- knows(M), hash(T, M).

size(knows, N) :- N = #count { X : knows(X) }.
