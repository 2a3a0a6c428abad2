:- use_module(library(plunit)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module('../../prolog/cover').

:- begin_tests(cover).

test(nothing_to_hit_needs_nobody, all(Cover == [[]])) :-
    cover([], 0, Cover).

test(an_empty_set_cannot_be_hit, fail) :-
    cover([[a], []], 5, _).

test(too_small_a_size_fails, fail) :-
    cover([[a, b], [b, c], [a, c]], 1, _).

test(each_cover_comes_once, Covers == [[a, b], [a, c], [b, c]]) :-
    sorted_covers([[b, a], [b, c, c], [a, c]], 2, Covers).

test(a_negative_size_is_an_error, error(type_error(nonneg, -1))) :-
    cover([[a]], -1, _).

test(it_agrees_with_generate_and_test, forall((between(1, 40, Seed), between(0, 4, Size)))) :-
    set_random(seed(Seed)),
    findall(Set, (between(1, 7, _), randset(2, 6, Set)), Sets),
    sorted_covers(Sets, Size, Covers),
    assertion(is_set(Covers)),
    forall(member(Cover, Covers), assertion(hits_within(Sets, Size, Cover))),
    forall(( subsequence([1, 2, 3, 4, 5, 6], Any), hits_within(Sets, Size, Any) ),
           assertion(( member(Cover, Covers), subset(Cover, Any) ))).

sorted_covers(Sets, Size, Covers) :-
    findall(Cover, ( cover(Sets, Size, Members), msort(Members, Cover) ), Unsorted),
    msort(Unsorted, Covers).

hits_within(Sets, Size, Cover) :-
    length(Cover, Length),
    Length =< Size,
    forall(member(Set, Sets), ( member(Element, Set), memberchk(Element, Cover) )).

subsequence([], []).
subsequence([X|Xs], [X|Ys]) :- subsequence(Xs, Ys).
subsequence([_|Xs], Ys) :- subsequence(Xs, Ys).

:- end_tests(cover).
