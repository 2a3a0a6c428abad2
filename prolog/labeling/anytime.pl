:- module(hybrid_anytime,
          [ begin_run/0,
            end_run/0,
            report_answer/0,
            new_optimum/4,              % +Direction, +Bound, +Shown, -Optimum
            stoppable/2,                % :Goal, -Stop
            wind_up/2,                  % +Stop, :Goal
            rest_on/2                   % +Optimum, +Value
          ]).
:- use_module('../bridge/time_limits').
:- use_module(effort).

/** <module> Optimising so that a time limit gives the best so far

An _optimum_ is an `Optimum` of hybrid/labeling/optimum.py, which holds the best
solution and the bound. A search for one can be stopped in two ways. At the
program's own time limit it answers with the best so far, as labeling/2 does. At
the time limit of a _run_, which is a call of `solve`, it does so once, and the
rest of the goal gets a moment to make an answer of that.
*/

:- meta_predicate stoppable(0, -), wind_up(+, 0).

%!  begin_run is det.
%
%   What follows, until backtracking, is a run.

begin_run :-
    prolog_current_choice(Choice),
    b_setval(hybrid_run, run(Choice, going)).

%!  end_run is det.
%
%   The run's goal is done. If its limit has gone off, the goal has caught that.

end_run :-
    ( expired -> effort(note_stop(caught)) ; true ).

%!  new_optimum(+Direction, +Bound, +Shown:boolean, -Optimum) is det.
%
%   Direction is `min` or `max`, and Bound an integer if one is known. With
%   Shown, this is the objective whose progress a run reports.

new_optimum(Direction, Bound, Shown, Optimum) :-
    janus:py_call('hybrid.labeling.optimum':'Optimum'(Direction, Bound, @(Shown)), Optimum),
    ( Shown == true, open_choice -> effort(note_open_choice()) ; true ).

open_choice :-
    nb_current(hybrid_run, run(First, _)),
    prolog_current_choice(Choice),
    users_choice(Choice, First).

users_choice(Choice, First) :-
    Choice > First,
    (   prolog_choice_attribute(Choice, type, Type),
        memberchk(Type, [clause, foreign, jump]),
        prolog_choice_attribute(Choice, frame, Frame),
        user:prolog_frame_attribute(Frame, predicate_indicator, Predicate),
        \+ ours(Predicate)
    ->  true
    ;   prolog_choice_attribute(Choice, parent, Parent),
        users_choice(Parent, First)
    ).

ours(Module:Name/_) :-
    (   sub_atom(Module, 0, _, _, hybrid_)
    ;   memberchk(Module, [clpfd, solution_sequences, time])
    ;   memberchk(Module:Name, [system:once, system:ignore])
    ).

%!  stoppable(:Goal, -Stop) is nondet.
%
%   Stop is `none` for each solution of Goal. If a time limit comes before the
%   first, Stop says whose it is: `program` or `run`.

stoppable(Goal, Stop) :-
    Answered = answered(false),
    catch(( b_setval(hybrid_optimising, true),
            call(Goal),
            b_setval(hybrid_optimising, false),
            nb_setarg(1, Answered, true),
            Stop = none
          ),
          Ball,
          ( Answered = answered(false), stop(Ball, Stop) -> true ; throw(Ball) )).

stop(Ball, Stop) :-
    (   Ball == time_limit_exceeded
    ->  Stop = program
    ;   Ball == time_limit_exceeded(query),
        nb_current(hybrid_run, Run),
        Run = run(_, going),
        nb_setarg(2, Run, stopped),
        Stop = run
    ),
    effort(note_stop(Stop)).

%!  wind_up(+Stop, :Goal) is nondet.
%
%   Goal gives the best so far. If the run's time is up, nothing comes after it.

wind_up(Stop, Goal) :-
    (   Stop == run
    ->  ( call(Goal), prolong(2) ; throw(time_limit_exceeded(query)) )
    ;   call(Goal)
    ).

%!  rest_on(+Optimum, +Value:integer) is det.
%
%   Until backtracking, the goal's answer rests on a solution of this Value.

rest_on(Optimum, Value) :-
    (   stopped,
        nb_current(hybrid_objective, _-_)
    ->  true
    ;   b_setval(hybrid_objective, Optimum-Value)
    ).

stopped :-
    nb_current(hybrid_run, run(_, stopped)).

%!  report_answer is det.
%
%   The run's goal has an answer: report the solution that it rests on, if any.

report_answer :-
    (   nb_current(hybrid_objective, Optimum-Value)
    ->  effort(record_answer(Optimum, Value))
    ;   stopped                         % The goal took the best so far for the best, as \+ does
    ->  throw(time_limit_exceeded(query))
    ;   true
    ).
