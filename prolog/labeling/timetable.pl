:- module(hybrid_timetable,
          [ timetable/2                 % +Tasks, +Limit
          ]).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3]).
:- use_module(library(clpfd)).

/** <module> cumulative/2 as one propagator

CLP(FD) has a Boolean for each task at each moment, so thirty tasks take a
hundred thousand propagators. Timetabling prunes the same: add up the parts of
the tasks that must run at known times, and keep each task out of the stretches
that have no room for it.
*/

%!  timetable(+Tasks:list, +Limit:integer) is semidet.
%
%   It is for the caller to tie each task's end to its start and duration.

timetable(Tasks, Limit) :-
    clpfd:fully_elastic_relaxation(Tasks, Limit),
    clpfd:make_propagator(hybrid_timetable:timetable(Tasks, Limit), Propagator),
    term_variables(Tasks, Variables),
    maplist(attach(Propagator), Variables),
    clpfd:trigger_once(Propagator).

attach(Propagator, X) :-
    clpfd:init_propagator(X, Propagator).

:- multifile clpfd:run_propagator/2.

clpfd:run_propagator(hybrid_timetable:timetable(Tasks, Limit), _) :-
    hybrid_timetable:prune(Tasks, Limit).

:- public prune/2.

prune(Tasks, Limit) :-
    maplist(window, Tasks, Windows),
    foldl(compulsory_part, Windows, Changes, []),
    keysort(Changes, Sorted),
    profile(Sorted, 0, Limit, Stretches),
    foldl(fit(Stretches, Limit), Windows, Goals, []),
    % Held back, or each goal would run this propagator again from within.
    b_getval('$clpfd_queue_status', Status),
    clpfd:disable_queue,
    maplist(call, Goals),
    b_setval('$clpfd_queue_status', Status).

window(Task, window(Task, LatestStart, EarliestEnd, Least)) :-
    Task = task(Start, _, End, Use, _),
    fd_sup(Start, LatestStart),
    fd_inf(End, EarliestEnd),
    fd_inf(Use, Least).

compulsory_part(window(_, From, To, Use)) -->
    (   { integer(From), integer(To), From < To }
    ->  { Freed is -Use },
        [From-Use, To-Freed]
    ;   []
    ).

profile([], _, _, []).
profile([From-Change|Changes], Height0, Limit, Stretches) :-
    Height is Height0 + Change,
    (   Changes = [To-_|_],
        From < To,
        Height > 0
    ->  Height =< Limit,
        Stretches = [stretch(From, To, Height)|Later]
    ;   Stretches = Later
    ),
    profile(Changes, Height, Limit, Later).

fit(Stretches, Limit, Window) -->
    (   { Window = window(Task, LatestStart, EarliestEnd, _),
          \+ ground(Task), integer(LatestStart), integer(EarliestEnd)
        }
    ->  foldl(fit_stretch(Window, Limit), Stretches)
    ;   []
    ).

fit_stretch(Window, Limit, stretch(From, To, Height)) -->
    { Window = window(task(Start, _, End, Use, _), LatestStart, EarliestEnd, Least) },
    (   { LatestStart =< From, To =< EarliestEnd }
    ->  ( { var(Use), Most is Limit - Height + Least } -> [Use in inf..Most] ; [] )
    ;   { Height + Least > Limit }
    ->  ( { EarliestEnd > From } -> [Start in To..sup] ; [] ),
        ( { LatestStart < To } -> [End in inf..From] ; [] )
    ;   []
    ).
