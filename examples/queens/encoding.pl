% A SAT encoding, with an atom for each square.
queens(N, Rows) :-
    sat_model(board(N), True),
    findall(Row, member(queen(_, Row), True), Rows).

board(N, column(C),  exactly(1, Queens)) :- between(1, N, C), line(N, C-_, true, Queens).
board(N, row(R),     exactly(1, Queens)) :- between(1, N, R), line(N, _-R, true, Queens).
board(N, rising(D),  at_most(1, Queens)) :- diagonal(N, D), line(N, C-R, R is C + D, Queens).
board(N, falling(D), at_most(1, Queens)) :- diagonal(N, D), line(N, C-R, R is N - C + D, Queens).

diagonal(N, D) :- Least is -N, between(Least, N, D).

line(N, C-R, Where, Queens) :-
    findall(queen(C, R), ( between(1, N, C), Where, between(1, N, R) ), Queens).
