:- module(hybrid_labeling,
          [ backend_labeling/3          % +Backend, +Options, +Vars
          ]).
:- use_module(library(apply), [maplist/2, maplist/3, partition/4]).
:- use_module(library(clpfd)).
:- use_module(library(lists), [member/2]).
:- use_module(effort).
:- use_module(optimisation).
:- use_module(problem).
:- use_module(prolog_labeling).
:- use_module(satisfaction).
:- use_module(viewer).

/** <module> labeling/2 on a given backend

A _labeling_ is the term labeling(Backend, Options, Vars, Tally): the options
less the objectives, the unbound variables, and what effort.pl has counted.
*/

%!  backend_labeling(+Backend, +Options, +Vars) is nondet.
%
%   What is left to labeling/2 itself raises the errors that it always does.

backend_labeling(Backend, Options, Vars) :-
    (   searchable(Options, Vars, Wishes, Others)
    ->  (   member(Option, Others),
            functor(Option, upto_in, _)
        ->  ( Backend == prolog -> true ; note_fallback('upto_in leaves variables unbound') ),
            count(labelings),
            counting_inferences(prolog_labeling(Options, Vars))
        ;   new_tally(Tally),
            term_variables(Vars, Unbound),
            maplist(objective, Wishes, Objectives),
            show_problem(Unbound, Objectives),
            search(Objectives, labeling(Backend, Others, Unbound, Tally))
        )
    ;   prolog_labeling(Options, Vars)
    ).

search([], Labeling) :-
    satisfy(Labeling).
search([Objective|Objectives], Labeling) :-
    optimise([Objective|Objectives], Labeling).

searchable(Options, Vars, Wishes, Others) :-
    is_list(Options),
    is_list(Vars),
    \+ ground(Vars),
    maplist(finite, Vars),
    partition(wish, Options, Wishes, Others),
    catch(\+ \+ prolog_labeling(Others, []), error(_, _), fail).

finite(X) :-
    (   var(X)
    ->  fd_size(X, Size),
        integer(Size)
    ;   integer(X)
    ).

wish(Option) :-
    ( subsumes_term(min(_), Option) -> true ; subsumes_term(max(_), Option) ).

objective(Wish, Direction-Cost) :-
    Wish =.. [Direction, Expression],
    #(Cost) #= Expression.

show_problem(Vars, Objectives) :-
    forall(( take_viewer(Viewer),
             labeling_problem(Vars, Objectives, Problem),
             problem_data(Problem, Constraints, Labelled, Numbered)
           ),
           call(user:Viewer, Constraints, Labelled, Numbered, _)).
