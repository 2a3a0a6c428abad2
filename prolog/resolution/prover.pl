:- module(resolution_prover, [prove/4]).
:- use_module(library(apply), [maplist/3]).
:- use_module(clause_form).
:- use_module(derivation).
:- use_module(formulas).
:- use_module(proof).
:- use_module(relevance).
:- use_module(saturation).
:- use_module(settings).

/** <module> A first-order prover by resolution and superposition

```
?- X = '$VAR'('X'),
   prove([ input(1, axiom, !([X], =>(man(X), mortal(X)))),
           input(2, axiom, man(socrates)),
           input(3, conjecture, mortal(socrates))
         ], [], refuted(Proof), _).
```

@see formulas.pl for how formulas are written, and settings.pl for the options.
*/

%!  prove(+Inputs, +Options, -Outcome, -Effort) is det.
%
%   Try to refute Inputs, a list of input(Key, Role, Formula), with the conjectures negated.
%   Outcome is refuted(Lines), with Lines as from proof/2, or another outcome of saturate/3.
%   It is `exhausted` in place of `saturated` if the strategy left out axioms or inferences.
%   Effort is a dict that counts `given` clauses, kept `clauses` and Prolog `inferences`.

prove(Inputs, Options, Outcome, _{given: Given, clauses: Kept, inferences: Inferences}) :-
    statistics(inferences, Before),
    configure(Options),
    clear_derivations,
    maplist(arg(3), Inputs, Formulas),
    reserve_symbols(Formulas),
    (   setting(relevance, true)
    ->  relevant_inputs(Inputs, Used)
    ;   Used = Inputs
    ),
    problem_clauses(Used, Clauses),
    saturate(Clauses, Ending, Given),
    record_count(Kept),
    statistics(inferences, After),
    Inferences is After - Before,
    outcome(Ending, Inputs-Used, Outcome).

outcome(refuted(Id), _, Outcome) =>
    proof(Id, Lines),
    Outcome = refuted(Lines).
outcome(saturated, Inputs-Used, Outcome), ( Used \== Inputs ; setting(support, true) ) =>
    Outcome = exhausted.
outcome(Ending, _, Outcome) =>
    Outcome = Ending.
