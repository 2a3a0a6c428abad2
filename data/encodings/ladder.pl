% At most one of x(1)..x(N), where a(I) says that one of the first I is true.
% ?- sat_model(ladder(8), True, [show([x(_)])]).
ladder(N, starts(I),   implies(x(I), a(I)))  :- between(1, N, I).
ladder(N, carries(I),  implies(a(I), a(J)))  :- next(N, I, J).
ladder(N, excludes(I), implies(a(I), -x(J))) :- next(N, I, J).

next(N, I, J) :- between(2, N, J), I is J - 1.
