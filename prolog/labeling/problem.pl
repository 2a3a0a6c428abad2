:- module(hybrid_problem,
          [ labeling_problem/3,         % +Vars, +Objectives, -Problem
            problem_data/4,             % +Problem, -Constraints, -Labelled, -Objectives
            problem_variables/3,        % +Problem, -Vars, -Costs
            problem_goals/4,            % +Problem, -Goals, -Originals, -Copies
            problem_delays/2            % +Problem, -Delays
          ]).
:- use_module(library(apply), [convlist/3, foldl/4, include/3, maplist/3]).
:- use_module(library(clpfd), [fd_var/1]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module(constraints).
:- use_module(residuals).

/** <module> What a call of labeling/2 asks

A _problem_ holds the variables to label, a variable for each objective, and a
copy of all the constraints that are pending on them.
*/

%!  labeling_problem(+Vars:list, +Objectives:list, -Problem) is det.
%
%   An objective is Direction-Cost, where Direction is `min` or `max`.

labeling_problem(Vars, Objectives, problem(Asked, AskedCopy, Goals, Originals, Copies)) :-
    Asked = Vars-Objectives,
    term_attvars(Asked, Attributed),
    include(fd_var, Attributed, Reached),
    term_variables(Asked-Reached, OriginalList),
    copy_constrained(Reached, OriginalList-Asked, CopyList-AskedCopy, GoalList),
    maplist(array, [GoalList, OriginalList, CopyList], [Goals, Originals, Copies]).

array(Items, Array) :-
    compound_name_arguments(Array, array, Items).

%!  problem_variables(+Problem, -Vars:list, -Costs:list) is det.

problem_variables(problem(Vars-Objectives, _, _, _, _), Vars, Costs) :-
    pairs_values(Objectives, Costs).

%!  problem_data(+Problem, -Constraints:list, -Labelled:list, -Objectives:list) is det.
%
%   Problem as ground terms that Janus can carry, with -(N) for variable N.

problem_data(problem(_, Asked, GoalArray, _, Copies), Constraints, Labelled, Objectives) :-
    compound_name_arguments(GoalArray, _, Goals),
    maplist(goal_constraint, Goals, Open),
    copy_term(Copies-Open-Asked, Data),
    Data = _-Constraints-(Labelled-Objectives),
    term_variables(Data, Variables),
    foldl(number_variable, Variables, 1, _).

number_variable(-(N), N, Next) :-
    Next is N + 1.

%!  problem_goals(+Problem, -Goals, -Originals, -Copies) is det.
%
%   Compound terms whose arguments are the copied goals, the finite-domain
%   variables, and the copies of these. Argument N is variable N, and those
%   that are asked for come first.

problem_goals(problem(_, _, Goals, Originals, Copies), Goals, Originals, Copies).

%!  problem_delays(+Problem, -Delays:list) is det.
%
%   Triggers-Variables for each copied goal that the program has put off with
%   freeze/2 or when/2: the variables that it waits for, and all that it has.

problem_delays(problem(_, _, GoalArray, _, _), Delays) :-
    compound_name_arguments(GoalArray, _, Goals),
    convlist(delay, Goals, Delays).

delay(Goal, Triggers-Variables) :-
    (   Goal = freeze(Condition, Frozen)
    ->  Frozen \= clpfd:_
    ;   Goal = when(Condition, _)
    ),
    term_variables(Condition, Triggers),
    term_variables(Goal, Variables).
