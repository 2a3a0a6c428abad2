:- module(resolution_saturation, [saturate/3]).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module(derivation).
:- use_module(index).
:- use_module(inference).
:- use_module(ordering).
:- use_module(passive).
:- use_module(rewriting).
:- use_module(settings).
:- use_module(simplification).
:- use_module(splitting).
:- use_module(subsumption).
:- use_module(terms).

/** <module> The given-clause loop

Take a waiting clause, the _given_ clause. Simplify it with the active clauses, and them with
it. Make it active, and queue all that follows from it and them. So every inference between
active clauses has been made, and if nothing is left waiting, the empty clause cannot be derived.
*/

:- dynamic seen/1.

%!  saturate(+Clauses, -Outcome, -Given) is det.
%
%   Search from Clauses, which are Frozen-Origin pairs. Given counts the turns of the loop.
%   Outcome is refuted(Id) with the record of the empty clause, `saturated`, `over_budget` or
%   `over_capacity`.

saturate(Clauses, Outcome, Given) :-
    start(Clauses, Passive),
    queued(initial, Clause-Origin, member(Clause-Origin, Clauses), Passive, State),
    statistics(inferences, Start),
    loop(State, Start, 0, Outcome, Given).

start(Pairs, Passive) :-
    pairs_keys(Pairs, Clauses),
    rank_symbols(Clauses),
    (   member(Clause, Clauses), memberchk(+(_ = _), Clause)
    ->  clear_inference(true)
    ;   clear_inference(false)
    ),
    clear_index,
    clear_subsumption,
    clear_splitting,
    retractall(seen(_)),
    findall(Goal, ( member(Goal-Origin, Pairs), from_goal(Origin) ), Goals),
    empty_passive(Goals, Passive).

loop(refuted(Id), _, Given, refuted(Id), Given).
loop(open(Passive0), Start, Given0, Outcome, Given) :-
    (   stopped(Start, Reason)
    ->  Outcome-Given = Reason-Given0
    ;   take_passive(Passive0, Id, Passive)
    ->  queued(derived, Clause-Origin, consequence(Id, Clause, Origin), Passive, State),
        Given1 is Given0 + 1,
        loop(State, Start, Given1, Outcome, Given)
    ;   Outcome-Given = saturated-Given0
    ).

stopped(Start, over_budget) :-
    statistics(inferences, Now),
    setting(budget, Budget),
    Now - Start > Budget.
stopped(_, over_capacity) :-
    record_count(Count),
    setting(capacity, Capacity),
    Count > Capacity.

% Keep each clause that Goal yields, unless one of them is empty.
queued(Kind, Clause-Origin, Goal, Passive0, State) :-
    catch(( findall(Entry, ( call(Goal), kept(Kind, Clause, Origin, Entry) ), Entries),
            foldl(add_passive, Entries, Passive0, Passive),
            State = open(Passive)
          ),
          empty_clause(Id),
          State = refuted(Id)).

kept(Kind, Clause0, Origin0, Entry) :-
    simplified(quick, Clause0, Origin0, Clause, Origin),
    variant_sha1(Clause, Hash),
    \+ seen(Hash),
    assertz(seen(Hash)),
    identified(Clause, Origin, Id),
    priorities(Kind, Id, Clause, Entry).

identified(Clause, Source, Id) :-
    (   integer(Source)
    ->  Id = Source
    ;   record(Clause, Source, Id)
    ),
    (   Clause == []
    ->  throw(empty_clause(Id))
    ;   true
    ).

% Process a waiting clause, and yield each new clause that comes of it.
consequence(Waiting, Clause, Origin) :-
    recorded_clause(Waiting, Given0),
    simplified(full, Given0, Waiting, Given, Source),
    identified(Given, Source, Id),
    (   setting(splitting, true),
        split(Given, Id, Parts)
    ->  member(Clause-Origin, Parts)
    ;   given_consequence(Id, Given, Clause, Origin)
    ).

given_consequence(Id, Given, Clause, Origin) :-
    thawed(Given, Thawed),
    activate(Id, Given),
    add_rules(Id, Thawed),
    add_subsumer(Id, Thawed),
    superseded(Id, Thawed, Outcomes),
    forall(member(Old-_, Outcomes), ( deactivate(Old), withdraw(Old) )),
    offer(Id, Thawed, Offer),
    (   member(Old-to(Clause, Rule, Ids), Outcomes),
        Origin = by(Rule, [Old|Ids])
    ;   conclusion(Id, Offer, Conclusion, Origin),
        \+ ( setting(support, true), \+ from_goal(Origin) ),
        frozen(Conclusion, Clause)
    ).
