:- module(resolution_rewriting, [clear_rewriting/0, add_rules/2, rewritten/3, rewritable/2]).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [is_set/1, member/2]).
:- use_module(index).
:- use_module(ordering).
:- use_module(terms).
:- use_module(tries).

/** <module> Rewriting with unit equations

An equation that stands alone replaces instances of its greater side by the smaller, and the
clause as it was is no longer needed. One that the ordering cannot orient, such as
commutativity, is applied to just those instances that it makes smaller.
*/

%!  clear_rewriting is det.

clear_rewriting :-
    nb_setval(resolution_normal, no_rules).

%!  add_rules(+Id, +Thawed) is det.

add_rules(Id, Clause) :-
    forall(rule(Clause, Left, Rule),
           ( add_pattern(rules, Left, Rule, Id),
             renew_trie(resolution_normal)
           )).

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
    nb_getval(resolution_normal, Normal),
    Normal \== no_rules,
    member(Literal, Clause0),
    arg(1, Literal, Atom),
    (   var(Id)
    ->  unsettled_within(Atom, Normal, Old)
    ;   argument_subterm(Atom, Old)
    ),
    generalisation(rules, Old, rule(New, Order, Variables), Id),
    (   Order == (>)
    ->  true
    ;   greater(Old, New)
    ),
    \+ still_needed(Clause0, Old, New, Variables),
    !,
    replaced(Clause0, Old, New, Clause).

% As argument_subterm/2. Backtracking past a term shows that nothing in it can be rewritten, so
% it joins the trie Normal, and is skipped until there is a new rule.
unsettled_within(Term, Normal, Subterm) :-
    compound(Term),
    arg(_, Term, Argument),
    callable(Argument),
    \+ trie_lookup(Normal, Argument, _),
    (   Subterm = Argument
    ;   unsettled_within(Argument, Normal, Subterm)
    ;   trie_insert(Normal, Argument, true),
        fail
    ).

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
