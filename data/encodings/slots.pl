% K users who are all friends: in(U, I) says that U is member I.  ?- sat_model(group(5), True).
group(K, filled(I), exactly(1, Ins)) :-
    between(1, K, I), findall(in(U, I), friends(U, _), Ins).
group(K, once(U), at_most(1, Ins)) :-
    friends(U, _), findall(in(U, I), between(1, K, I), Ins).
group(K, apart(A, B), [-in(A, I), -in(B, J)]) :-
    strangers(A, B), between(1, K, I), between(1, K, J), I =\= J.

strangers(A, B) :- friends(A, Friends), friends(B, _), A @< B, \+ memberchk(B, Friends).
