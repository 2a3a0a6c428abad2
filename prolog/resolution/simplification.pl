:- module(resolution_simplification, [simplified/5, superseded/3]).
:- set_prolog_flag(optimise, true).
:- use_module(library(lists), [member/2, select/3, selectchk/3]).
:- use_module(library(occurs), [contains_var/2]).
:- use_module(derivation).
:- use_module(index).
:- use_module(rewriting).
:- use_module(subsumption).
:- use_module(terms).

/** <module> Simplifying clauses, one recorded step at a time

Every clause here is frozen. The _Outcome_ of a step is `redundant`, or `to(Clause, Rule, Ids)`
where Ids are the other clauses that it used.
*/

%!  simplified(+Effort, +Clause0, +Source0, -Clause, -Source) is semidet.
%
%   Simplify Clause0 as far as the active clauses allow, or fail if it is redundant. A source
%   is an id or an origin. Effort is `quick`, which uses only unit clauses, or `full`.

simplified(Effort, Clause0, Source0, Clause, Source) :-
    tidy(Clause0, Clause1),
    (   step(Effort, Clause1, Outcome)
    ->  Outcome = to(Clause2, Rule, Ids),
        premise(Clause1, Source0, Premise),
        simplified(Effort, Clause2, by(Rule, [Premise|Ids]), Clause, Source)
    ;   Clause = Clause1,
        Source = Source0
    ).

% Merge repeated literals, and fail on a tautology.
tidy(Clause0, Clause) :-
    oriented(Clause0, Clause1),
    sort(Clause1, Clause),
    \+ ( member(+Atom, Clause), memberchk(-Atom, Clause) ).

oriented([], []).
oriented([Literal0|Literals0], [Literal|Literals]) :-
    (   arg(1, Literal0, S = T),
        S @=< T
    ->  Literal0 \= +(T = T),
        mirrored(Literal0, Literal)
    ;   Literal = Literal0
    ),
    oriented(Literals0, Literals).

mirrored(+(S = T), +(T = S)).
mirrored(-(S = T), -(T = S)).

step(_, Clause0, to(Clause, equality_resolution, [])) :-
    select(-(S = T), Clause0, Rest),
    (   S == T
    ->  Clause = Rest
    ;   integer(T),
        \+ contains_var(T, S)
    ->  replaced(Rest, T, S, Clause)
    ).
step(_, Clause, Outcome) :-
    unit_step(Clause, _, Outcome).
step(full, Clause, Outcome) :-
    subsumption(Clause, Id, Verdict),
    outcome(Verdict, Clause, Id, Outcome).
step(full, Clause0, to(Clause, condensation, [])) :-
    condensed(Clause0, Clause).

unit_step(Clause0, Id, to(Clause, rewriting, [Id])) :-
    rewritten(Clause0, Id, Clause).
unit_step(Clause, Id, Outcome) :-
    unit_subsumption(Clause, Id, Verdict),
    outcome(Verdict, Clause, Id, Outcome).

outcome(redundant, _, _, redundant).
outcome(cut(Literal), Clause0, Id, to(Clause, resolution, [Id])) :-
    selectchk(Literal, Clause0, Clause).

%!  superseded(+Id, +Thawed, -Outcomes) is det.
%
%   Outcomes are Other-Outcome pairs for the active clauses that the clause Id simplifies.

superseded(Id, Thawed, Outcomes) :-
    findall(Other, ( rewritable(Thawed, Other) ; subsumable(Id, Other) ), Others0),
    sort(Others0, Others),
    findall(Other-Outcome,
            ( member(Other, Others),
              Other \== Id,
              active(Other, Clause),
              once(step_by(Thawed, Id, Clause, Outcome))
            ),
            Outcomes).

step_by([_], Id, Clause, Outcome) :-
    unit_step(Clause, Id, Outcome).
step_by([_, _|_], Id, Clause, Outcome) :-
    subsumption(Clause, Id, Verdict),
    outcome(Verdict, Clause, Id, Outcome).
