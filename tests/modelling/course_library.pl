% A library and a main that behave as those pasted into course files do. The solver is not there.
:- dynamic varNumber/2, numVars/1, numClauses/1.
symbolicOutput(0).

main :- round(FIRST, []).

round(Goal, Best) :-
    initClauseGeneration,
    tell(clauses), (Goal == plain -> writeClauses ; writeClauses(Goal)), told,
    tell(header), writeHeader, told,
    shell('cat header clauses > infile.cnf', _),
    shell('/no/such/folder/kissat infile.cnf > model', Code),
    ( Goal == plain -> halt ; treatResult(Code, Best) ).

treatResult(20, Best) :- displaySol(Best), halt.
treatResult(10, _) :-
    see(model), symbolicModel(Model), seen, displaySol(Model),
    COST(Model, Cost), Next is Cost STEP, round(Next, Model).

initClauseGeneration :-
    retractall(varNumber(_, _)), retractall(numVars(_)), retractall(numClauses(_)),
    assertz(numVars(0)), assertz(numClauses(0)).
writeHeader :- numVars(V), numClauses(C), format("p cnf ~d ~d~n", [V, C]).
symbolicModel([]).

writeClause([]) :- countClause, format("0~n").
writeClause([Literal|Rest]) :-
    ( Literal = (NOT Variable) -> Sign = (-) ; Variable = Literal, Sign = '' ),
    var2num(Variable, N), format("~w~d ", [Sign, N]), writeClause(Rest).
countClause :- retract(numClauses(C)), D is C + 1, assertz(numClauses(D)).
var2num(Variable, N) :- varNumber(Variable, N), !.
var2num(Variable, N) :-
    retract(numVars(M)), N is M + 1, assertz(numVars(N)), assertz(varNumber(Variable, N)).

negate(Literal, Opposite) :- ( Literal = (NOT Opposite) -> true ; Opposite = (NOT Literal) ).
atLeast(K, Literals) :-
    length(Literals, N), Size is N - K + 1, forall(pick(Size, Literals, Clause), writeClause(Clause)).
atMost(K, Literals) :-
    maplist(negate, Literals, Opposites), Size is K + SPARE,
    forall(pick(Size, Opposites, Clause), writeClause(Clause)).
exactly(K, Literals) :- atLeast(K, Literals), atMost(K, Literals).
pick(0, _, []).
pick(N, Items, [Item|Picked]) :- N > 0, M is N - 1, append(_, [Item|Rest], Items), pick(M, Rest, Picked).
