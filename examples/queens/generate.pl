% Generate and test: every permutation of the rows, and only then the diagonals.
queens(N, Rows) :-
    findall(Row, between(1, N, Row), All),
    permutation(All, Rows),
    \+ ( nth1(I, Rows, A), nth1(J, Rows, B), I < J, abs(A - B) =:= J - I ).
