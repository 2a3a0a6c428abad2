:- module(resolution_derivation,
          [ clear_derivations/0, record/3, recorded_step/2, record_count/1,
            premise/3, basis/2, from_goal/1
          ]).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(ordsets), [ord_del_element/3, ord_union/3]).
:- use_module(tries).

/** <module> Where each formula and clause came from

An _origin_ is `by(Rule, Premises)`. A premise is the id of a record or, for a clause that was
simplified before it could be kept, `step(Clause, Origin)`.

Records are kept in tries rather than as facts, because they must outlive the snapshot in which
a case is tried.
*/

%!  clear_derivations is det.

clear_derivations :-
    renew_trie(resolution_steps),
    renew_trie(resolution_bases),
    nb_setval(resolution_records, 0).

%!  record(+Content, +Origin, -Id) is det.
%
%   Remember a formula or a frozen clause. Ids rise from 1.

record(Content, Origin, Id) :-
    record_count(Last),
    Id is Last + 1,
    nb_setval(resolution_records, Id),
    basis(Origin, Basis),
    nb_getval(resolution_steps, Steps),
    trie_insert(Steps, Id, step(Content, Origin)),
    nb_getval(resolution_bases, Bases),
    trie_insert(Bases, Id, Basis).

%!  recorded_step(+Id, -Step) is det.
%
%   Step is step(Content, Origin).

recorded_step(Id, Step) :-
    nb_getval(resolution_steps, Steps),
    trie_lookup(Steps, Id, Step).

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

%!  basis(+Source, -Basis:ordset) is det.
%
%   Basis has case(Name) for each assumed case that the premise or origin Source rests on, and
%   `goal` if it descends from the negated conjecture.

basis(Id, Basis), integer(Id) =>
    nb_getval(resolution_bases, Bases),
    trie_lookup(Bases, Id, Basis).
basis(step(_, Origin), Basis) =>
    basis(Origin, Basis).
basis(by(Rule, Premises), Basis) =>
    foldl(add_basis, Premises, [], Inherited),
    own_basis(Rule, Inherited, Basis).

add_basis(Premise, Basis0, Basis) :-
    basis(Premise, Own),
    ord_union(Basis0, Own, Basis).

own_basis(input(_, conjecture), _, Basis) => Basis = [goal].
own_basis(input(_, negated_conjecture), _, Basis) => Basis = [goal].
own_basis(assumption(Added), Basis0, Basis) => ord_union(Basis0, Added, Basis).
own_basis(discharge(Name), Basis0, Basis) => ord_del_element(Basis0, case(Name), Basis).
own_basis(_, Basis0, Basis) => Basis = Basis0.

%!  from_goal(+Source) is semidet.

from_goal(Source) :-
    basis(Source, [goal|_]).
