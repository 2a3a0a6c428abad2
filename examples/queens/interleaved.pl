% Interleaved: each queen is tested as soon as it is placed.
queens(N, Rows) :-
    findall(Row, between(1, N, Row), Free),
    place(Free, [], Rows).

place([], Rows, Rows).
place(Free, Placed, Rows) :-
    select(Row, Free, Others),
    \+ ( nth1(Distance, Placed, Other), abs(Row - Other) =:= Distance ),
    place(Others, [Row|Placed], Rows).
