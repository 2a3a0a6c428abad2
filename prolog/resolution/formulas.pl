:- module(resolution_formulas,
          [free_variables/2, formula_symbol/2, reserve_symbols/1, fresh_symbol/2]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2, selectchk/3]).
:- use_module(library(ordsets), [ord_subtract/3, ord_union/2]).

/** <module> First-order formulas

A formula is a ground term: `~(F)`, `&(Fs)`, `'|'(Fs)`, `=>(F, G)`, `<=>(F, G)`,
`!(Variables, F)`, `?(Variables, F)` or an atom. `&([])` is true and `'|'([])` is false.
A variable is `'$VAR'(Name)`, and a free one is universal.
*/

:- dynamic taken/1.

%!  free_variables(+Formula, -Variables:ordset) is det.

free_variables('$VAR'(Name), Variables) =>
    Variables = ['$VAR'(Name)].
free_variables(Formula, Variables), quantified(Formula, Bound0, Body) =>
    free_variables(Body, Inner),
    sort(Bound0, Bound),
    ord_subtract(Inner, Bound, Variables).
free_variables(Formula, Variables) =>
    Formula =.. [_|Parts],
    maplist(free_variables, Parts, Sets),
    ord_union(Sets, Variables).

quantified(!(Variables, Body), Variables, Body).
quantified(?(Variables, Body), Variables, Body).

%!  formula_symbol(+Formula, -Name) is nondet.
%
%   Name is a predicate or function of Formula, once for each time it occurs.

formula_symbol('$VAR'(_), _) =>
    fail.
formula_symbol(Formula, Name) =>
    Formula =.. [Top|Parts],
    (   \+ memberchk(Top, [~, &, '|', =>, <=>, !, ?, '[|]', []]),
        Name = Top
    ;   member(Part, Parts),
        formula_symbol(Part, Name)
    ).

%!  reserve_symbols(+Formulas) is det.
%
%   Start a problem: fresh_symbol/2 will avoid the symbols of Formulas.

reserve_symbols(Formulas) :-
    retractall(taken(_)),
    nb_setval(resolution_suffixes, []),
    forall(( formula_symbol(&(Formulas), Name), \+ taken(Name) ), assertz(taken(Name))).

%!  fresh_symbol(+Stem, -Name) is det.
%
%   Name is Stem and a number, and is new to the problem.

fresh_symbol(Stem, Name) :-
    nb_getval(resolution_suffixes, Suffixes0),
    (   selectchk(Stem-Last, Suffixes0, Suffixes)
    ->  First is Last + 1
    ;   First-Suffixes = 1-Suffixes0
    ),
    between(First, inf, Suffix),
    atom_concat(Stem, Suffix, Name),
    \+ taken(Name),
    !,
    nb_setval(resolution_suffixes, [Stem-Suffix|Suffixes]).
