:- module(resolution_relevance, [relevant_inputs/2]).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply), [foldl/4, include/3, maplist/3]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, list_to_assoc/2, put_assoc/4]).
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
    symbol_counts(Summaries, Counts),
    findall(Edge, ( member(Summary, Summaries), edge(Counts, Summary, Edge) ), Edges0),
    keysort(Edges0, Edges),
    group_pairs_by_key(Edges, Groups),
    list_to_assoc(Groups, Graph),
    empty_assoc(None),
    reach(Graph, start, None, Reached),
    include(is_reached(Reached), Inputs, Relevant).

summary(input(Key, Role, Formula), summary(Key, Role, Symbols)) :-
    findall(Symbol, ( formula_symbol(Formula, Symbol), Symbol \== (=) ), Symbols0),
    sort(Symbols0, Symbols).

symbol_counts(Summaries, Counts) :-
    findall(Symbol, ( member(summary(_, _, Own), Summaries), member(Symbol, Own) ), Symbols0),
    msort(Symbols0, Symbols),
    clumped(Symbols, Pairs),
    list_to_assoc(Pairs, Counts).

edge(_, summary(Key, Role, Symbols), start-input(Key)) :-
    once(( Symbols == [] ; memberchk(Role, [conjecture, negated_conjecture, hypothesis]) )).
edge(_, summary(Key, _, Symbols), input(Key)-symbol(Symbol)) :-
    member(Symbol, Symbols).
edge(Counts, summary(Key, _, Symbols), symbol(Symbol)-input(Key)) :-
    findall(Count-Each, ( member(Each, Symbols), get_assoc(Each, Counts, Count) ), Pairs),
    min_member(Least-_, Pairs),
    member(Count-Symbol, Pairs),
    Count =< 2 * Least.

reach(Graph, Node, Reached0, Reached) :-
    (   get_assoc(Node, Reached0, _)
    ->  Reached = Reached0
    ;   put_assoc(Node, Reached0, true, Reached1),
        (   get_assoc(Node, Graph, Next)
        ->  foldl(reach(Graph), Next, Reached1, Reached)
        ;   Reached = Reached1
        )
    ).

is_reached(Reached, input(Key, _, _)) :-
    get_assoc(input(Key), Reached, _).
