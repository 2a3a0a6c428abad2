:- module(resolution_rewriting, [add_rules/2, rewritten/3, rewritable/2]).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [is_set/1, member/2]).
:- use_module(index).
:- use_module(ordering).
:- use_module(terms).

/** <module> Rewriting with unit equations

An equation that stands alone replaces instances of its greater side by the smaller, and the
clause as it was is no longer needed. One that the ordering cannot orient, such as
commutativity, is applied to just those instances that it makes smaller.
*/

%!  add_rules(+Id, +Thawed) is det.

add_rules(Id, Clause) :-
    forall(rule(Clause, Left, Rule), add_pattern(rules, Left, Rule, Id)).

rule([+(S = T)], Left, rule(Right, Order, Variables)) :-
    member(Left-Right, [S-T, T-S]),
    nonvar(Left),
    term_variables(Left, Variables),
    term_variables(Left-Right, All),
    All == Variables,
    compare_terms(Order, Left, Right),
    Order \== (<).

%!  rewritten(+Frozen0, ?Id, -Frozen) is semidet.
%
%   The active equation Id rewrites one term of the clause Frozen0, wherever it occurs.

rewritten(Clause0, Id, Clause) :-
    member(Literal, Clause0),
    arg(1, Literal, Atom),
    argument_subterm(Atom, Old),
    generalisation(rules, Old, rule(New, Order, Variables), Id),
    (   Order == (>)
    ->  true
    ;   greater(Old, New)
    ),
    \+ still_needed(Clause0, Old, New, Variables),
    !,
    replaced(Clause0, Old, New, Clause).

% Completeness forbids dropping an equation for a greater one that has the same left side.
still_needed([+(S = T)], Old, New, Variables) :-
    member(Old-Other, [S-T, T-S]),
    maplist(integer, Variables),
    is_set(Variables),
    Other \== New,
    \+ greater(Other, New).

%!  rewritable(+Thawed, -Id) is nondet.
%
%   The clause Thawed is an equation that may rewrite the active clause Id.

rewritable(Clause, Id) :-
    rule(Clause, Left, _),
    instance_holder(Left, Id).
