:- module(resolution_settings, [configure/1, setting/2]).
:- use_module(library(option), [option/3]).

/** <module> The strategy of the running search

| Option      | Values | Meaning |
| ----------- | ------ | ------- |
| `selection` | `all`, `maximal`, `ambiguous`, `largest`, `smallest` | see selection.pl |
| `ordering`  | `kbo`, `lpo` | see ordering.pl |
| `atoms`     | `predicate`, `term` | what atoms are compared by first |
| `picks`     | a list of `size`, `goal`, `ground` and `age` | see passive.pl |
| `support`   | a Boolean | keep only conclusions that descend from the goal |
| `bias`      | a number | how much heavier the `goal` queue finds a clause not from the goal |
| `relevance` | a Boolean | see relevance.pl |
| `cases`     | a number | how many may be assumed at once; see splitting.pl |
| `blowup`    | a number | most clauses to multiply out before a definition is made |
| `budget`    | a number | Prolog inferences after which to stop |
| `capacity`  | a number | kept clauses after which to stop |
*/

%!  setting(+Name, ?Value) is semidet.

:- dynamic setting/2.

%!  configure(+Options) is det.

configure(Options) :-
    retractall(setting(_, _)),
    forall(default(Name, Default),
           ( Option =.. [Name, Value],
             option(Option, Options, Default),
             assertz(setting(Name, Value))
           )).

default(selection, largest).
default(ordering, kbo).
default(atoms, term).
default(picks, [size, goal, size, goal, size, goal, size, goal, size, age]).
default(support, false).
default(relevance, false).
default(bias, 1.5).
default(cases, 0).
default(blowup, 16).
default(budget, inf).
default(capacity, inf).
