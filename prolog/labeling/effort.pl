:- module(hybrid_labeling_effort,
          [ count/1,                    % +Name
            counting_inferences/1,      % :Goal
            new_tally/1,                % -Tally
            credit/2,                   % +Tally, +Engine
            note_reordered/1,           % +Tally
            note_fallback/1,            % +Reason
            effort/1                    % +Call
          ]).
:- use_module('../bridge/python', []).

/** <module> Telling hybrid/labeling/effort.py what each engine did
*/

:- meta_predicate counting_inferences(0).

%!  count(+Name) is det.

count(Name) :-
    effort(count(Name, 1)).

%!  counting_inferences(:Goal) is nondet.
%
%   Call Goal, and count the inferences made inside it, on backtracking too.

counting_inferences(Goal) :-
    Meter = meter(off),
    call_cleanup(( start(Meter), Goal, ( stop(Meter) ; start(Meter), fail ) ), stop(Meter)).

start(Meter) :-
    statistics(inferences, Now),
    nb_setarg(1, Meter, Now).

stop(Meter) :-
    (   Meter = meter(off)
    ->  true
    ;   Meter = meter(Start),
        statistics(inferences, Now),
        nb_setarg(1, Meter, off),
        Inferences is Now - Start,
        effort(count(inferences, Inferences))
    ).

%!  new_tally(-Tally) is det.
%
%   Count a labeling. Tally has it counted at most once for each thing more.

new_tally(tally(false, false)) :-
    count(labelings).

%!  credit(+Tally, +Engine) is det.
%
%   Engine has answered the labeling, unless another had already.

credit(Tally, Engine) :-
    ( first_time(1, Tally) -> effort(credit(Engine)) ; true ).

%!  note_reordered(+Tally) is det.
%
%   The labeling gives an answer that may not be Prolog's next.

note_reordered(Tally) :-
    ( first_time(2, Tally) -> count(reordered_labelings) ; true ).

first_time(N, Tally) :-
    arg(N, Tally, false),
    nb_setarg(N, Tally, true).

%!  note_fallback(+Reason) is det.
%
%   Warn that Prolog labels, although SAT was asked to.

note_fallback(Reason) :-
    effort(note_fallback(Reason)).

%!  effort(+Call) is det.
%
%   Call a function of that module.

effort(Call) :-
    janus:py_call('hybrid.labeling.effort':Call, _).
