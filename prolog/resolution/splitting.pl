:- module(resolution_splitting, [split/3, first_case/2, second_case/3]).
:- use_module(library(apply), [maplist/3, partition/4]).
:- use_module(library(lists), [member/2, subtract/3]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module(derivation).
:- use_module(formulas).

/** <module> Splitting a clause into cases

A clause `C | D` whose parts share no variable says that C always holds or D always does. So
assume C, and if that is refuted, go on with D. The parts are shorter than the whole, and never
meet in one clause.

For the proof, a new proposition `n` is defined to mean "C always holds". The clause gives
`n | D`, and refuting the first case gives `~n`.
*/

%!  split(+Frozen, +Id, -Split) is semidet.
%
%   Split divides the clause Frozen, whose record is Id, between two of its positive literals.

split(Clause, Id, split(Id, Name, Definition, Part, Rest)) :-
    member(+Atom, Clause),
    connected([+Atom], Clause, Part),
    subtract(Clause, Part, Rest),
    memberchk(+_, Rest),
    (   variable(Part, _)
    ;   \+ memberchk(-_, Clause)
    ),
    !,
    fresh_symbol(case, Name),
    clause_formula(Part, Formula),
    record(<=>(Name, Formula), by(definition([Name]), []), Definition).

variable(Term, Variable) :-
    sub_term(Variable, Term),
    integer(Variable).

connected(Part0, Clause, Part) :-
    findall(Variable, variable(Part0, Variable), Variables),
    partition(mentions(Variables), Clause, Part1, _),
    (   ( Part1 == Part0 ; Variables == [] )
    ->  Part = Part0
    ;   connected(Part1, Clause, Part)
    ).

mentions(Variables, Literal) :-
    variable(Literal, Variable),
    memberchk(Variable, Variables),
    !.

clause_formula(Clause, Formula) :-
    mapsubterms(variable_name, Clause, Literals),
    maplist(literal_formula, Literals, Formulas),
    free_variables(Formulas, Variables),
    (   Variables == []
    ->  Formula = '|'(Formulas)
    ;   Formula = !(Variables, '|'(Formulas))
    ).

variable_name(Number, '$VAR'(Name)) :-
    integer(Number),
    Suffix is Number + 1,
    atom_concat('X', Suffix, Name).

literal_formula(+Atom, Atom).
literal_formula(-Atom, ~(Atom)).

%!  first_case(+Split, -Clauses) is det.
%
%   Clauses are the Frozen-Origin pairs to assume.

first_case(split(Id, Name, Definition, Part, _), [Part-by(assumption(Basis), [Definition])]) :-
    (   from_goal(Id)
    ->  Basis = [goal, case(Name)]
    ;   Basis = [case(Name)]
    ).

%!  second_case(+Split, +Refutation, -Clauses) is semidet.
%
%   Clauses follow from the record Refutation, which refutes the first case. Fails if that did
%   not use the case at all, and so stands without it.

second_case(split(Id, Name, Definition, Part, Rest), Refutation, Clauses) :-
    basis(Refutation, Basis),
    memberchk(case(Name), Basis),
    findall(Clause-by(discharge(Name), [step([+Name|Clause], Origin), Refutation]),
            (   Clause-Origin = Rest-by(splitting, [Id, Definition])
            ;   Part = [+Atom],
                \+ variable(Atom, _),
                Clause-Origin = [-Atom]-by(unfolding, [Definition])
            ),
            Clauses).
