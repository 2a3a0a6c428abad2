:- module(hybrid_cover,
          [ cover/3                     % +Sets, +Size, -Cover
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).

/** <module> Hitting sets by interleaved search

Choose at most K customers so that every product has a chosen buyer. The
test is interleaved with the choice: the search carries the sets that are
not hit yet, and backtracks as soon as the members still allowed cannot hit
them all.

    ?- cover([[ann, bob], [bob, cy], [dee]], 2, Cover).
    Cover = [dee, bob] .
*/

%!  cover(+Sets:list(list), +Size:nonneg, -Cover:list) is nondet.
%
%   Cover has at most Size elements, and shares one with each of Sets. No
%   cover comes twice, in any order, and each one without a needless
%   element comes once.

cover(Sets, Size, Cover) :-
    must_be(list(list(ground)), Sets),
    must_be(nonneg, Size),
    maplist(sort, Sets, OrdSets),
    hit_all(OrdSets, Size, Cover).

%!  hit_all(+Sets:list(ordset), +Size:nonneg, -Cover:list) is nondet.
%
%   Branches on an element of the shortest set, which leaves the fewest
%   choices. An empty set has no element to branch on, and so fails.

hit_all([], _, []).
hit_all([Set|Sets], Size, Cover) :-
    shortest_first([Set|Sets], Sorted),
    Sorted = [[Element|_]|_],
    disjoint_within(Sorted, [], Size),
    take_or_skip(Element, Sorted, Size, Cover).

take_or_skip(Element, Sets0, Size0, [Element|Cover]) :-
    Size is Size0 - 1,
    exclude(ord_memberchk(Element), Sets0, Sets),
    hit_all(Sets, Size, Cover).
take_or_skip(Element, Sets0, Size, Cover) :-
    maplist(without(Element), Sets0, Sets),
    hit_all(Sets, Size, Cover).

without(Element, Set0, Set) :-
    ord_del_element(Set0, Element, Set).

shortest_first(Sets, Sorted) :-
    map_list_to_pairs(length, Sets, Pairs),
    keysort(Pairs, SortedPairs),
    pairs_values(SortedPairs, Sorted).

%!  disjoint_within(+Sets:list(ordset), +Used:ordset, +Size:nonneg) is semidet.
%
%   Picking, in order, each set that shares nothing with Used or with
%   those picked before gives at most Size sets. Each of them needs a
%   member of its own, so with more there is no cover.

disjoint_within([], _, _).
disjoint_within([Set|Sets], Used0, Size0) :-
    (   ord_disjoint(Set, Used0)
    ->  Size0 > 0,
        Size is Size0 - 1,
        ord_union(Used0, Set, Used),
        disjoint_within(Sets, Used, Size)
    ;   disjoint_within(Sets, Used0, Size0)
    ).
