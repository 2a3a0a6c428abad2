:- module(hybrid_labeling_effort,
          [ count/1,                    % +Name
            counting_inferences/1,      % :Goal
            record_objective/1,         % +Value
            report_objective/0,
            note_fallback/1             % +Reason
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

%!  record_objective(+Value:integer) is det.
%
%   A labeling has given a solution of this Value, which stands until backtracking.

record_objective(Value) :-
    b_setval(hybrid_objective, Value),
    effort(record_objective(Value)).

%!  report_objective is det.
%
%   The user's goal has an answer: report the value of the solution that it rests on, if any.

report_objective :-
    (   nb_current(hybrid_objective, Value),
        integer(Value)
    ->  effort(record_answer(Value))
    ;   true
    ).

%!  note_fallback(+Reason) is det.
%
%   Warn that Prolog labels, although SAT was asked to.

note_fallback(Reason) :-
    effort(note_fallback(Reason)).

effort(Call) :-
    janus:py_call('hybrid.labeling.effort':Call, _).
