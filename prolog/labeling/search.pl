:- module(hybrid_search,
          [ with_search/5,              % +Backend, +Problem, +Aim, -Search, :Goal
            with_prolog/2,              % +Search, :Goal
            search_step/2,              % +Search, -State
            search_state/2,             % +Search, ?State
            search_engine/2,            % +Search, -Engine
            candidate/2,                % +Search, -Candidate
            accepted/3,                 % +Problem, +Search, +Candidate
            skip_candidate/1,           % +Search
            skip_past/2                 % +Search, +Values
          ]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [append/3, same_length/2]).
:- use_module('../bridge/time_limits').
:- use_module(effort).
:- use_module(judging).
:- use_module(problem).

/** <module> The solvers of one labeling

They are a `Search` of hybrid/labeling/search.py. It proposes _candidates_:
values for the variables, and then for the objective if there is one. None of
them is an answer until Prolog's own constraints have accepted it.
*/

:- meta_predicate with_search(+, +, +, -, 0), with_prolog(+, 0).

%!  with_search(+Backend, +Problem, +Aim, -Search, :Goal) is nondet.
%
%   Call Goal with solvers for Problem, which are freed however Goal ends. Aim
%   is the order of the candidates, `any`, `up` or `down`, or else an optimum
%   of anytime.pl that each is to improve on.

with_search(Backend, Problem, Aim, Search, Goal) :-
    problem_data(Problem, Constraints, Labelled, Objectives),
    setup_call_cleanup(
        janus:py_call('hybrid.labeling.search':'Search'(Constraints, Labelled, Objectives,
                                                        Backend, Aim),
                      Search),
        Goal,
        janus:py_call(Search:close())).

%!  with_prolog(+Search, :Goal) is semidet.
%
%   Goal steps Search while Prolog searches too, and needs a core.

with_prolog(Search, Goal) :-
    setup_call_cleanup(janus:py_call(Search:race()), Goal, janus:py_call(Search:end_race())).

%!  search_step(+Search, -State) is det.
%
%   Let the solvers work briefly. State is `searching`, `crowded` if Prolog
%   should let them have its core, `exhausted`, too_large-Reason, or a
%   candidate, which stays until it is judged or skipped.

search_step(Search, State) :-
    janus:py_call(Search:step(), State).

%!  search_state(+Search, ?State) is semidet.
%
%   Step until the search has something to say. Signals, and so time limits,
%   are handled between the steps.

search_state(Search, State) :-
    repeat,
    search_step(Search, State0),
    State0 \== searching,
    !,
    State = State0.

%!  search_engine(+Search, -Engine) is det.
%
%   Engine, `sat` or `cp-sat`, gave the latest state.

search_engine(Search, Engine) :-
    janus:py_call(Search:engine, Engine).

%!  candidate(+Search, -Candidate:list) is nondet.
%
%   Each must be judged or skipped before the next is asked for.

candidate(Search, Candidate) :-
    repeat,
    search_state(Search, Candidate),
    (   Candidate == exhausted
    ->  !,
        fail
    ;   Candidate = too_large-Reason
    ->  throw(error(resource_error(Reason), _))
    ;   true
    ).

%!  accepted(+Problem, +Search, +Candidate:list) is nondet.
%
%   Bind the variables to Candidate, which will not be proposed again. If that
%   fails, the values that are to blame go back to the solvers as nogoods.

accepted(Problem, Search, Candidate) :-
    problem_variables(Problem, Vars, Costs),
    same_length(Vars, Values),
    append(Values, CostValues, Candidate),
    pending_limits(Limits),
    (   bind_values(Problem, Values),
        must_be(ground, Costs),
        Costs = CostValues
    *-> skip_candidate(Search)
    ;   count(refusals),
        janus:py_call(Search:suspects(), Suspects),
        culprits(Problem, Values, Suspects, Scopes),
        rethrow_lost(Limits),
        janus:py_call(Search:refuse(Scopes)),
        fail
    ).

%!  skip_candidate(+Search) is det.

skip_candidate(Search) :-
    janus:py_call(Search:accept()).

%!  skip_past(+Search, +Values:list) is det.
%
%   An ordered search is to propose only what comes after Values.

skip_past(Search, Values) :-
    janus:py_call(Search:skip_past(Values)).
