:- module(hybrid_judging,
          [ bind_values/2,              % +Problem, +Values
            binding_manner/2,           % +Problem, -Manner
            bind_values/3,              % +Manner, +Vars, +Values
            culprits/4                  % +Problem, +Values, +Suspects, -Scopes
          ]).
:- use_module(library(apply), [convlist/3, exclude/3, maplist/2, maplist/3]).
:- use_module(library(clpfd), []).
:- use_module(library(lists), [member/2, numlist/3]).
:- use_module(library(ordsets), [ord_memberchk/2]).
:- use_module(library(pairs), [pairs_keys/2, pairs_keys_values/3]).
:- use_module(problem).

/** <module> Trying the solver's values in Prolog, and finding those to blame for a refusal
*/

%!  bind_values(+Problem, +Values:list) is nondet.
%
%   Bind the variables to label.

bind_values(Problem, Values) :-
    problem_variables(Problem, Vars, _),
    binding_manner(Problem, Manner),
    bind_values(Manner, Vars, Values).

%!  bind_values(+Manner, +Vars:list, +Values:list) is nondet.
%
%   With `at_once`, propagation waits for the last binding, or a long sum would run after each.

bind_values(one_by_one, Vars, Values) :-
    maplist(=, Vars, Values).
bind_values(at_once, Vars, Values) :-
    clpfd:disable_queue,
    Vars = Values,
    clpfd:enable_queue,
    clpfd:do_queue.

%!  binding_manner(+Problem, -Manner) is det.
%
%   `at_once` is much quicker, but delayed goals and other solvers, such as
%   library(clpq), count on getting their bindings `one_by_one`.

binding_manner(Problem, Manner) :-
    problem_goals(Problem, Goals, _, _),
    (   forall(arg(_, Goals, Goal), repeatable(Goal)),
        problem_delays(Problem, [])
    ->  Manner = at_once
    ;   Manner = one_by_one
    ).

repeatable(clpfd:_).
repeatable(dif(_, _)).
repeatable(freeze(_, _)).
repeatable(when(_, _)).

%!  culprits(+Problem, +Values:list, +Suspects:list, -Scopes:list) is det.
%
%   Values were refused. A suspect is [Places, Numbers, Theirs]: the places of
%   some goals, and the numbers and values of their variables. Each of Scopes
%   lists variables whose values make a suspect's goals fail.

culprits(Problem, Values, Suspects, Scopes) :-
    findall(N, dormant(Problem, Values, N), Found),
    sort(Found, Dormant),
    convlist(refuted(Problem, Dormant), Suspects, Scopes).

% A goal waits for variable N, which is not being labelled, and must stay asleep:
% Values leave N unbound, or the program may yet bind more of the goal.
dormant(Problem, Values, N) :-
    problem_delays(Problem, Delays),
    Delays \== [],
    problem_goals(Problem, _, Originals, Copies),
    compound_name_arity(Copies, _, Last),
    numlist(1, Last, Numbers),
    compound_name_arguments(Copies, _, Numbers),
    problem_variables(Problem, Vars, Costs),
    term_variables(Vars-Costs, Asked),
    length(Asked, LastAsked),
    drop_delayed_goals(Originals),
    ignore(catch(bind_values(Problem, Values), error(_, _), fail)),
    member(Triggers-Variables, Delays),
    member(N, Triggers),
    integer(N),
    N > LastAsked,
    arg(N, Originals, Original),
    \+ ground(Original-Variables).

drop_delayed_goals(Term) :-
    term_attvars(Term, Attributed),
    maplist(drop_delays, Attributed).

drop_delays(Variable) :-
    maplist(del_attr(Variable), [dif, freeze, when]).

% Goals that can be posted again are tried alone, on the copy.
refuted(Problem, Dormant, [Places, Numbers, Values], Scope) :-
    problem_goals(Problem, GoalArray, Originals, Copies),
    maplist(goal_at(GoalArray), Places, Goals),
    pairs_keys_values(All, Numbers, Values),
    exclude(key_in(Dormant), All, Pairs),
    pairs_keys(Pairs, Scope),
    \+ catch((   maplist(repeatable, Goals)
             ->  maplist(user:call, Goals),
                 maplist(bind(Copies), Pairs)
             ;   drop_delayed_goals(Originals),
                 maplist(bind(Originals), Pairs)
             ),
             error(_, _), true).

goal_at(GoalArray, Place, Goal) :-
    N is Place + 1,
    arg(N, GoalArray, Goal).

key_in(Keys, Key-_) :-
    ord_memberchk(Key, Keys).

bind(Array, N-Value) :-
    (   arg(N, Array, Variable)
    ->  Variable = Value
    ;   true
    ).
