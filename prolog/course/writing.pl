:- module(hybrid_course_writing,
          [ write_parts/3,              % +Goal, -Lasting, -Temporary
            parts_constraint/3,         % +Parts, -Name, -Constraint
            remark_on_silent_parts/0
          ]).
:- use_module(library(apply), [partition/4]).
:- use_module(library(lists), [last/2, member/2]).
:- use_module(driving, [started_by/1]).
:- use_module(inspection).
:- use_module(library).
:- use_module(parts).

/** <module> Running a course file's writeClauses, part by part

To optimise, writeClauses/1 runs again for each bound. A part with no arguments
is _lasting_: it runs only the first time, unless the program keeps any state.
*/

:- dynamic prepared/0, stateless/0, lasting/2, in_round/1, has_written/1, silent/1, failed/1.
:- public run_part/2.

%!  write_parts(+Goal, -Lasting:list, -Temporary:list) is det.
%
%   Call Goal, which is writeClauses or writeClauses(Bound), and give its parts.

write_parts(Goal, Lasting, Temporary) :-
    ( prepared -> true ; prepare ),
    forall(( retract(in_round(Old)), \+ lasting(_, Old) ), forget_part(Old)),
    retractall(failed(_)),
    indicator(Goal, Predicate),
    new_part(Predicate, Top),
    assertz(in_round(Top)),
    (   catch(\+ \+ ( enter_part(Top), b_setval(hybrid_course_top, Top), user:Goal ),
              course_halted, fail)
    ->  true
    ;   ( failed(Culprit) -> true ; Culprit = Predicate ),
        mistake(Culprit, 'it fails, so the clauses cannot be written', [])
    ),
    findall(Part, in_round(Part), Found),
    sort(Found, Parts),
    forall(( member(Part, Parts), Part \== Top ), note_silence(Part, Goal)),
    partition(is_lasting, Parts, Lasting, Temporary).

is_lasting(Part) :-
    lasting(_, Part).

prepare :-
    assertz(prepared),
    findall(Predicate, library_predicate(Predicate), Library),
    findall(Starts, started_by(Starts), Started),
    ( changes_state([main, writeClauses|Started], Library) -> true ; assertz(stateless) ),
    findall(Predicate, direct_callee(Predicate), Found),
    sort(Found, Callees),
    forall(( member(Predicate, Callees), constraint_like(Predicate, Library) ),
           (   head(Predicate, Head),
               interpose(parts, user:Head, Own, run_part(Predicate, Own))
           )).

direct_callee(Name/Arity) :-
    member(Head, [writeClauses, writeClauses(_)]),
    indicator(Head, Root),
    defined(Root),
    clause(user:Head, Body),
    called(Body, Name/Arity),
    Name \== writeClauses,
    \+ writes(Name/Arity),
    \+ library_predicate(Name/Arity).

writes(Predicate) :-
    (   writer(Predicate)
    ;   member(Predicate, [exactly/2, atMost/2, atLeast/2, expressOr/2, expressAnd/2])
    ).

% It can write a clause, or it is an unfinished failure-driven loop.
constraint_like(Predicate, Library) :-
    head(Predicate, Head),
    reachable(Head, Library, Reached),
    (   member(Callee, Reached),
        writes(Callee)
    ;   findall(Head-Body, clause(user:Head, Body), Clauses),
        last(Clauses, Last),
        Last =@= Head-true,
        \+ changes_state(Head, Library)
    ),
    !.

changes_state(Body, Library) :-
    reachable(Body, Library, Reached),
    member(Predicate, Reached),
    \+ memberchk(Predicate, Library),
    mentions([Predicate], Goal),
    callable(Goal),
    indicator(Goal, Name/_),
    member(Prefix, [assert, retract, abolish, record, flag, set_flag, nb_, b_, random, gensym]),
    sub_atom(Name, 0, _, _, Prefix),
    \+ defined(Name/_),
    !.

run_part(Predicate, Own) :-
    (   current_part(Top),
        b_getval(hybrid_course_top, Top)
    ->  (   lasting(Predicate, Part)
        ->  assertz(in_round(Part))
        ;   new_part(Predicate, Part),
            assertz(in_round(Part)),
            enter_part(Part),
            (   call_cleanup(catch(Own, error(Formal, Where), blame(Predicate, Formal, Where)),
                             Done = true)
            *-> enter_part(Top)
            ;   assertz(failed(Predicate)),
                fail
            ),
            ( Done == true, Predicate = _/0, stateless -> assertz(lasting(Predicate, Part)) ; true )
        )
    ;   call(Own)
    ).

% An error in a built-in predicate would not say where in the file it is.
blame(Predicate, Formal, Where) :-
    (   subsumes_term(context(system:_, _), Where),
        Formal \= existence_error(procedure, _)
    ->  throw(error(Formal, context(Predicate, _)))
    ;   throw(error(Formal, Where))
    ).

% Under a loose bound, a predicate that can see the bound may rightly have nothing to say.
note_silence(Part, Goal) :-
    part(Part, Predicate),
    (   part(Other, Predicate),
        written(Other, _)
    ->  ( has_written(Predicate) -> true ; assertz(has_written(Predicate)) )
    ;   ( Predicate = _/0, stateless ; Goal == writeClauses )
    ->  remark_on_silence(Predicate)
    ;   assertz(silent(Predicate))
    ).

%!  remark_on_silent_parts is det.
%
%   Warn of the predicates that have made no clause under any bound.

remark_on_silent_parts :-
    forall(( silent(Predicate), \+ has_written(Predicate) ), remark_on_silence(Predicate)).

remark_on_silence(Predicate) :-
    remark(Predicate, silent, 'it makes no clause', []).

%!  parts_constraint(+Parts:list, -Name, -Constraint) is nondet.
%
%   These parts as an encoding.

parts_constraint(Parts, Name, Constraint) :-
    member(Part, Parts),
    part(Part, Name/_),
    written(Part, Constraint).
