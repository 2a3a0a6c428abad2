:- module(hybrid_time_limits,
          [ within/3,                   % +Seconds, +Runner, :Goal
            prolong/1,                  % +Seconds
            seconds_left/1,             % -Seconds
            expired/0,
            pending_limits/1,           % -Limits
            rethrow_lost/1,             % +Limits
            interruptible/0
          ]).
:- autoload(library(time), [current_alarm/4]).
:- set_prolog_flag(generate_debug_info, false).

/** <module> A time limit that is cheap to set, and reaches into an engine

An alarm goes to a thread, and not to the engine that it is running. Here one
thread looks at the clock fifty times a second, for as long as calls with a
limit keep coming. Only one such call runs at a time.
*/

:- meta_predicate within(+, +, 0).
:- dynamic deadline/2, watching/0.

%!  within(+Seconds, +Runner, :Goal) is semidet.
%
%   Call Goal once. After Seconds, throw time_limit_exceeded in Runner, the
%   thread or engine that does Goal's work.

within(Seconds, Runner, Goal) :-
    (   Seconds == 1.0Inf
    ->  ( call(Goal) -> true )
    ;   get_time(Now),
        Moment is Now + Seconds,
        clearing(clearing(until(Moment, Runner, Goal)))  % The limit may go off in the inner one
    ).

% Not call_cleanup/2: after a stack overflow, that would have no room to run in.
clearing(Goal) :-
    catch(Goal, Ball, ( retractall(deadline(_, _)), throw(Ball) )).

until(Moment, Runner, Goal) :-
    with_mutex(hybrid_time_limits, set_deadline(Moment, Runner)),
    (   call(Goal)
    ->  retractall(deadline(_, _))
    ;   retractall(deadline(_, _)),
        fail
    ).

%!  prolong(+Seconds) is det.
%
%   The call that is running, if it has a limit, is to stop Seconds from now.

prolong(Seconds) :-
    get_time(Now),
    Moment is Now + Seconds,
    with_mutex(hybrid_time_limits,
               forall(retract(deadline(_, Runner)), assertz(deadline(Moment, Runner)))).

%!  seconds_left(-Seconds:float) is det.
%
%   For work in Python, which no signal from Prolog can stop.

seconds_left(Seconds) :-
    (   deadline(Moment, _)
    ->  get_time(Now),
        Seconds is max(0.0, Moment - Now)
    ;   Seconds is inf
    ).

%!  expired is semidet.
%
%   The limit of the call that is running has gone off.

expired :-
    nb_current(hybrid_expired, Moment),
    deadline(Moment, _).

%!  pending_limits(-Limits:list) is det.
%
%   The time limits, ours and the program's own, that have not yet gone off.

pending_limits(Limits) :-
    findall(Limit, ( limit(Limit, _, Status), Status \== done ), Limits).

%!  rethrow_lost(+Limits:list) is det.
%
%   For a goal that is still running, although one of Limits may have gone off.
%   When two signals come together and both throw, SWI-Prolog can drop either
%   exception. So can a delayed goal that catches everything.

rethrow_lost(Limits) :-
    forall(( limit(Limit, Throw, done), memberchk(Limit, Limits) ), Throw).

% Calling Throw raises the limit's exception. Other alarms than these may be no limits.
limit(ours, expire(Moment), Status) :-
    deadline(Moment, _),
    ( expired -> Status = done ; Status = scheduled ).
limit(Alarm, Module:Goal, Status) :-
    current_alarm(_, Module:Goal, Alarm, Status),
    ( Module == time -> true ; Goal = throw(_) ).  % call_with_time_limit/2, or the like

%!  interruptible is semidet.
%
%   Our signals ask this before they throw. In the autoloader, an exception
%   would leave the predicate that is being loaded undefined for good.

interruptible :-
    \+ called_from(system:'$undefined_procedure'(_, _, _, _)).

called_from(Module:Goal) :-
    prolog_current_frame(Frame),
    Module:prolog_frame_attribute(Frame, parent_goal, Goal).

set_deadline(Moment, Runner) :-
    assertz(deadline(Moment, Runner)),
    (   watching
    ->  true
    ;   assertz(watching),
        thread_create(watch, _, [detached(true), debug(false)])
    ).

% Signal again and again: Runner may be unable to stop yet, and a signal that is
% queued behind one that throws waits for another to arrive.
watch :-
    sleep(0.02),
    (   with_mutex(hybrid_time_limits, still_needed(Moment, Runner))
    ->  get_time(Now),
        (   Now >= Moment
        ->  catch(thread_signal(Runner, overdue(Moment)), error(_, _), true)
        ;   true
        ),
        watch
    ;   true
    ).

still_needed(Moment, Runner) :-
    (   deadline(Moment, Runner)
    ->  true
    ;   retractall(watching),
        fail
    ).

overdue(Moment) :-
    (   \+ expired,
        interruptible
    ->  expire(Moment)
    ;   true
    ).

% The call may have ended while the signal was on its way.
expire(Moment) :-
    (   \+ deadline(Moment, _)
    ->  true
    ;   nb_setval(hybrid_expired, Moment),
        ( optimising -> throw(time_limit_exceeded(query)) ; throw(time_limit_exceeded) )
    ).

% There labeling/2 would catch the plain atom, and give its best so far as the optimum.
optimising :-
    nb_current(hybrid_optimising, true).
optimising :-
    current_predicate(clpfd:optimise/3),
    called_from(clpfd:optimise(_, _, _)).
