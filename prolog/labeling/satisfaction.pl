:- module(hybrid_satisfaction,
          [ satisfy/1,                  % +Labeling
            satisfy_in_any_order/1,     % +Labeling
            allow_any_order/0
          ]).
:- use_module(library(clpfd)).
:- use_module(library(lists), [member/2]).
:- use_module(effort).
:- use_module(judging).
:- use_module(problem).
:- use_module(prolog_labeling).
:- use_module(race).
:- use_module(search).

/** <module> A labeling with no objective

Under `hybrid`, Prolog and the solvers take turns. Constraints that are not
encoded may refuse candidate after candidate; then Prolog gets another turn,
twice as long.
*/

:- dynamic any_order/0.

%!  allow_any_order is det.
%
%   From now on, `hybrid` need not keep an order that the options fix.

allow_any_order :-
    assertz(any_order).

%!  satisfy(+Labeling) is nondet.

satisfy(Labeling) :-
    Labeling = labeling(Backend, Options, Vars, _),
    (   Backend == hybrid,
        \+ any_order,
        fixed_order(Options, Vars, Order)
    ->  labeling_problem(Vars, [], Problem),
        head_start(Wait),
        with_search(hybrid, Problem, Order, Search,
                    in_order(race(Labeling, Problem, Search, Order), [], Wait))
    ;   satisfy_in_any_order(Labeling)
    ).

% The solutions then come in lexicographic Order, which is `up` or `down`.
fixed_order(Options, Vars, Order) :-
    \+ memberchk(random_value(_), Options),
    (   Vars = [_]
    ->  true
    ;   forall(member(Option, Options),
               memberchk(Option, [leftmost, up, down, step, enum, bisect, upto_ground]))
    ),
    ( memberchk(down, Options) -> Order = down ; Order = up ).

%!  satisfy_in_any_order(+Labeling) is nondet.

satisfy_in_any_order(Labeling) :-
    Labeling = labeling(Backend, Options, Vars0, _),
    term_variables(Vars0, Vars),
    (   ( Backend == prolog ; Vars == [] )
    ->  counting_inferences(prolog_labeling(Options, Vars))
    ;   labeling_problem(Vars, [], Problem),
        with_search(Backend, Problem, any, Search, unordered(Labeling, Problem, Search))
    ).

unordered(Labeling, Problem, Search) :-
    Labeling = labeling(Backend, Options, Vars, Tally),
    (   Backend == hybrid
    ->  head_start(Wait),
        trie_new(Given),
        prolog_turn(race(Labeling, Problem, Search, Given), Wait)
    ;   search_state(Search, too_large-Reason)
    ->  note_fallback(Reason),
        counting_inferences(prolog_labeling(Options, Vars))
    ;   credit_solver(Tally, Search),
        candidate(Search, Candidate),
        accepted(Problem, Search, Candidate),
        note_reordered(Tally)
    ).

credit_solver(Tally, Search) :-
    search_engine(Search, Engine),
    credit(Tally, Engine).

% A trie holds the answers given so far, so that none comes twice. A delayed goal
% may give the same values again with other bindings, which a solver would skip
% as given. So with such goals, Prolog goes on alone once it answers.
prolog_turn(Race, Wait) :-
    Race = race(labeling(_, Options, _, _), Problem, Search, Given),
    problem_variables(Problem, Vars, _),
    without_delays(Problem, Again),
    raced(Search, Wait, Again, step_past(Given, Search), prolog_labeling(Options, Vars), Outcome),
    (   Outcome == overtaken
    ->  solver_turn(Race, Wait)
    ;   trie_lookup(Given, Vars, Turn)
    ->  Turn == Wait                    % Given in this same turn, by a delayed goal
    ;   trie_insert(Given, Vars, Wait)
    ).

step_past(Given, Search, State) :-
    search_step(Search, State0),
    (   is_list(State0),
        trie_lookup(Given, State0, _)
    ->  skip_candidate(Search),
        State = searching
    ;   State = State0
    ).

solver_turn(Race, Wait) :-
    Race = race(labeling(_, _, _, Tally), Problem, Search, Given),
    credit_solver(Tally, Search),
    get_time(Start),
    candidate(Search, Candidate),
    (   trie_lookup(Given, Candidate, _)
    ->  skip_candidate(Search),
        fail
    ;   accepted(Problem, Search, Candidate)
    *-> trie_update(Given, Candidate, solver),
        note_reordered(Tally)
    ;   longer_turn(Start, Wait, Longer),
        !,
        prolog_turn(Race, Longer)
    ).

% The answers after Last, in Prolog's order. SAT finds the next one, and Prolog
% takes up its own search from there.
in_order(Race, Last, Wait) :-
    Race = race(_, Problem, Search, _),
    without_delays(Problem, Again),
    Place = after(Last),
    raced(Search, Wait, Again, step_after(Place, Search), resume(Race, after, Last), Outcome),
    (   Outcome == overtaken
    ->  skip_ahead(Race, Again, Wait)
    ;   problem_variables(Problem, Vars, _),
        nb_setarg(1, Place, Vars)
    ).

step_after(after(Last), Search, State) :-
    skip_past(Search, Last),
    search_step(Search, State).

skip_ahead(Race, Again, Wait) :-
    Race = race(labeling(_, _, _, Tally), Problem, Search, _),
    credit_solver(Tally, Search),
    get_time(Start),
    candidate(Search, Candidate),
    (   \+ \+ accepted(Problem, Search, Candidate)
    ->  !,
        (   Again == false              % The choices of delayed goals have their order too
        ->  counting_inferences(resume(Race, from, Candidate))
        ;   ( bind_values(Problem, Candidate) ; in_order(Race, Candidate, 0) )
        )
    ;   longer_turn(Start, Wait, Longer),
        !,
        in_order(Race, Candidate, Longer)
    ).

without_delays(Problem, Boolean) :-
    ( problem_delays(Problem, []) -> Boolean = true ; Boolean = false ).

% What is left of labeling/2's search tree, `from` or `after` these values.
resume(race(labeling(_, Options, Vars, _), _, _, Order), Where, Values) :-
    (   Values == []
    ->  prolog_labeling(Options, Vars)
    ;   resume(Values, Vars, Where, Order, Options)
    ).

resume([], [], from, _, _).
resume([Value|Values], [X|Xs], Where, Order, Options) :-
    (   X = Value,
        resume(Values, Xs, Where, Order, Options)
    ;   ( Order == up -> #(X) #> Value ; #(X) #< Value ),
        prolog_labeling(Options, [X|Xs])
    ).
