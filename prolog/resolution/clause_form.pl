:- module(resolution_clause_form, [problem_clauses/2, formula_clauses/3]).
:- use_module(library(apply), [foldl/5, maplist/3, partition/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(definitions).
:- use_module(derivation).
:- use_module(formulas).
:- use_module(settings).
:- use_module(terms).

/** <module> From formulas to clauses

Negate the conjecture, push negations inwards, put a Skolem term in place of each existential
variable, and multiply out. A Skolem term takes only the universal variables that its
subformula depends on.
*/

%!  problem_clauses(+Inputs, -Clauses) is det.
%
%   Inputs are input(Key, Role, Formula) terms, and Clauses are Frozen-Origin pairs that are
%   unsatisfiable exactly when the other formulas entail all those with the role `conjecture`.

problem_clauses(Inputs, Clauses) :-
    maplist(input_step, Inputs, Steps),
    partition(is_conjecture, Steps, Conjectures, Axioms),
    maplist(recorded_unless_clause, Axioms, Sources0),
    negated(Conjectures, Negation),
    append(Sources0, Negation, Sources),
    findall(Clause, ( member(Source, Sources), source_clause(Source, Clause) ), Clauses).

input_step(input(Key, Role, Formula), Formula-by(input(Key, Role), [])).

is_conjecture(_-by(input(_, conjecture), _)).

recorded_unless_clause(Formula-Origin, Source) :-
    (   is_clause(Formula)
    ->  Source = Formula-Origin
    ;   record(Formula, Origin, Id),
        Source = Formula-Id
    ).

is_clause('|'(Formulas)) => forall(member(Formula, Formulas), is_literal(Formula)).
is_clause(Formula) => is_literal(Formula).

is_literal(~(Formula)) => is_atom(Formula).
is_literal(Formula) => is_atom(Formula).

is_atom(Formula) :-
    functor(Formula, Name, _),
    \+ memberchk(Name, [~, &, '|', =>, <=>, !, ?]).

negated([], Sources) =>
    Sources = [].
negated(Conjectures, Sources) =>
    maplist(recorded_conjecture, Conjectures, Formulas, Ids),
    (   Formulas = [Claim]
    ->  true
    ;   Claim = &(Formulas)
    ),
    Sources = [Source],
    recorded_unless_clause(~(Claim)-by(negation, Ids), Source).

recorded_conjecture(Formula-Origin, Formula, Id) :-
    record(Formula, Origin, Id).

source_clause(Formula-by(Rule, Premises), Clause-by(Rule, Premises)) :-
    !,
    formula_clauses(Formula, [Clause], []).
source_clause(Formula0-Id0, Clause-by(clause_form(Skolems), [Id])) :-
    defined(Formula0, Id0, Parts),
    member(Formula-Id, Parts),
    formula_clauses(Formula, Clauses, Skolems),
    member(Clause, Clauses).

defined(Formula0, Id0, [Formula-Id|Parts]) :-
    setting(blowup, Blowup),
    with_definitions(Formula0, Blowup, Formula, Definitions),
    maplist(recorded_definition, Definitions, Parts, Ids),
    (   Ids == []
    ->  Id = Id0
    ;   record(Formula, by(naming, [Id0|Ids]), Id)
    ).

recorded_definition(Name-Formula, Formula-Id, Id) :-
    record(Formula, by(definition([Name]), []), Id).

%!  formula_clauses(+Formula, -Clauses, -Skolems) is det.
%
%   Clauses are the frozen clauses of Formula, and Skolems its new symbols, from left to right.

formula_clauses(Formula, Clauses, Skolems) :-
    free_variables(Formula, Free),
    phrase(matrix(!(Free, Formula), +, [], Matrix), Skolems),
    findall(Clause,
            ( phrase(multiplied_out(Matrix), Literals), frozen(Literals, Clause) ),
            Clauses).

% Matrix is a tree of all/1, any/1 and literals. Scope pairs each variable with its term.
matrix(~(F), Sign, Scope, Matrix) --> !,
    { opposite(Sign, Opposite) },
    matrix(F, Opposite, Scope, Matrix).
matrix(=>(F, G), Sign, Scope, Matrix) --> !,
    matrix('|'([~(F), G]), Sign, Scope, Matrix).
matrix(<=>(F, G), +, Scope, Matrix) --> !,
    matrix(&([=>(F, G), =>(G, F)]), +, Scope, Matrix).
matrix(<=>(F, G), -, Scope, Matrix) --> !,
    matrix(&(['|'([F, G]), ~(&([F, G]))]), +, Scope, Matrix).
matrix(Formula, Sign, Scope, Matrix) -->
    { junction(Formula, Sign, Formulas, Matrix, Parts) }, !,
    matrices(Formulas, Sign, Scope, Parts).
matrix(Formula, Sign, Scope0, Matrix) -->
    { quantifier(Formula, Sign, Kind, Variables, Body) }, !,
    scope(Kind, Variables, Formula, Scope0, Scope),
    matrix(Body, Sign, Scope, Matrix).
matrix(Atom0, Sign, Scope, Literal) -->
    { instance(Scope, Atom0, Atom),
      Literal =.. [Sign, Atom]
    }.

matrices([], _, _, []) --> [].
matrices([Formula|Formulas], Sign, Scope, [Matrix|Matrices]) -->
    matrix(Formula, Sign, Scope, Matrix),
    matrices(Formulas, Sign, Scope, Matrices).

opposite(+, -).
opposite(-, +).

junction(&(Formulas), +, Formulas, all(Parts), Parts).
junction(&(Formulas), -, Formulas, any(Parts), Parts).
junction('|'(Formulas), +, Formulas, any(Parts), Parts).
junction('|'(Formulas), -, Formulas, all(Parts), Parts).

quantifier(!(Variables, Body), +, universal, Variables, Body).
quantifier(!(Variables, Body), -, existential, Variables, Body).
quantifier(?(Variables, Body), +, existential, Variables, Body).
quantifier(?(Variables, Body), -, universal, Variables, Body).

scope(universal, Variables, _, Scope0, Scope) -->
    { foldl(bound, Variables, _, Scope0, Scope) }.
scope(existential, Variables, Formula, Scope0, Scope) -->
    { free_variables(Formula, Free),
      maplist(instance(Scope0), Free, Terms),
      term_variables(Terms, Arguments)
    },
    skolem_terms(Variables, Arguments, Skolems),
    { foldl(bound, Variables, Skolems, Scope0, Scope) }.

bound(Variable, Term, Scope, [Variable-Term|Scope]).

skolem_terms([], _, []) --> [].
skolem_terms([_|Variables], Arguments, [Term|Terms]) -->
    { fresh_symbol(sk, Name),
      Term =.. [Name|Arguments]
    },
    [Name],
    skolem_terms(Variables, Arguments, Terms).

instance(Scope, '$VAR'(Name), Term) =>
    memberchk('$VAR'(Name)-Term, Scope).
instance(Scope, Term0, Term) =>
    Term0 =.. [Name|Arguments0],
    maplist(instance(Scope), Arguments0, Arguments),
    Term =.. [Name|Arguments].

multiplied_out(+Atom) --> [+Atom].
multiplied_out(-Atom) --> [-Atom].
multiplied_out(all(Parts)) --> { member(Part, Parts) }, multiplied_out(Part).
multiplied_out(any([])) --> [].
multiplied_out(any([Part|Parts])) --> multiplied_out(Part), multiplied_out(any(Parts)).
