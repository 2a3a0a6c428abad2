:- module(resolution_definitions, [with_definitions/4]).
:- set_prolog_flag(optimise, true).
:- use_module(formulas).

/** <module> Definitions that keep the clause form small

Multiplying out a disjunction of conjunctions, or nested equivalences, takes exponentially many
clauses. Working upwards, we count the clauses that each subformula would give, and put a new
predicate in place of one that makes a product too large. Its definition is an implication
unless the subformula lies under an equivalence.

A count is `Asserted-Denied`: the clauses of a formula, and of its negation. A polarity is 1,
-1 or, under an equivalence, 0.
*/

%!  with_definitions(+Formula0, +Blowup, -Formula, -Definitions) is det.
%
%   Formula is Formula0 with names for subformulas, so that no product exceeds Blowup clauses.
%   Definitions are Name-Formula pairs, each using only the names before it.

with_definitions(Formula0, Blowup, Formula, Definitions) :-
    phrase(shrunk(Formula0, 1, Blowup, Formula, _), Definitions).

shrunk(~(F0), Polarity, Blowup, ~(F), Denied-Asserted) --> !,
    { Opposite is -Polarity },
    shrunk(F0, Opposite, Blowup, F, Asserted-Denied).
shrunk(!(Variables, F0), Polarity, Blowup, !(Variables, F), Count) --> !,
    shrunk(F0, Polarity, Blowup, F, Count).
shrunk(?(Variables, F0), Polarity, Blowup, ?(Variables, F), Count) --> !,
    shrunk(F0, Polarity, Blowup, F, Count).
shrunk('|'(Fs0), Polarity, Blowup, '|'(Fs), Count) --> !,
    disjuncts(Fs0, 1, Polarity, Blowup, Fs, 1-0, Count).
shrunk(&(Fs0), Polarity, Blowup, &(Fs), Asserted-Denied) --> !,
    { Opposite is -Polarity },
    disjuncts(Fs0, -1, Opposite, Blowup, Fs, 1-0, Denied-Asserted).
shrunk(=>(F0, G0), Polarity, Blowup, =>(F, G), Count) --> !,
    disjuncts([F0], -1, Polarity, Blowup, [F], 1-0, Count0),
    disjuncts([G0], 1, Polarity, Blowup, [G], Count0, Count).
shrunk(<=>(F0, G0), _, Blowup, <=>(F, G), Count) --> !,
    shrunk(F0, 0, Blowup, F1, CountF1),
    shrunk(G0, 0, Blowup, G1, CountG1),
    (   { equivalence_count(CountF1, CountG1, Asserted-Denied),
          max(Asserted, Denied) =< Blowup
        }
    ->  { F = F1, G = G1, Count = Asserted-Denied }
    ;   named(F1, CountF1, 0, F, CountF),
        named(G1, CountG1, 0, G, CountG),
        { equivalence_count(CountF, CountG, Count) }
    ).
shrunk(Atom, _, _, Atom, 1-1) --> [].

% The members of a disjunction that has the given Polarity, each negated if Sign is -1.
disjuncts([], _, _, _, [], Count, Count) --> [].
disjuncts([F0|Fs0], Sign, Polarity, Blowup, [F|Fs], Product0-Sum0, Count) -->
    { Own is Sign * Polarity },
    shrunk(F0, Own, Blowup, F1, Count1),
    (   { Polarity >= 0,
          signed(Sign, Count1, Factor1-_),
          min(Product0, Factor1) > 1,
          Product0 * Factor1 > Blowup
        }
    ->  named(F1, Count1, Own, F, Count2)
    ;   { F = F1, Count2 = Count1 }
    ),
    { signed(Sign, Count2, Factor-Term),
      Product is Product0 * Factor,
      Sum is Sum0 + Term
    },
    disjuncts(Fs0, Sign, Polarity, Blowup, Fs, Product-Sum, Count).

signed(1, Count, Count).
signed(-1, Asserted-Denied, Denied-Asserted).

equivalence_count(AssertedF-DeniedF, AssertedG-DeniedG, Asserted-Denied) :-
    Asserted is DeniedF * AssertedG + AssertedF * DeniedG,
    Denied is AssertedF * AssertedG + DeniedF * DeniedG.

named(Formula, 1-1, _, Formula, 1-1) --> !.
named(Formula, _, Polarity, Atom, 1-1) -->
    { fresh_symbol(def, Name),
      free_variables(Formula, Variables),
      Atom =.. [Name|Variables],
      definition(Polarity, Atom, Formula, Definition)
    },
    [Name-Definition].

definition(1, Atom, Formula, =>(Atom, Formula)).
definition(-1, Atom, Formula, =>(Formula, Atom)).
definition(0, Atom, Formula, <=>(Atom, Formula)).
