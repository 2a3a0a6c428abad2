% Wrong on purpose: it tests only one of the two diagonals.
queens(N, Rows) :-
    findall(Row, between(1, N, Row), All),
    permutation(All, Rows),
    \+ ( nth1(I, Rows, A), nth1(J, Rows, B), I < J, B - A =:= J - I ).
