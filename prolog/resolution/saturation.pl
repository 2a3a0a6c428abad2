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
    queued(initial, member_of(Clauses), Passive, State),
    statistics(inferences, Start),
    flag(resolution_given, _, 0),
    loop(State, search(Start, 0), Outcome),
    flag(resolution_given, Given, Given).

start(Pairs, Passive) :-
    pairs_keys(Pairs, Clauses),
    rank_symbols(Clauses),
    (   member(Clause, Clauses), memberchk(+(_ = _), Clause)
    ->  clear_inference(true)
    ;   clear_inference(false)
    ),
    clear_index,
    clear_rewriting,
    clear_subsumption,
    retractall(seen(_)),
    findall(Goal, ( member(Goal-Origin, Pairs), from_goal(Origin) ), Goals),
    empty_passive(Goals, Passive).

% A search is search(Start, Depth): its first inference, and how many cases are assumed.
loop(ended(Outcome), _, Outcome).
loop(open(Passive0), Search, Outcome) :-
    (   stopped(Search, Reason)
    ->  Outcome = Reason
    ;   take_passive(Passive0, Id, Passive)
    ->  flag(resolution_given, Count, Count + 1),
        turn(Id, Search, Passive, State),
        loop(State, Search, Outcome)
    ;   Outcome = saturated
    ).

stopped(search(Start, _), over_budget) :-
    statistics(inferences, Now),
    setting(budget, Budget),
    Now - Start > Budget.
stopped(_, over_capacity) :-
    record_count(Count),
    setting(capacity, Capacity),
    Count > Capacity.

turn(Waiting, Search, Passive, State) :-
    recorded_step(Waiting, step(Given0, _)),
    (   simplified(full, Given0, Waiting, Given, Source)
    ->  identified(Given, Source, Id),
        process(Given, Id, Search, Passive, State)
    ;   State = open(Passive)
    ).

process([], Id, _, _, State) =>
    State = ended(refuted(Id)).
process(Given, Id, Search, Passive, State), may_split(Search), split(Given, Id, Split) =>
    snapshot(try_first_case(Split, Search, Passive, Outcome)),
    (   Outcome = refuted(Refutation),
        second_case(Split, Refutation, Clauses)
    ->  queued(derived, member_of(Clauses), Passive, State)
    ;   State = ended(Outcome)
    ).
process(Given, Id, _, Passive, State) =>
    queued(derived, consequence(Id, Given), Passive, State).

may_split(search(_, Depth)) :-
    setting(cases, Most),
    Depth < Most.

try_first_case(Split, search(Start, Depth0), Passive, Outcome) :-
    first_case(Split, Clauses),
    queued(derived, member_of(Clauses), Passive, State),
    Depth is Depth0 + 1,
    loop(State, search(Start, Depth), Outcome).

member_of(Clauses, Clause, Origin) :-
    member(Clause-Origin, Clauses).

% Keep each clause that call(Source, Clause, Origin) yields, unless one of them is empty.
queued(Kind, Source, Passive0, State) :-
    catch(( findall(Entry, kept(Kind, Source, Entry), Entries),
            foldl(add_passive, Entries, Passive0, Passive),
            State = open(Passive)
          ),
          empty_clause(Id),
          State = ended(refuted(Id))).

kept(Kind, Source, Entry) :-
    call(Source, Clause0, Origin0),
    simplified(quick, Clause0, Origin0, Clause, Origin),
    variant_sha1(Clause, Hash),
    \+ seen(Hash),
    assertz(seen(Hash)),
    record(Clause, Origin, Id),
    (   Clause == []
    ->  throw(empty_clause(Id))
    ;   priorities(Kind, Id, Clause, Entry)
    ).

identified(Clause, Source, Id) :-
    (   integer(Source)
    ->  Id = Source
    ;   record(Clause, Source, Id)
    ).

% Make the given clause active, and yield each new clause that comes of it.
consequence(Id, Given, Clause, Origin) :-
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
