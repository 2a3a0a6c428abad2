:- module(hybrid_residuals,
          [ copy_constrained/4          % +Variables, +Term, -Copy, -Goals
          ]).
:- use_module(library(apply), [foldl/4, maplist/2]).
:- use_module(library(clpfd)).
:- use_module(library(lists), [append/3, member/2]).

/** <module> Residual goals that say what the propagators mean

copy_term/3 describes most of CLP(FD)'s propagators exactly. The exceptions are
described here instead, and killed for the duration of the copy:

  - Under consistency(value), global_cardinality/3 has no residual goal.
  - A partial function inside a reified constraint is given as if it were
    certain, although Prolog drops it once the constraint no longer matters.
    That depends on the order of labeling, so its goal says only what holds
    where the function is defined, and is marked `order_dependent`.
  - What global_constraints.pl has caught is given whole.
*/

%!  copy_constrained(+Variables:list, +Term, -Copy, -Goals:list) is det.
%
%   As copy_term/3. Variables are all the finite-domain variables that Term reaches.

copy_constrained(Variables, Term, Copy, Goals) :-
    findall(Copy0-Goals0,
            (   foldl(variable_goals, Variables, Own, []),
                copy_term(Term-Own, Copy0-OwnCopy, Others),
                append(Others, OwnCopy, Goals0)
            ),
            [Copy-Goals]).

variable_goals(X) -->
    (   { get_attr(X, hybrid_global_constraints, Records) }
    ->  foldl(record_goals, Records)
    ;   []
    ),
    { get_attr(X, clpfd, clpfd_attr(_, _, _, _, fd_props(Ground, Bounds, Others))) },
    propagators_goals(Ground),
    propagators_goals(Bounds),
    propagators_goals(Others).

record_goals(record(Goal, Propagators, Seen)) -->
    (   { var(Seen) }
    ->  { Seen = true, maplist(kill, Propagators) },
        [clpfd:Goal]
    ;   []
    ).

kill(propagator(_, State)) :-
    ( var(State) -> clpfd:kill(State) ; true ).

propagators_goals([]) --> [].
propagators_goals([propagator(Constraint, State)|Propagators]) -->
    (   { var(State) },
        propagator_goals(Constraint, State)
    ->  []
    ;   []
    ),
    propagators_goals(Propagators).

propagator_goals(reified_eq(_, _, _, _, Parts, _), _) --> parts_goals(Parts).
propagator_goals(reified_neq(_, _, _, _, Parts, _), _) --> parts_goals(Parts).
propagator_goals(reified_geq(_, _, _, _, Parts, _), _) --> parts_goals(Parts).
propagator_goals(reified_and(_, Left, _, Right, _), _) --> parts_goals(Left), parts_goals(Right).
propagator_goals(reified_or(_, Left, _, Right, _), _) --> parts_goals(Left), parts_goals(Right).
propagator_goals(pimpl(_, _, Parts), _) --> parts_goals(Parts).
propagator_goals(pskeleton(X, Y, Defined, _, Z, prdiv), State) -->
    { clpfd:kill(State) },
    order_dependent([ Y #\= 0 #==> Defined #= 1,
                      Defined #= 1 #==> X mod Y #= Rest,
                      Defined #= 1 #/\ Rest #= 0 #==> X rdiv Y #= Z
                    ]).
propagator_goals(pgcc_check(Counters), State) -->
    { \+ has_residual_goal(Counters), clpfd:kill(State) },
    foldl(counter_goals, Counters).

% The propagators of a reified constraint's subexpressions.
parts_goals([]) --> [].
parts_goals([Part|Parts]) -->
    (   { Part = p(propagator(Constraint, State)), var(State), partial(Constraint, Goal) }
    ->  { clpfd:kill(State) },
        order_dependent([Goal])
    ;   []
    ),
    parts_goals(Parts).

partial(pexp(X, Y, Z), Y #>= 0 #\/ X in -1..1 #==> X^Y #= Z).
partial(pfunction(Name, X, Z), X #>= Least #==> Z #= Call) :-
    memberchk(Name-Least, [msb-1, lsb-1, popcount-0]),
    Call =.. [Name, X].

order_dependent([]) --> [].
order_dependent([Goal|Goals]) --> [order_dependent(clpfd:Goal)], order_dependent(Goals).

has_residual_goal(Counters) :-
    member(_-Counter, Counters),
    get_attr(Counter, clpfd_gcc_vs, Xs),
    member(X, Xs),
    get_attr(X, clpfd, clpfd_attr(_, _, _, _, fd_props(_, _, Propagators))),
    member(propagator(pgcc(_, _, Theirs), _), Propagators),
    Theirs == Counters.

% A counter knows how often its key has occurred, and which variables may yet take it.
counter_goals(Key-Counter) -->
    (   { get_attr(Counter, clpfd_gcc_vs, Xs) }
    ->  { get_attr(Counter, clpfd_gcc_num, Count),
          get_attr(Counter, clpfd_gcc_occurred, Occurred)
        },
        takers(Xs, Key, Occurred, Sum),
        [clpfd:(Sum #= #(Count))]
    ;   []
    ).

takers([], _, Sum, Sum) --> [].
takers([X|Xs], Key, Sum0, Sum) -->
    [clpfd:(B in 0..1), clpfd:(#(X) #= Key #<==> #(B))],
    takers(Xs, Key, Sum0 + #(B), Sum).
