% x(R, C, D): row R, column C holds the digit D.  ?- sat_model(sudoku, True).
sudoku(given(R, C), x(R, C, D)) :- row(R, Row), nth1(C, Row, D), D > 0.
sudoku(cell(R, C),   exactly(1, Xs)) :- n(R), n(C), findall(x(R, C, D), n(D), Xs).
sudoku(row(R, D),    exactly(1, Xs)) :- n(R), n(D), findall(x(R, C, D), n(C), Xs).
sudoku(column(C, D), exactly(1, Xs)) :- n(C), n(D), findall(x(R, C, D), n(R), Xs).
sudoku(box(B, D),    exactly(1, Xs)) :- n(B), n(D), findall(x(R, C, D), box(B, R, C), Xs).

n(N) :- between(1, 9, N).
box(B, R, C) :- n(R), n(C), B =:= (R-1)//3*3 + (C-1)//3 + 1.

row(1, [0,0,6,0,0,0,3,1,9]).  row(2, [0,0,9,0,0,0,0,0,8]).  row(3, [8,7,0,0,0,0,0,6,0]).
row(4, [0,0,0,0,0,2,0,0,0]).  row(5, [5,0,0,9,6,0,4,0,0]).  row(6, [0,9,0,0,3,0,0,7,1]).
row(7, [0,0,0,0,0,0,0,4,0]).  row(8, [4,0,8,0,0,3,0,5,6]).  row(9, [0,0,5,0,2,0,8,0,0]).
