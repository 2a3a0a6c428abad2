:- module(hybrid_optimisation,
          [ optimise/2                  % +Objectives, +Labeling
          ]).
:- use_module(library(clpfd)).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [append/3]).
:- use_module('../bridge/time_limits').
:- use_module(anytime).
:- use_module(effort).
:- use_module(judging).
:- use_module(problem).
:- use_module(prolog_labeling).
:- use_module(race).
:- use_module(satisfaction).
:- use_module(search).

/** <module> A labeling with objectives

As in labeling/2, the best value is found first. Then come the solutions that
have it, by the other objectives, and then the same is done for the next best.
All engines improve one optimum of anytime.pl, and so share solutions and bounds.
*/

%!  optimise(+Objectives:list, +Labeling) is nondet.

optimise(Objectives, Labeling) :-
    Objectives = [Objective|_],
    optimum(Objective, true, Optimum),
    best_first(Objectives, Labeling, none, Optimum),
    Objective = _-Cost,
    rest_on(Optimum, Cost).

optimum(Direction-Cost, Shown, Optimum) :-
    ( Direction == min -> fd_inf(Cost, Bound) ; fd_sup(Cost, Bound) ),
    new_optimum(Direction, Bound, Shown, Optimum).

% Known is `none`, or Values-Engine for a solution that is in hand.
best_first(Objectives, Labeling, Known, Optimum) :-
    Objectives = [Objective|Others],
    Objective = Direction-Cost,
    Labeling = labeling(_, _, Vars, Tally),
    Binding = binding(Vars, one_by_one),
    (   Known = Values0-Engine0
    ->  check(Binding, Cost, Values0, Engine0, Optimum)
    ;   true
    ),
    once(stoppable(search(Objective, Labeling, Binding, Optimum), Stop)),
    (   Stop == none
    ->  janus:py_call(Optimum:source, Settler),
        credit(Tally, Settler),
        best(Optimum, Best, Value),
        (   ties(Others, Labeling, Binding, Cost = Value, Best)
        ;   ( Direction == min -> #(Cost) #> Value ; #(Cost) #< Value ),
            next_best(Objectives, Labeling)
        )
    ;   wind_up(Stop, so_far(Labeling, Binding, Cost, Optimum))
    ).

next_best([Objective|Others], Labeling) :-
    optimum(Objective, false, Optimum),
    best_first([Objective|Others], Labeling, none, Optimum).

best(Optimum, Values-Engine, Value) :-
    janus:py_call(Optimum:best, Solution-Engine),
    once(append(Values, [Value], Solution)).

% The solvers' last candidate may still be waiting to be checked.
so_far(Labeling, Binding, Cost, Optimum) :-
    (   janus:py_call(Optimum:candidate, Candidate-Engine),
        append(Values, [_], Candidate)
    ->  check(Binding, Cost, Values, Engine, Optimum)
    ;   true
    ),
    best(Optimum, Best, Value),
    give(Labeling, Binding, Cost = Value, Best).

ties([Objective|Others], Labeling, _, Tie, Best) :-
    call(Tie),
    optimum(Objective, false, Optimum),
    best_first([Objective|Others], Labeling, Best, Optimum).
ties([], Labeling, Binding, Tie, Best) :-
    Best = Values-Engine,
    (   Engine == prolog                % Searched for again, since labeling/2 breaks ties so
    ->  stoppable(( Tie, satisfy_in_any_order(Labeling) ), Stop),
        ( Stop == none -> true ; wind_up(Stop, give(Labeling, Binding, Tie, Best)) )
    ;   (   give(Labeling, Binding, Tie, Best)
        ;   call(Tie),
            satisfy_in_any_order(Labeling),
            \+ arg(3, Labeling, Values)
        )
    ).

give(labeling(_, _, _, Tally), Binding, Tie, Values-Engine) :-
    bind(Binding, Values),
    call(Tie),
    credit(Tally, Engine),
    ( Engine == prolog -> true ; note_reordered(Tally) ).

bind(binding(Vars, Manner), Values) :-
    bind_values(Manner, Vars, Values).

check(Binding, Cost, Values, Engine, Optimum) :-
    forall(bind(Binding, Values), offer(Optimum, Values, Cost, Engine)).

offer(Optimum, Values, Cost, Engine) :-
    must_be(ground, Cost),
    append(Values, [Cost], Solution),
    janus:py_call(Optimum:take(Solution, Engine)).

% Settle Optimum.
search(Objective, labeling(Backend, Options, Vars, _), Binding, Optimum) :-
    ByProlog = branch_and_bound(Objective, Options, Vars, Optimum),
    (   ( Backend == prolog ; ground(Vars) )
    ->  alone(ByProlog, Optimum)
    ;   labeling_problem(Vars, [Objective], Problem),
        binding_manner(Problem, Manner),
        nb_setarg(2, Binding, Manner),
        ( Backend == hybrid -> head_start(Wait) ; Wait = never ),
        with_search(Backend, Problem, Optimum, Search,
                    once(turns(Problem, Search, ByProlog-Optimum, Wait)))
    ).

% As labeling/2 does it: start again after each solution, and demand a better one.
branch_and_bound(Direction-Cost, Options, Vars, Optimum) :-
    repeat,
    janus:py_call(Optimum:value, Best),
    \+ (   (   Best == @(none)
           ->  true
           ;   Direction == min
           ->  #(Cost) #< Best
           ;   #(Cost) #> Best
           ),
           prolog_labeling(Options, Vars),
           offer(Optimum, Vars, Cost, prolog)
       ),
    !.

% That proves nothing if a delayed goal has taken an interruption for failure.
alone(ByProlog, Optimum) :-
    pending_limits(Limits),
    counting_inferences(ByProlog),
    rethrow_lost(Limits),
    janus:py_call(Optimum:refute(prolog)).

% Prolog starts again whenever it has checked a solver's candidate.
turns(Problem, Search, Own, Wait) :-
    Own = ByProlog-Optimum,
    (   Wait \== never,
        once(raced(Search, Wait, false, search_step(Search), ByProlog, Outcome)),
        Outcome == answer
    ->  janus:py_call(Optimum:refute(prolog))
    ;   get_time(Start),
        solver_turn(Problem, Search, Own, Start, Wait)
    ).

solver_turn(Problem, Search, Own, Start, Wait) :-
    search_state(Search, State),
    (   State == exhausted
    ->  true
    ;   State = too_large-Reason
    ->  note_fallback(Reason),
        Own = ByProlog-Optimum,
        alone(ByProlog, Optimum)
    ;   \+ \+ accepted(Problem, Search, State),
        Wait \== never
    ->  turns(Problem, Search, Own, 0)
    ;   Wait \== never,
        longer_turn(Start, Wait, Longer)
    ->  turns(Problem, Search, Own, Longer)
    ;   solver_turn(Problem, Search, Own, Start, Wait)
    ).
