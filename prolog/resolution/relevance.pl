:- module(resolution_relevance, [relevant_inputs/2]).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply), [foldl/4, include/3, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2, put_assoc/4]).
:- use_module(library(lists), [clumped/2, member/2, min_member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module(formulas).

/** <module> Choosing the axioms that bear on the goal

An axiom is taken to be about its rarest symbols. Starting from the goal, take each axiom that
is about a symbol met so far (the SInE method). This finds the few definitions that a goal needs
in a large theory, but it may also leave out an axiom that is needed.
*/

%!  relevant_inputs(+Inputs, -Relevant) is det.
%
%   Both are lists of input(Key, Role, Formula), with distinct keys.

relevant_inputs(Inputs, Relevant) :-
    maplist(summary, Inputs, Summaries),
    topics(Summaries, Topics),
    include(is_start, Summaries, Starts),
    list_to_assoc([], None),
    foldl(choose(Topics), Starts, None, Chosen),
    include(is_chosen(Chosen), Inputs, Relevant).

summary(input(Key, Role, Formula), summary(Key, Role, Symbols)) :-
    findall(Symbol, ( formula_symbol(Formula, Symbol), Symbol \== (=) ), Symbols0),
    sort(Symbols0, Symbols).

is_start(summary(_, Role, Symbols)) :-
    (   Symbols == []
    ->  true
    ;   memberchk(Role, [conjecture, negated_conjecture, hypothesis])
    ).

is_chosen(Chosen, input(Key, _, _)) :-
    get_assoc(input(Key), Chosen, _).

% Topics maps each symbol to the summaries of the axioms that are about it.
topics(Summaries, Topics) :-
    findall(Symbol, ( member(summary(_, _, Own), Summaries), member(Symbol, Own) ), Symbols0),
    msort(Symbols0, Symbols),
    clumped(Symbols, Counted),
    list_to_assoc(Counted, Counts),
    findall(Symbol-Summary, ( member(Summary, Summaries), about(Counts, Summary, Symbol) ), Pairs0),
    keysort(Pairs0, Pairs),
    group_pairs_by_key(Pairs, Groups),
    list_to_assoc(Groups, Topics).

about(Counts, summary(_, _, Symbols), Symbol) :-
    findall(Count-Each, ( member(Each, Symbols), get_assoc(Each, Counts, Count) ), Pairs),
    min_member(Least-_, Pairs),
    member(Count-Symbol, Pairs),
    Count =< 1.5 * Least.

choose(Topics, summary(Key, _, Symbols), Chosen0, Chosen) :-
    put_assoc(input(Key), Chosen0, true, Chosen1),
    foldl(meet(Topics), Symbols, Chosen1, Chosen).

meet(Topics, Symbol, Chosen0, Chosen) :-
    (   \+ get_assoc(symbol(Symbol), Chosen0, _),
        get_assoc(Symbol, Topics, Summaries)
    ->  put_assoc(symbol(Symbol), Chosen0, true, Chosen1),
        foldl(choose(Topics), Summaries, Chosen1, Chosen)
    ;   Chosen = Chosen0
    ).
