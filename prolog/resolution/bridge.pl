:- module(resolution_bridge, [attempt/5]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [nth0/3]).
:- use_module(prover).

/** <module> The prover, in the plain data that crosses to and from Python

A Python tuple is a compound named `-`. A term or formula is the tuple of its symbol and its
parts, and a variable is its name. Nothing that crosses is ever called.
*/

%!  attempt(+Inputs, +Options, -Ending, -Lines, -Effort) is det.
%
%   As prove/4, for Inputs that are Role-Formula pairs. Each of Lines is the tuple of a formula,
%   a rule, its parents, and a list: the input's position, or the symbols that the step makes.

attempt(Inputs0, Options, Ending, Lines, Effort) :-
    findall(input(Position, Role, Formula),
            ( nth0(Position, Inputs0, Role-Tuple), decoded(Tuple, Formula) ),
            Inputs),
    prove(Inputs, Options, Outcome, Effort),
    (   Outcome = refuted(Lines0)
    ->  Ending = refuted,
        maplist(encoded_line, Lines0, Lines)
    ;   Ending = Outcome,
        Lines = []
    ).

decoded(Name, Variable), atom(Name) =>
    Variable = '$VAR'(Name).
decoded(Tuple, Term) =>
    Tuple =.. [-, Symbol|Parts0],
    maplist(decoded, Parts0, Parts),
    (   layout(Symbol, Parts, Term)
    ->  true
    ;   Term =.. [Symbol|Parts]
    ).

% The formulas that hold a list, and the flat Parts of their tuples.
layout(&, Parts, &(Parts)).
layout('|', Parts, '|'(Parts)).
layout(!, [Body|Variables], !(Variables, Body)).
layout(?, [Body|Variables], ?(Variables, Body)).

encoded_line(line(Content, Rule, Parents), -(Formula, Name, Parents, Details)) :-
    encoded(Content, Formula),
    details(Rule, Name, Details).

details(input(Position, _), Name, Details) => Name = input, Details = [Position].
details(Rule, Name, Details), Rule =.. [Name0, Symbols] => Name = Name0, Details = Symbols.
details(Rule, Name, Details) => Name = Rule, Details = [].

encoded(Clause, Tuple), is_list(Clause) => encoded('|'(Clause), Tuple).
encoded(+Atom, Tuple) => encoded(Atom, Tuple).
encoded(-Atom, Tuple) => encoded(~(Atom), Tuple).
encoded('$VAR'(Name), Variable) => Variable = Name.
encoded(Number, Variable), integer(Number) => Variable = Number.
encoded(Term, Tuple) =>
    (   layout(Symbol, Parts0, Term)
    ->  true
    ;   Term =.. [Symbol|Parts0]
    ),
    maplist(encoded, Parts0, Parts),
    Tuple =.. [-, Symbol|Parts].
