:- use_module(library(plunit)).
:- use_module('../../prolog/resolution/clause_form').
:- use_module('../../prolog/resolution/definitions').
:- use_module('../../prolog/resolution/formulas').
:- use_module('../../prolog/resolution/index').
:- use_module('../../prolog/resolution/ordering').
:- use_module('../../prolog/resolution/prover').
:- use_module('../../prolog/resolution/relevance').
:- use_module('../../prolog/resolution/rewriting').
:- use_module('../../prolog/resolution/settings').
:- use_module('../../prolog/resolution/subsumption').
:- use_module('../../prolog/resolution/terms').

:- begin_tests(resolution).

% A frozen term over a, b, f/1, g/2 and two variables.
random_term(Depth, Term) :-
    (   Depth =:= 0
    ->  random_member(Term, [a, b, 0, 1])
    ;   random_member(Term, [f(_), g(_, _), g(_, _)]),
        Term =.. [_|Arguments],
        maplist(shallower_term(Depth), Arguments)
    ).

shallower_term(Depth, Term) :-
    random_between(1, Depth, Less),
    Remaining is Depth - Less,
    random_term(Remaining, Term).

random_terms(Count, Terms) :-
    set_random(seed(Count)),
    length(Terms, Count),
    maplist(shallower_term(4), Terms).

use_ordering(Ordering) :-
    configure([ordering(Ordering)]),
    rank_symbols([[+p(a, b, f(a), g(a, a))]]).

grounded(Frozen, Values, Ground) :-
    mapsubterms([N, Value]>>(integer(N), nth0(N, Values, Value)), Frozen, Ground).

matches(Frozen, Query) :-
    thawed(Frozen, Pattern),
    Pattern = Query.

with_active(Clauses) :-
    use_ordering(kbo),
    clear_index,
    clear_rewriting,
    clear_subsumption,
    forall(nth1(Id, Clauses, Clause),
           ( thawed(Clause, Thawed),
             activate(Id, Clause),
             add_rules(Id, Thawed),
             add_subsumer(Id, Thawed)
           )).

test(orderings_survive_substitution, forall(member(Ordering, [kbo, lpo]))) :-
    use_ordering(Ordering),
    random_terms(40, Terms),
    forall(( member(S, Terms), member(T, Terms), greater(S, T),
             member(Values, [[a, f(f(b))], [g(f(a), b), a]])
           ),
           ( grounded(S-T, Values, GroundS-GroundT), assertion(greater(GroundS, GroundT)) )).

test(orderings_are_total_and_transitive_on_ground_terms, forall(member(Ordering, [kbo, lpo]))) :-
    use_ordering(Ordering),
    random_terms(60, Terms),
    grounded(Terms, [a, b], Ground),
    predsort(compare_terms, Ground, Sorted),
    forall(( append(_, [Lower|Higher], Sorted), member(Upper, Higher) ),
           assertion(( greater(Upper, Lower), \+ greater(Lower, Upper) ))).

test(the_tree_finds_exactly_the_patterns_that_match) :-
    random_terms(120, Terms),
    clear_index,
    forall(( nth1(Id, Terms, Term), thawed(Term, Pattern) ), add_pattern(test, Pattern, x, Id)),
    forall(member(Query, Terms),
           ( findall(Id, ( nth1(Id, Terms, Term), matches(Term, Query) ), Expected),
             findall(Id, generalisation(test, Query, x, Id), Found),
             assertion(msort(Found, Expected))
           )).

test(a_skolem_term_takes_only_the_variables_it_needs,
     Clauses-Skolems == [[+p(0), +q(1, sk1(1))]]-[sk1]) :-
    [X, Y, Z] = ['$VAR'('X'), '$VAR'('Y'), '$VAR'('Z')],
    reserve_symbols([]),
    formula_clauses(!([X, Y], '|'([p(X), ?([Z], q(Y, Z))])), Clauses, Skolems).

test(a_large_product_gets_a_one_way_definition,
     Formula-Definitions == '|'([&([a, b]), def1])-[def1-(=>(def1, &([c, d])))]) :-
    reserve_symbols([]),
    with_definitions('|'([&([a, b]), &([c, d])]), 3, Formula, Definitions).

test(an_instance_with_more_literals_is_redundant, Verdict == redundant) :-
    with_active([[+p(0), -q(0)]]),
    subsumption([+p(a), +r, -q(a)], _, Verdict).

test(one_opposite_literal_is_cut, Verdict == cut(+q(a))) :-
    with_active([[+p(0), -q(0)]]),
    subsumption([+p(a), +q(a)], _, Verdict).

test(a_variable_cannot_stand_for_two_terms, fail) :-
    with_active([[+p(0), -q(0)]]),
    subsumption([+p(a), -q(b)], _, _).

test(a_clause_is_condensed, Clause == [+p(a)]) :-
    condensed([+p(0), +p(a)], Clause).

test(commutativity_rewrites_one_way_only, Clause == [+p(g(a, f(a)))]) :-
    with_active([[+(g(0, 1) = g(1, 0))]]),
    rewritten([+p(g(f(a), a))], _, Clause),
    \+ rewritten(Clause, _, _).

test(axioms_about_other_things_are_not_relevant, Keys == [1, 3]) :-
    relevant_inputs([input(1, axiom, =>(p, q)), input(2, axiom, r), input(3, conjecture, q)], Kept),
    maplist(arg(1), Kept, Keys).

test(a_proof_ends_in_the_empty_clause, Rule == resolution) :-
    X = '$VAR'('X'),
    prove([ input(1, axiom, !([X], =>(man(X), mortal(X)))),
            input(2, axiom, man(socrates)),
            input(3, conjecture, mortal(socrates))
          ], [], refuted(Lines), _),
    last(Lines, line([], Rule, _)).

:- end_tests(resolution).
