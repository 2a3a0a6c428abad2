% In the style of a course file, with no library pasted in: hybrid solve data/encodings/course.pl
% Seat five invented guests at as few tables as possible, with no rivals together.
guest(G) :- member(G, [ada, bram, cleo, dev, esme]).
rivals(ada, bram).  rivals(bram, cleo).  rivals(cleo, dev).  rivals(dev, esme).  rivals(esme, ada).

satVariable(sits(G, T)) :- guest(G), between(1, 5, T).

writeClauses(infinite) :- !, writeClauses(5).
writeClauses(Tables) :- everyoneSits(Tables), rivalsApart.

everyoneSits(Tables) :-
    guest(G), findall(sits(G, T), between(1, 5, T), All), atMost(1, All),
    findall(sits(G, T), between(1, Tables, T), Allowed), writeClause(Allowed), fail.
everyoneSits(_).

rivalsApart :- rivals(A, B), between(1, 5, T), writeClause([-sits(A, T), -sits(B, T)]), fail.
rivalsApart.

costOfThisSolution(Model, Cost) :- aggregate_all(max(T), member(sits(_, T), Model), Cost).

displaySol(Model) :- forall(member(sits(G, T), Model), format("~w: table ~w~n", [G, T])).
