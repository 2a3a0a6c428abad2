:- module(resolution_splitting, [clear_splitting/0, split/3]).
:- use_module(library(apply), [exclude/3, maplist/3, partition/4]).
:- use_module(library(lists), [member/2, subtract/3]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module(derivation).
:- use_module(formulas).
:- use_module(ordering).
:- use_module(terms).

/** <module> Splitting clauses into independent parts

A clause `C | D` whose parts share no variable says that C always holds or D always does. With
a new proposition `n` that means "C always holds", it becomes `~n | C` and `n | D`. Each part
is then worked on once, rather than in every combination with the other, and a part that turns
up again gets the same name.
*/

:- dynamic named/3.

%!  clear_splitting is det.

clear_splitting :-
    retractall(named(_, _, _)).

%!  split(+Frozen, +Premise, -Clauses) is semidet.
%
%   Clauses are Frozen-Origin pairs that replace the clause Frozen, which Premise cites.

split(Clause, Premise, [[+Name|Rest]-by(splitting, [Premise, Definition])|Defining]) :-
    exclude(is_name, Clause, Proper),
    member(First, Proper),
    variable(First, _),
    connected([First], Proper, Part0),
    subtract(Proper, Part0, [_|_]),
    !,
    subtract(Clause, Part0, Rest),
    thawed(Part0, Thawed),
    frozen(Thawed, Part),
    name_of(Part, Name, Definition, Defining).

is_name(Literal) :-
    arg(1, Literal, Atom),
    split_name(Atom).

variable(Term, Variable) :-
    sub_term(Variable, Term),
    integer(Variable).

connected(Part0, Literals, Part) :-
    findall(Variable, variable(Part0, Variable), Variables),
    partition(mentions(Variables), Literals, Part1, _),
    (   Part1 == Part0
    ->  Part = Part0
    ;   connected(Part1, Literals, Part)
    ).

mentions(Variables, Literal) :-
    variable(Literal, Variable),
    memberchk(Variable, Variables),
    !.

name_of(Part, Name, Definition, Defining) :-
    term_hash(Part, Hash),
    (   named(Hash, Part, Name-Definition)
    ->  Defining = []
    ;   fresh_symbol(part, Name),
        clause_formula(Part, Formula),
        record(<=>(Name, Formula), by(definition([Name]), []), Definition),
        assertz(named(Hash, Part, Name-Definition)),
        Defining = [[-Name|Part]-by(unfolding, [Definition])]
    ).

clause_formula(Clause, !(Variables, '|'(Formulas))) :-
    mapsubterms(variable_name, Clause, Literals),
    maplist(literal_formula, Literals, Formulas),
    free_variables(Formulas, Variables).

variable_name(Number, '$VAR'(Name)) :-
    integer(Number),
    Suffix is Number + 1,
    atom_concat('X', Suffix, Name).

literal_formula(+Atom, Atom).
literal_formula(-Atom, ~(Atom)).
