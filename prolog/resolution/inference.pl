:- module(resolution_inference,
          [clear_inference/1, offer/3, withdraw/1, conclusion/4]).
:- set_prolog_flag(optimise, true).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(ordering).
:- use_module(selection).
:- use_module(terms).

/** <module> Resolution, factoring and superposition

Each active clause is stored once for each part that it can play, keyed by the atom or term to
unify, so Prolog's own clause indexing finds the partners of a new clause. Calling a stored
fact unifies without the occurs check; it would have failed exactly when the result is cyclic,
which acyclic_term/1 then tests.

_Guards_ are the ordering conditions that could not be decided before unifying.
*/

:- dynamic positive/4, negative/4, equation/5, target/4, with_equality/0.

%!  clear_inference(+Equality:boolean) is det.
%
%   Forget all clauses. Without Equality, no subterms are stored.

clear_inference(Equality) :-
    withdraw(_),
    retractall(with_equality),
    (   Equality == true
    ->  assertz(with_equality)
    ;   true
    ).

%!  offer(+Id, +Clause, -Offer) is det.
%
%   Make the thawed Clause a partner for inferences. Offer is for conclusion/4.

offer(Id, Clause, offer(Eligible, Parts)) :-
    eligible_literals(Clause, Eligible),
    findall(Part, ( member(One, Eligible), part(One, Id, Part) ), Parts),
    forall(member(Part, Parts), assertz(Part)).

%!  withdraw(?Id) is det.

withdraw(Id) :-
    retractall(positive(_, Id, _, _)),
    retractall(negative(_, Id, _, _)),
    retractall(equation(_, Id, _, _, _)),
    retractall(target(_, Id, _, _)).

part(eligible(Literal, Rest, Rivals), Id, Part) :-
    literal_guards(Rivals, Literal, Guards),
    (   arg(1, Literal, _ = _)
    ->  equation_part(Literal, Id, Rest, Guards, Part)
    ;   atom_part(Literal, Id, Rest, Guards, Part)
    ).

atom_part(+Atom, Id, Rest, Guards, positive(Atom, Id, Rest, Guards)).
atom_part(-Atom, Id, Rest, Guards, negative(Atom, Id, Rest, Guards)).
atom_part(Literal, Id, Rest, Guards, target(Term, Id, [Literal|Rest], Guards)) :-
    with_equality,
    arg(1, Literal, Atom),
    Atom =.. [_|Arguments],
    distinct_subterm(Arguments, Term).

equation_part(Literal, Id, Rest, Guards0, Part) :-
    upper_side(Literal, Upper, Lower, Guards0, Guards),
    (   Literal = +_,
        Part = equation(Upper, Id, Lower, Rest, Guards)
    ;   distinct_subterm([Upper], Term),
        Part = target(Term, Id, [Literal|Rest], Guards)
    ).

upper_side(Literal, Upper, Lower, Guards0, Guards) :-
    arg(1, Literal, S = T),
    compare_terms(Order, S, T),
    (   Order == (>)
    ->  Upper-Lower-Guards = S-T-Guards0
    ;   Order == (<)
    ->  Upper-Lower-Guards = T-S-Guards0
    ;   member(Upper-Lower, [S-T, T-S]),
        Guards = [sides(Upper, Lower)|Guards0]
    ).

distinct_subterm(Terms, Subterm) :-
    phrase(subterms(Terms), Subterms0),
    sort(Subterms0, Subterms),
    member(Subterm, Subterms).

subterms([]) --> [].
subterms([Term|Terms]) -->
    (   { var(Term) }
    ->  []
    ;   { Term =.. [_|Arguments] },
        [Term],
        subterms(Arguments)
    ),
    subterms(Terms).

literal_guards([], _, []).
literal_guards([Rival|Rivals], Literal, [literals(Literal, Rival)|Guards]) :-
    literal_guards(Rivals, Literal, Guards).

allowed([]).
allowed([Guard|Guards]) :-
    holds(Guard),
    allowed(Guards).

holds(sides(Upper, Lower)) :-
    Upper \== Lower,
    \+ greater(Lower, Upper).
holds(literals(Literal, Rival)) :-
    compare_literals(Order, Rival, Literal),
    Order \== (>).

%!  conclusion(+Id, +Offer, -Clause, -Origin) is nondet.
%
%   The thawed Clause follows in one step from clause Id, alone or with an offered clause.

conclusion(Id, offer(Eligible, _), Clause, by(Rule, [Id])) :-
    member(eligible(Literal, Rest, Rivals), Eligible),
    literal_guards(Rivals, Literal, Guards),
    unary(Literal, Rest, Rule, Clause),
    allowed(Guards).
conclusion(_, offer(_, Parts), Clause, Origin) :-
    member(Part, Parts),
    partner(Part, First, Second, Partner),
    call(Partner),
    binary(First, Second, Clause, Origin).

unary(-(S = T), Rest, equality_resolution, Rest) :-
    unify_with_occurs_check(S, T).
unary(+Atom, Rest, factoring, Rest) :-
    Atom \= (_ = _),
    member(+Other, Rest),
    unify_with_occurs_check(Atom, Other).
unary(+(S = T), Rest, equality_factoring, [-(Lower = Right)|Rest]) :-
    member(+(U = V), Rest),
    upper_side(+(S = T), Upper, Lower, [], Guards),
    member(Left-Right, [U-V, V-U]),
    unify_with_occurs_check(Upper, Left),
    allowed(Guards).

% First and Second are Part and its Partner, in the order in which binary/4 takes them.
partner(Part, First, Second, Partner) :-
    (   fit(Part, Partner)
    ->  First-Second = Part-Partner
    ;   fit(Partner, Part)
    ->  First-Second = Partner-Part
    ).

fit(negative(Atom, _, _, _), positive(Atom, _, _, _)).
fit(target(Term, _, _, _), equation(Term, _, _, _, _)).

binary(negative(Atom, Id1, Rest1, Guards1), positive(_, Id2, Rest2, Guards2),
       Clause, by(resolution, [Id1, Id2])) :-
    acyclic_term(Atom),
    allowed(Guards1),
    allowed(Guards2),
    append(Rest1, Rest2, Clause).
binary(target(Old, Id1, Clause0, Guards1), equation(_, Id2, New, Rest, Guards2),
       Clause, by(paramodulation, [Id1, Id2])) :-
    acyclic_term(Old),
    allowed(Guards2),
    allowed(Guards1),
    replaced(Clause0, Old, New, Clause1),
    append(Clause1, Rest, Clause).
