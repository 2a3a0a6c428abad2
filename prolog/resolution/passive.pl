:- module(resolution_passive, [empty_passive/2, priorities/4, add_passive/3, take_passive/3]).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply), [maplist/4]).
:- use_module(library(heaps), [add_to_heap/4, empty_heap/1, get_from_heap/4]).
:- use_module(library(lists), [member/2, selectchk/4]).
:- use_module(derivation).
:- use_module(settings).
:- use_module(terms).

/** <module> The clauses that wait their turn

Every clause waits in several queues, which take turns in the order of the `picks` setting.

  - `size` gives the smallest clause.
  - `goal` does too, but favours descendants of the goal, and the goal's symbols.
  - `ground` gives the descendant of the goal with the fewest variables, and then literals.
  - `age` gives the oldest, so that every clause is taken in the end, as completeness demands.
*/

:- dynamic waiting/1, goal_symbol/1, queue/1.

%!  empty_passive(+GoalClauses, -Passive) is det.

empty_passive(GoalClauses, passive([], 1, Heaps)) :-
    retractall(waiting(_)),
    retractall(goal_symbol(_)),
    retractall(queue(_)),
    forall(( member(Clause, GoalClauses), symbol(Clause, Name/_), \+ goal_symbol(Name) ),
           assertz(goal_symbol(Name))),
    setting(picks, Picks),
    forall(( member(Queue, [size, goal, ground]), memberchk(Queue, Picks) ), assertz(queue(Queue))),
    findall(Queue-Heap, ( queue(Queue), empty_heap(Heap) ), Heaps).

%!  priorities(+Kind, +Id, +Frozen, -Entry) is det.
%
%   Entry is what add_passive/3 needs to know of a clause whose Kind is `initial` or `derived`.

priorities(Kind, Id, Clause, Id-Priorities) :-
    weigh_literals(Clause, 0, Size, 0, Foreign),
    (   from_goal(Id)
    ->  Standing = Kind-goal
    ;   Standing = Kind-axioms
    ),
    findall(Priority,
            ( queue(Queue),
              cost(Queue, Standing, Clause, Size, Foreign, Cost),
              Priority is Cost << 28 + Id
            ),
            Priorities).

cost(size, _, _, Size, _, Cost) =>
    Cost = Size.
cost(_, initial-goal, _, _, _, Cost) =>
    Cost = 0.
cost(_, initial-axioms, _, Size, _, Cost) =>
    Cost = Size.
cost(goal, derived-goal, _, Size, Foreign, Cost) =>
    Cost is Size + 2 * Foreign.
cost(goal, derived-axioms, _, Size, Foreign, Cost) =>
    setting(bias, Bias),
    Cost is round(Bias * (Size + 2 * Foreign)).
cost(ground, derived-goal, Clause, Size, _, Cost) =>
    length(Clause, Length),
    thawed(Clause, Thawed),
    term_variables(Thawed, Variables),
    length(Variables, Count),
    Cost is 200 * Count + 10 * Length + Size.
cost(ground, derived-axioms, _, Size, _, Cost) =>
    Cost is 1000 + Size.

% A symbol weighs 2 and a variable 1. Foreign counts the symbols that the goal does not have.
weigh_literals([], Size, Size, Foreign, Foreign).
weigh_literals([Literal|Literals], Size0, Size, Foreign0, Foreign) :-
    arg(1, Literal, Atom),
    weigh([Atom], Size0, Size1, Foreign0, Foreign1),
    weigh_literals(Literals, Size1, Size, Foreign1, Foreign).

weigh([], Size, Size, Foreign, Foreign).
weigh([Term|Terms], Size0, Size, Foreign0, Foreign) :-
    (   integer(Term)
    ->  Size2 is Size0 + 1,
        Foreign2 = Foreign0
    ;   Term =.. [Name|Arguments],
        Size1 is Size0 + 2,
        (   goal_symbol(Name)
        ->  Foreign1 = Foreign0
        ;   Foreign1 is Foreign0 + 1
        ),
        weigh(Arguments, Size1, Size2, Foreign1, Foreign2)
    ),
    weigh(Terms, Size2, Size, Foreign2, Foreign).

%!  add_passive(+Entry, +Passive0, -Passive) is det.

add_passive(Id-Priorities, passive(Picks, Oldest, Heaps0), passive(Picks, Oldest, Heaps)) :-
    assertz(waiting(Id)),
    maplist(enqueue(Id), Priorities, Heaps0, Heaps).

enqueue(Id, Priority, Queue-Heap0, Queue-Heap) :-
    add_to_heap(Heap0, Priority, Id, Heap).

%!  take_passive(+Passive0, -Id, -Passive) is semidet.
%
%   Fails when no clause is waiting.

take_passive(passive([], Oldest, Heaps), Id, Passive) =>
    setting(picks, Picks),
    take_passive(passive(Picks, Oldest, Heaps), Id, Passive).
take_passive(passive([age|Picks], Oldest, Heaps), Id, Passive) =>
    record_count(Newest),
    once(( between(Oldest, Newest, Id), retract(waiting(Id)) )),
    Passive = passive(Picks, Id, Heaps).
take_passive(passive([Queue|Picks], Oldest, Heaps0), Id, Passive) =>
    selectchk(Queue-Heap0, Heaps0, Queue-Heap, Heaps),
    take_best(Heap0, Id, Heap),
    Passive = passive(Picks, Oldest, Heaps).

take_best(Heap0, Id, Heap) :-
    get_from_heap(Heap0, _, Best, Heap1),
    (   retract(waiting(Best))
    ->  Id = Best,
        Heap = Heap1
    ;   take_best(Heap1, Id, Heap)
    ).
