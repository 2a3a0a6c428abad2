:- module(hybrid_race,
          [ raced/6,                    % +Search, +Wait, +Again, :Step, :Goal, -Outcome
            head_start/1,               % -Seconds
            longer_turn/3               % +Start, +Wait, -Longer
          ]).
:- use_module('../bridge/time_limits').
:- use_module(effort).
:- use_module(search).

/** <module> A Prolog search, with the solvers beside it

Prolog labels the variables themselves, so the program around it runs once. When
an answer keeps it long, a _rival_ thread steps the solvers. If they have
something to say first, the rival interrupts Prolog.
*/

:- meta_predicate raced(+, +, +, 1, 0, -).
:- dynamic racing/1.                    % The mutex of a race whose rival may interrupt

%!  head_start(-Seconds) is det.
%
%   Most labelings need no solver.

head_start(0.05).

%!  longer_turn(+Start, +Wait, -Longer) is semidet.
%
%   Candidates have been refused since Start, for as long as Prolog's last turn.

longer_turn(Start, Wait, Longer) :-
    get_time(Now),
    Now - Start > Wait,
    head_start(Least),
    Longer is 2*max(Least, Wait).

%!  raced(+Search, +Wait, +Again:boolean, :Step, :Goal, -Outcome) is nondet.
%
%   Outcome is `answer` for each solution of Goal. After Wait seconds without
%   one, the rival calls Step for states of Search. If it gets a candidate, or
%   there are no more, Goal is abandoned and Outcome is `overtaken`. Without
%   Again, Prolog goes on alone after its first solution.

raced(Search, Wait, Again, Step, Goal, Outcome) :-
    mutex_create(Race),
    Rival = rival(none, Race, Search, Step, []),
    catch(( prolog_turn(Rival, Wait, Again, Goal), Outcome = answer ),
          overtaken(Race),
          Outcome = overtaken),
    arg(5, Rival, Limits),
    nb_setarg(5, Rival, []),            % Between answers, the program may rightly catch one
    rethrow_lost(Limits).

% The longer Prolog has been answering, the longer the rival waits, since taking
% over has its price.
prolog_turn(Rival, Wait, Again, Goal) :-
    statistics(process_cputime, Start),
    call_cleanup(
        (   start(Rival, Wait),
            (   counting_inferences(Goal)
            ;   win(Rival),
                fail
            ),
            (   win(Rival)
            ;   Again == true,
                statistics(process_cputime, Now),
                head_start(Least),
                Longer is max(Least, max(Wait, Now - Start)),
                start(Rival, Longer),
                fail
            )
        ),
        stop(Rival)).

start(Rival, Wait) :-
    Rival = rival(_, Race, _, _, _),
    thread_self(Labeller),
    sig_atomic(( pending_limits(Limits),
                 nb_setarg(5, Rival, Limits),
                 assertz(racing(Race)),
                 thread_create(rival(Wait, Labeller, Rival), Thread),
                 nb_setarg(1, Rival, Thread) )).

% A frozen goal that catches everything may have taken the interruption for its
% own failure, and then Prolog's outcome cannot be trusted.
win(Rival) :-
    Rival = rival(Thread, Race, _, _, _),
    (   ( Thread == none ; racing(Race) )
    ->  stop(Rival)
    ;   throw(overtaken(Race))
    ).

stop(Rival) :-
    Rival = rival(Thread, Race, _, _, _),
    (   Thread == none
    ->  true
    ;   sig_atomic(( retractall(racing(Race)),
                     nb_setarg(1, Rival, none),
                     thread_send_message(Thread, stop),
                     thread_join(Thread) ))
    ).

rival(Wait, Labeller, rival(_, Race, Search, Step, Limits)) :-
    call_cleanup(
        (   stopped_within(Wait)
        ->  true
        ;   with_prolog(Search, chase(Labeller, Race, Step, Limits))
        ),
        thread_get_message(stop)).

% The message is put back, since the thread waits for it whichever way it ends.
stopped_within(Wait) :-
    thread_self(Me),
    thread_get_message(Me, stop, [timeout(Wait)]),
    thread_send_message(Me, stop).

chase(Labeller, Race, Step, Limits) :-
    steps_while(searching, Race, Step, State0),
    (   State0 == crowded               % Prolog gives up its core for a turn
    ->  with_mutex(Race, ( thread_signal(Labeller, pause(Race, Limits)),
                           steps_while(crowded, Race, Step, State) ))
    ;   State = State0
    ),
    (   State == searching
    ->  chase(Labeller, Race, Step, Limits)
    ;   State = too_large-Reason
    ->  note_fallback(Reason)
    ;   State == lost
    ->  true
    ;   insist(Labeller, Race)
    ).

% Prolog may be unable to stop yet. It throws only once, to spare a frozen goal's recovery.
insist(Labeller, Race) :-
    thread_signal(Labeller, overtake(Race)),
    (   \+ stopped_within(0.02),
        racing(Race)
    ->  insist(Labeller, Race)
    ;   true
    ).

steps_while(Usual, Race, Step, State) :-
    repeat,
    ( racing(Race) -> call(Step, State) ; State = lost ),
    State \== Usual,
    !.

% The race may have ended while a signal was on its way.
pause(Race, Limits) :-
    (   racing(Race),
        interruptible
    ->  with_mutex(Race, rethrow_lost(Limits))
    ;   true
    ).

overtake(Race) :-
    (   interruptible,
        retract(racing(Race))
    ->  throw(overtaken(Race))
    ;   true
    ).
