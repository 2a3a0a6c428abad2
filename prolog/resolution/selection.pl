:- module(resolution_selection, [eligible_literals/2]).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply), [exclude/3]).
:- use_module(library(lists), [select/3]).
:- use_module(library(pairs), [map_list_to_pairs/3]).
:- use_module(ordering).
:- use_module(settings).
:- use_module(terms).

/** <module> Which literals of a clause take part in inferences

The search stays complete if each clause offers either its maximal literals or any one negative
literal. The `selection` setting chooses:

  - `all` offers every literal, as textbook resolution does.
  - `maximal` offers the maximal ones.
  - `largest` and `smallest` offer that negative literal, if there is one.
  - `ambiguous` is `largest`, except in a clause that has a single maximal literal.
*/

%!  eligible_literals(+Clause, -Eligible) is det.
%
%   Eligible has eligible(Literal, Rest, Rivals) for each literal that the thawed Clause offers,
%   each over its own variables. Rivals are the literals that a unifier might raise above it.

eligible_literals(Clause, Eligible) :-
    setting(selection, Selection),
    eligible(Selection, Clause, Eligible).

eligible(all, Clause, Eligible) =>
    findall(eligible(Literal, Rest, []), select(Literal, Clause, Rest), Eligible).
eligible(maximal, Clause, Eligible) =>
    findall(eligible(Literal, Rest, Rivals),
            ( select(Literal, Clause, Rest), rivals(Rest, Literal, Rivals) ),
            Eligible).
eligible(ambiguous, Clause, Eligible) =>
    (   eligible(maximal, Clause, [Only])
    ->  Eligible = [Only]
    ;   eligible(largest, Clause, Eligible)
    ).
eligible(Preference, Clause, Eligible) =>
    (   preferred(Preference, Clause, Literal)
    ->  exclude(==(Literal), Clause, Rest),
        copy_term([eligible(Literal, Rest, [])], Eligible)
    ;   eligible(maximal, Clause, Eligible)
    ).

% Fails if one of the literals is greater than Literal.
rivals([], _, []).
rivals([Other|Others], Literal, Rivals) :-
    compare_literals(Order, Other, Literal),
    Order \== (>),
    (   Order == (?)
    ->  Rivals = [Other|Rivals1]
    ;   Rivals = Rivals1
    ),
    rivals(Others, Literal, Rivals1).

preferred(Preference, Clause, Literal) :-
    exclude(is_positive, Clause, Negatives),
    map_list_to_pairs(cost(Preference), Negatives, Pairs),
    keysort(Pairs, [_-Literal|_]).

is_positive(+_).

% Ground literals come first, because they have the fewest partners.
cost(Preference, Literal, cost(Open, Bulk, Count)) :-
    term_variables(Literal, Variables),
    length(Variables, Count),
    Open is sign(Count),
    size(Literal, Size),
    (   Preference == largest
    ->  Bulk is -Size
    ;   Bulk = Size
    ).
