% K users who are all friends, with an atom for each user.  ?- sat_model(group(5), True).
group(_, apart(A, B), [-in(A), -in(B)]) :- strangers(A, B).
group(K, size, exactly(K, Ins))         :- findall(in(U), friends(U, _), Ins).

strangers(A, B) :- friends(A, Friends), friends(B, _), A @< B, \+ memberchk(B, Friends).
