:- module(hybrid_constraints,
          [ goal_constraint/2           % +Goal, -Constraint
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(clpfd)).
:- use_module(library(lists), [member/2, nth1/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).

/** <module> Residual goals, in the form that hybrid/labeling/ encodes

A _constraint_ is a list of a name and arguments, in which every operand is a
variable or an integer. CLP(FD) has already given each subexpression a variable
of its own, so its residual goals are nearly in that form.
*/

%!  goal_constraint(+Goal, -Constraint:list) is det.
%
%   Constraint says what Goal says, or is [unencoded, Variables].

goal_constraint(Goal, Constraint) :-
    (   residual(Goal, Known)
    ->  Constraint = Known
    ;   term_variables(Goal, Variables),
        Constraint = [unencoded, Variables]
    ).

residual(clpfd:Goal, Constraint) :-
    (   global(Goal, Constraint)
    ;   formula(Goal, Constraint)
    ;   function(Goal, Constraint)
    ;   Goal = (Defined #==> Equation),         % A reified function that is partial
        formula(Defined, Condition),
        function(Equation, Function),
        Constraint = [implies, Condition, Function]
    ).
residual(order_dependent(Goal), Constraint) :-
    residual(Goal, Constraint).
residual(freeze(_, Goal), [lex_chain, [Xs, Ys]]) :-
    subsumes_term(clpfd:lex_le(_, _), Goal),
    Goal = clpfd:lex_le(Xs, Ys).

global(all_different(Xs), [all_different, Xs]).
global(all_distinct(Xs), [all_different, Xs]).
global(element(Index, Items, X), [element, Index, Items, X]).
global(circuit(Xs), [circuit, Xs]).
global(serialized(Starts, Durations), [serialized, Starts, Durations]).
global(lex_chain(Rows), [lex_chain, Rows]).
global(cumulative(Tasks, [limit(Limit)]), [cumulative, Rows, Limit]) :-
    maplist(task_row, Tasks, Rows).
global(disjoint2(Rectangles), [disjoint2, Rows]) :-
    maplist(rectangle_row, Rectangles, Rows).
global(automaton(Xs, Nodes, Arcs), [automaton, Xs, Source, Sinks, Steps]) :-
    findall(State, ( member(Term, Nodes), arg(1, Term, State) ), Named),
    findall(State, ( member(arc(From, _, To), Arcs), member(State, [From, To]) ), Linked, Named),
    sort(Linked, States),
    once(( member(source(First), Nodes), nth1(Source, States, First) )),
    findall(N, ( member(sink(State), Nodes), nth1(N, States, State) ), Sinks),
    findall([M, X, N], ( member(arc(From, X, To), Arcs),
                         once(nth1(M, States, From)), once(nth1(N, States, To)) ), Steps).
global(global_cardinality(Xs, Pairs), [global_cardinality, Xs, Keys, Counts]) :-
    pairs_keys_values(Pairs, Keys, Counts).

task_row(task(Start, Duration, End, Use, _), [Start, Duration, End, Use]).

rectangle_row(Rectangle, Row) :-
    Rectangle =.. [_|Row].

%!  formula(+Goal, -Constraint) is semidet.
%
%   The constraints that can be reified.

formula(Goal, [true, B]) :-
    operand(Goal, B),
    !.
formula(X in Domain, [in, X, Ranges]) :-
    phrase(ranges(Domain), Ranges).
formula(tuples_in([Tuple], Rows), [table, Tuple, Rows]).
formula('#\\'(P), [not, F]) :-
    formula(P, F).
formula(Goal, [Name, F, G]) :-
    connective(Goal, Name, P, Q),
    formula(P, F),
    formula(Q, G).
formula(Goal, Linear) :-
    comparison(Goal, Relation, Difference),
    phrase(terms(Difference, 1, 0, Constant), Terms),
    pairs_keys_values(Terms, Factors, Xs),
    Bound is -Constant,
    Linear = [linear, Factors, Xs, Relation, Bound].
formula(Goal, Constraint) :-
    distance(Goal, Equivalent),
    formula(Equivalent, Constraint).

connective(P #/\ Q, and, P, Q).
connective(P #\/ Q, or, P, Q).
connective(P #==> Q, implies, P, Q).
connective(P #<==> Q, iff, P, Q).

comparison(L #= R, =, L - R).
comparison(L #\= R, \=, L - R).
comparison(L #=< R, =<, L - R).
comparison(L #>= R, =<, R - L).
comparison(L #< R, =<, L - R + 1).
comparison(L #> R, =<, R - L + 1).

distance(Abs #\= C, Equivalent) :-
    absolute(Abs, C, D),
    (   C < 0
    ->  Equivalent = 1
    ;   Equivalent = (D #\= C #/\ D #\= -C)
    ).
distance(Abs #>= C, D #>= C #\/ D #=< -C) :-
    absolute(Abs, C, D).

absolute(Abs, C, D) :-
    nonvar(Abs),
    Abs = abs(D),
    integer(C).

ranges(N) --> { integer(N) }, [[N, N]].
ranges(Low..High) --> [[Low, High]].
ranges(A \/ B) --> ranges(A), ranges(B).

%!  terms(+Expression, +Factor, +Constant0, -Constant)// is semidet.
%
%   The Factor-Variable pairs of Factor times Expression, if that is linear.

terms(Expression, Factor, C0, C) -->
    (   { operand(Expression, X) }
    ->  (   { integer(X) }
        ->  { C is C0 + Factor*X }
        ;   [Factor-X],
            { C = C0 }
        )
    ;   compound_terms(Expression, Factor, C0, C)
    ).

compound_terms(A + B, Factor, C0, C) -->
    terms(B, Factor, C0, C1),
    terms(A, Factor, C1, C).
compound_terms(A - B, Factor, C0, C) -->
    terms(A + -B, Factor, C0, C).
compound_terms(-A, Factor, C0, C) -->
    terms(-1 * A, Factor, C0, C).
compound_terms('\\'(A), Factor, C0, C) -->
    terms(-1 - A, Factor, C0, C).
compound_terms(A * B, Factor0, C0, C) -->
    {   operand(A, N), integer(N)
    ->  Other = B
    ;   operand(B, N), integer(N),
        Other = A
    },
    { Factor is Factor0*N },
    terms(Other, Factor, C0, C).

function(L #= R, [function, Name, Xs, Z]) :-
    (   operand(R, Z)
    ->  Call = L
    ;   operand(L, Z),
        Call = R
    ),
    compound(Call),
    compound_name_arguments(Call, Name, Arguments),
    memberchk(Name, [ *, abs, min, max, //, rem, div, mod, rdiv, ^,
                      <<, >>, /\, \/, xor, msb, lsb, popcount ]),
    maplist(operand, Arguments, Xs).

% Under the flag clpfd_monotonic, variables come wrapped.
operand(Term, X) :-
    (   compound(Term)
    ->  memberchk(Term, [#(X), ?(X)])
    ;   \+ atom(Term),
        X = Term
    ).
