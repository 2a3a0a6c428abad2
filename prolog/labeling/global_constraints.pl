:- module(hybrid_global_constraints,
          [ catch_global_constraints/0
          ]).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3]).
:- use_module(library(clpfd)).
:- use_module(library(lists), [append/3, member/2, same_length/2]).
:- use_module(library(prolog_wrap), [wrap_predicate/4]).
:- use_module(timetable).

/** <module> Keeping cumulative/2, disjoint2/1 and automaton/3 whole for the solvers

CLP(FD) takes these to pieces as they are posted. Here each leaves a _record_ on
its variables, with the propagators that stand for it, and residuals.pl gives
the constraint in their place. Prolog prunes as it would have. Unusual
arguments, and so all errors, are left to CLP(FD).
*/

%!  catch_global_constraints is det.

catch_global_constraints :-
    forall(member(Head, [cumulative(_, _), disjoint2(_), automaton(_, _, _)]),
           wrap_predicate(clpfd:Head, hybrid_global_constraints, Own,
                          hybrid_global_constraints:post(Head, Own))).

:- public post/2.

post(Goal, Own) :-
    (   \+ ground(Goal),
        usual(Goal, Whole, Pieces)
    ->  copy_term_nat(Pieces, Fresh),   % So that all the propagators there are its own
        call(Fresh),
        term_attvars(Fresh, Variables),
        foldl(propagators, Variables, Propagators, []),
        complete(Whole),
        Fresh = Pieces,
        term_variables(Whole, Constrained),
        maplist(add_records([record(Whole, Propagators, _)]), Constrained)
    ;   call(Own)
    ).

usual(cumulative(Tasks, Options), cumulative(Nameless, [limit(Limit)]),
      timetable(Nameless, Limit)) :-
    ground(Options),
    ( Options == [] -> Limit = 1 ; Options = [limit(Limit)], integer(Limit) ),
    is_list(Tasks),
    maplist(task, Tasks, Nameless).
usual(disjoint2(Rectangles), disjoint2(Rectangles), clpfd:non_overlapping(Rows)) :-
    is_list(Rectangles),
    maplist(rectangle, Rectangles, Rows).
usual(automaton(Xs, Nodes, Arcs), automaton(Xs, Nodes, Arcs),
      automaton(Xs, _, Xs, Nodes, Arcs, [], [], _)) :-
    maplist(is_list, [Xs, Nodes, Arcs]),
    maplist(operand, Xs),
    ground(Nodes-Arcs),
    forall(member(Node, Nodes), memberchk(Node, [source(_), sink(_)])),
    findall(Source, member(source(Source), Nodes), [_]),
    findall(From-X, ( member(arc(From, X, _), Arcs), integer(X) ), Steps),
    sort(Steps, Different),
    same_length(Different, Arcs).       % Deterministic

task(Task, task(Start, Duration, End, Use, 0)) :-
    subsumes_term(task(_, _, _, _, _), Task),
    Task = task(Start, Duration, End, Use, _),
    maplist(operand, [Start, Duration, End, Use]).

% With a side of 0 or less, CLP(FD)'s pieces do not mean that nothing overlaps.
rectangle(Rectangle, Row) :-
    compound(Rectangle),
    Rectangle =.. Row,
    Row = [_, X, Width, Y, Height],
    maplist(operand, [X, Width, Y, Height]),
    forall(member(Side, [Width, Height]), ( fd_inf(Side, Least), integer(Least), Least > 0 )).

operand(X) :-
    ( var(X) -> true ; integer(X) ).

% What the solvers need beside the constraint itself.
complete(Goal) :-
    (   Goal = cumulative(Tasks, [limit(Limit)])
    ->  maplist(complete_task(Limit), Tasks)
    ;   true
    ).

complete_task(Limit, task(Start, Duration, End, Use, _)) :-
    #(Duration) #> 0,
    #(End) #= #(Start) + #(Duration),
    maplist(clpfd:must_be_finite_fdvar, [End, Start, Duration]),
    Use in 0..Limit.

propagators(X, All, Rest) :-
    (   get_attr(X, clpfd, clpfd_attr(_, _, _, _, fd_props(Ground, Bounds, Others)))
    ->  append(Ground, More, All),
        append(Bounds, Last, More),
        append(Others, Rest, Last)
    ;   All = Rest
    ).

add_records(Records, X) :-
    (   get_attr(X, hybrid_global_constraints, Earlier)
    ->  append(Records, Earlier, All)
    ;   All = Records
    ),
    put_attr(X, hybrid_global_constraints, All).

attr_unify_hook(Records, Other) :-
    ( var(Other) -> add_records(Records, Other) ; true ).

attribute_goals(_) --> [].
