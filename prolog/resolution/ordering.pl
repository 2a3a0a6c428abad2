:- module(resolution_ordering, [rank_symbols/1, compare_terms/3, greater/2, compare_literals/3]).
:- set_prolog_flag(optimise, true).
:- use_module(library(lists), [clumped/2, member/2, select/3]).
:- use_module(settings).
:- use_module(terms).

/** <module> Orderings of terms and literals

Inferences need only work on the greatest parts of a clause, and equations need only be applied
downwards. Both orderings survive substitution, so terms with variables may be incomparable: an
Order is `<`, `=`, `>` or `?`. Terms may be frozen or thawed.

  - `kbo`, of Knuth and Bendix, prefers short terms. Every symbol weighs 1.
  - `lpo`, the lexicographic path ordering, prefers low symbols, so it unfolds definitions.
*/

:- dynamic rank/3.

%!  rank_symbols(+Clauses) is det.
%
%   Fix the precedence: constants lowest, unary symbols highest, and rare above common.

rank_symbols(Clauses) :-
    retractall(rank(_, _, _)),
    findall(Symbol, ( member(Clause, Clauses), symbol(Clause, Symbol) ), Symbols0),
    msort(Symbols0, Symbols),
    clumped(Symbols, Counts),
    forall(member(Name/Arity-Count, Counts),
           ( tier(Arity, Tier),
             Rarity is -Count,
             assertz(rank(Name, Arity, key(Tier, Rarity, Name, Arity)))
           )).

tier(0, Tier) => Tier = 0.
tier(1, Tier) => Tier = 2.
tier(_, Tier) => Tier = 1.

compare_symbols(Order, S, T) :-
    key(S, KeyS),
    key(T, KeyT),
    compare(Order, KeyS, KeyT).

key(Term, Key) :-
    functor(Term, Name, Arity),
    once(rank(Name, Arity, Key)).

%!  compare_terms(-Order, +S, +T) is det.

compare_terms(Order, S, T) :-
    (   S == T
    ->  Order = (=)
    ;   setting(ordering, kbo)
    ->  kbo(Order, S, T)
    ;   lpo(S, T)
    ->  Order = (>)
    ;   lpo(T, S)
    ->  Order = (<)
    ;   Order = (?)
    ).

%!  greater(+S, +T) is semidet.

greater(S, T) :-
    (   setting(ordering, kbo)
    ->  S \== T,
        kbo(Order, S, T),
        Order == (>)
    ;   lpo(S, T)
    ).

kbo(Order, S, T) :-
    weigh([S], 0, WeightS, [], InS),
    weigh([T], 0, WeightT, [], InT),
    (   WeightS =:= WeightT
    ->  break_tie(Leaning, S, T)
    ;   compare(Leaning, WeightS, WeightT)
    ),
    (   Leaning == (>), covers(InS, InT)
    ->  Order = (>)
    ;   Leaning == (<), covers(InT, InS)
    ->  Order = (<)
    ;   Order = (?)
    ).

weigh([], Weight, Weight, Variables, Variables).
weigh([Term|Terms], Weight0, Weight, Variables0, Variables) :-
    Weight1 is Weight0 + 1,
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments),
        weigh(Arguments, Weight1, Weight2, Variables0, Variables1),
        weigh(Terms, Weight2, Weight, Variables1, Variables)
    ;   atom(Term)
    ->  weigh(Terms, Weight1, Weight, Variables0, Variables)
    ;   weigh(Terms, Weight1, Weight, [Term|Variables0], Variables)
    ).

break_tie(Order, S, T) :-
    (   callable(S), callable(T)
    ->  (   first_difference(S, T, A, B)
        ->  kbo(Order, A, B)
        ;   compare_symbols(Order, S, T)
        )
    ;   Order = (?)
    ).

% S and T have the same symbol, and A and B are their first arguments to differ.
first_difference(S, T, A, B) :-
    compound(S),
    functor(S, Name, Arity),
    functor(T, Name, Arity),
    arg(N, S, A),
    arg(N, T, B),
    A \== B,
    !.

covers(Many0, Few0) :-
    msort(Many0, Many),
    msort(Few0, Few),
    subsequence(Few, Many).

subsequence([], _).
subsequence([X|Xs], [Y|Ys]) :-
    (   X == Y
    ->  subsequence(Xs, Ys)
    ;   subsequence([X|Xs], Ys)
    ).

lpo(S, T) :-
    callable(S),
    (   \+ callable(T)
    ->  argument_reaches(S, T)
    ;   first_difference(S, T, A, B)
    ->  (   lpo(A, B)
        ->  above_arguments(S, T, B)
        ;   argument_reaches(S, T, A)
        )
    ;   compare_symbols(>, S, T)
    ->  above_arguments(S, T, _)
    ;   argument_reaches(S, T)
    ).

% The third argument of these two is an argument that is settled: trying it again would make
% the comparison exponential.
above_arguments(S, T, Settled) :-
    \+ ( compound(T), arg(_, T, Argument), Argument \== Settled, \+ lpo(S, Argument) ).

argument_reaches(S, T) :-
    argument_reaches(S, T, _).

argument_reaches(S, T, Settled) :-
    compound(S),
    arg(_, S, Argument),
    Argument \== Settled,
    (   Argument == T
    ;   lpo(Argument, T)
    ),
    !.

%!  compare_literals(-Order, +Literal1, +Literal2) is det.
%
%   Equations lie below other atoms, and an atom lies just below its negation.

compare_literals(Order, Literal1, Literal2) :-
    arg(1, Literal1, Atom1),
    arg(1, Literal2, Atom2),
    (   sides(Literal1, Sides1)
    ->  (   sides(Literal2, Sides2)
        ->  compare_multisets(Order, Sides1, Sides2)
        ;   Order = (<)
        )
    ;   sides(Literal2, _)
    ->  Order = (>)
    ;   Atom1 == Atom2
    ->  compare(Order, Literal1, Literal2)
    ;   compare_atoms(Order, Atom1, Atom2)
    ).

compare_atoms(Order, Atom1, Atom2) :-
    (   setting(atoms, predicate),
        compare_symbols(Order0, Atom1, Atom2),
        Order0 \== (=)
    ->  Order = Order0
    ;   compare_terms(Order, Atom1, Atom2)
    ).

sides(+(S = T), [S, T]).
sides(-(S = T), [S, S, T, T]).

compare_multisets(Order, Xs0, Ys0) :-
    (   select(X, Xs0, Xs), select(Y, Ys0, Ys), X == Y
    ->  compare_multisets(Order, Xs, Ys)
    ;   Xs0 == [], Ys0 == []
    ->  Order = (=)
    ;   dominates(Xs0, Ys0)
    ->  Order = (>)
    ;   dominates(Ys0, Xs0)
    ->  Order = (<)
    ;   Order = (?)
    ).

dominates(Xs0, Ys0) :-
    sort(Xs0, Xs),
    sort(Ys0, Ys),
    \+ ( member(Y, Ys), \+ ( member(X, Xs), greater(X, Y) ) ).
