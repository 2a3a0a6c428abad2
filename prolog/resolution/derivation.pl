:- module(resolution_derivation,
          [ clear_derivations/0, record/3, recorded_clause/2, record_count/1,
            premise/3, from_goal/1, proof/2
          ]).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply), [foldl/4, partition/4]).
:- use_module(library(assoc)).
:- use_module(library(lists), [append/3, member/2]).

/** <module> Where each formula and clause came from

An _origin_ is `by(Rule, Premises)`. A premise is the number of a record or, for a clause that
was simplified before it could be kept, `step(Clause, Origin)`.
*/

:- dynamic record_of/3, goal_record/1.

%!  clear_derivations is det.

clear_derivations :-
    retractall(record_of(_, _, _)),
    retractall(goal_record(_)),
    nb_setval(resolution_records, 0).

%!  record(+Content, +Origin, -Id) is det.
%
%   Remember a formula or a frozen clause. Ids rise from 1.

record(Content, Origin, Id) :-
    record_count(Last),
    Id is Last + 1,
    nb_setval(resolution_records, Id),
    assertz(record_of(Id, Content, Origin)),
    (   from_goal(Origin)
    ->  assertz(goal_record(Id))
    ;   true
    ).

%!  recorded_clause(+Id, -Clause) is det.

recorded_clause(Id, Clause) :-
    record_of(Id, Clause, _).

%!  record_count(-Count) is det.

record_count(Count) :-
    nb_getval(resolution_records, Count).

%!  premise(+Clause, +Source, -Premise) is det.
%
%   Premise cites Clause, whose Source is its id or its origin.

premise(Clause, Source, Premise) :-
    (   integer(Source)
    ->  Premise = Source
    ;   Premise = step(Clause, Source)
    ).

%!  from_goal(+Source) is semidet.
%
%   The id or origin Source descends from the negated conjecture.

from_goal(Id), integer(Id) => goal_record(Id).
from_goal(step(_, Origin)) => from_goal(Origin).
from_goal(by(input(_, Role), _)) => memberchk(Role, [conjecture, negated_conjecture]).
from_goal(by(_, Premises)) => once(( member(Premise, Premises), from_goal(Premise) )).

%!  proof(+Id, -Lines) is det.
%
%   Lines derive record Id, inputs first, each as line(Content, Rule, Parents). Parents are the
%   positions of earlier lines, counted from 1.

proof(Id, Lines) :-
    empty_assoc(Empty),
    ancestors(Id, Empty, Needed),
    assoc_to_list(Needed, Records0),
    partition(is_input, Records0, Inputs0, Derived),
    sort([2, 2], @=<, Inputs0, Inputs),
    append(Inputs, Derived, Records),
    phrase(record_lines(Records, Empty, 0), Lines).

is_input(_-step(_, by(input(_, _), _))).

ancestors(step(_, by(_, Premises)), Needed0, Needed) =>
    foldl(ancestors, Premises, Needed0, Needed).
ancestors(Id, Needed0, Needed), get_assoc(Id, Needed0, _) =>
    Needed = Needed0.
ancestors(Id, Needed0, Needed) =>
    record_of(Id, Content, Origin),
    put_assoc(Id, Needed0, step(Content, Origin), Needed1),
    ancestors(step(Content, Origin), Needed1, Needed).

record_lines([], _, _) --> [].
record_lines([Id-Step|Records], Positions0, Last) -->
    step_lines(Step, Positions0, Last, Position),
    { put_assoc(Id, Positions0, Position, Positions) },
    record_lines(Records, Positions, Position).

step_lines(step(Content, by(Rule, Premises)), Positions, Last0, Position) -->
    premise_lines(Premises, Positions, Parents, Last0, Last),
    [line(Content, Rule, Parents)],
    { Position is Last + 1 }.

premise_lines([], _, [], Last, Last) --> [].
premise_lines([Premise|Premises], Positions, [Parent|Parents], Last0, Last) -->
    (   { integer(Premise) }
    ->  { get_assoc(Premise, Positions, Parent), Last1 = Last0 }
    ;   step_lines(Premise, Positions, Last0, Parent),
        { Last1 = Parent }
    ),
    premise_lines(Premises, Positions, Parents, Last1, Last).
