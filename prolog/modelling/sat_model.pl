:- module(hybrid_sat_model,
          [ sat_model/2,                % :Encoding, -True
            sat_model/3,                % :Encoding, -True, +Options
            sat_conflict/2              % :Encoding, -Names
          ]).
:- use_module(library(apply), [include/3, maplist/2, maplist/3]).
:- use_module(library(error), [domain_error/2, must_be/2]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module('../labeling/anytime').
:- use_module('../labeling/viewer').
:- use_module(pieces).
:- use_module(python).
:- use_module(reporting).

/** <module> Solving a SAT encoding that is written as a relation

Each solution of call(Encoding, Name, Constraint) is one named constraint.

    pair(some, [a, b]).
    pair(not_both, -and([a, b])).

    ?- sat_model(pair, True).
    True = [a] ;
    True = [b].

A constraint is an atom (any other ground term), -F, a list (a clause),
and(Fs), or(Fs), implies(F, G), iff(F, G), or at_most(K, Fs), at_least(K, Fs)
or exactly(K, Fs), whose items may be Weight*F. At the top, soft(Weight, F)
costs its weight when F is false.
*/

:- meta_predicate sat_model(2, -), sat_model(2, -, +), sat_conflict(2, -).

%!  sat_model(:Encoding, -True:list) is nondet.
%!  sat_model(:Encoding, -True:list, +Options:list) is nondet.
%
%   True is the ordered set of the true atoms of a model. Each comes once, and
%   the cheapest first. Options are:
%
%     - show(Patterns): only the atoms that match one of these
%     - encoding(Name): for the cardinalities that it can express
%     - solver(Name)
%     - cost(-Cost): the weight of the soft constraints that are false

sat_model(Encoding, True) :-
    sat_model(Encoding, True, []).

sat_model(Encoding, True, Options) :-
    must_be(list, Options),
    maplist(known_option, Options),
    option(cost(Cost), Options, _),
    new_table(Table),
    collect(Encoding, Table, Collected),
    call_cleanup(model(Table, Collected, Options, Atoms-Price),
                 ( refuted(_, Collected) -> true ; release(Table, Collected) )),
    True-Cost = Atoms-Price.

model(Table, Collected, Options, True-Cost) :-
    option(show(Patterns), Options, [_]),
    (   option(encoding(Name), Options)
    ->  hyphenated(Name, Cardinalities)
    ;   Cardinalities = @(none)
    ),
    option(solver(Solver), Options, @(none)),
    forall(take_viewer(Viewer), show_formula(Viewer, Table, Collected, Cardinalities)),
    table_atoms(Table, Pairs),
    include(shown(Patterns), Pairs, Shown),
    pairs_keys_values(Shown, Atoms, Numbers),
    Row =.. [atoms|Atoms],
    Collected = collected(Data, _),
    python(Data:soft:'__len__'(), Soft),
    ( Soft > 0 -> new_optimum(min, none, true, Optimum) ; Optimum = @(none) ),
    count_search,
    (   with_task('hybrid.modelling.tasks':'Models'(Data, Numbers, Cardinalities, Solver, Optimum),
                  Task, result(Task, Optimum, Places-Cost))
    *-> maplist(at(Row), Places, True)
    ;   note_refuted(Table, Collected),
        fail
    ).

result(Task, @(none), Result) :-
    !,
    each_result(Task, Result).
result(Task, Optimum, Places-Cost) :-
    once(stoppable(next_result(Task, First), Stop)),
    (   Stop == none
    ->  ( Places-Cost = First ; each_result(Task, Places-Cost) )
    ;   wind_up(Stop, python(Optimum:best, [Places, Cost]-_))
    ;   throw(time_limit_exceeded)          % To fail would deny that there are more
    ),
    rest_on(Optimum, Cost).

known_option(Option) :-
    must_be(nonvar, Option),
    (   Option = show(Patterns)
    ->  must_be(list, Patterns)
    ;   Option = encoding(Name)
    ->  hyphenated(Name, _)
    ;   Option = solver(Name)
    ->  must_be(atom, Name)
    ;   Option = cost(_)
    ->  true
    ;   domain_error(sat_model_option, Option)
    ).

% Without quotes, sorting-network is a compound.
hyphenated(Name, Atom) :-
    (   nonvar(Name),
        Name = First-Last
    ->  maplist(hyphenated, [First, Last], Words),
        atomic_list_concat(Words, -, Atom)
    ;   must_be(atom, Name),
        Atom = Name
    ).

shown(Patterns, Atom-_) :-
    \+ \+ memberchk(Atom, Patterns).

at(Row, Place, Item) :-
    arg(Place, Row, Item).

each_result(Task, Result) :-
    repeat,
    (   next_result(Task, Next)
    ->  Result = Next
    ;   !,
        fail
    ).

%!  sat_conflict(:Encoding, -Names:list) is semidet.
%
%   The hard constraints with these Names, an ordered set, cannot hold together,
%   and without any one name the rest can. Fails if Encoding has a model.

sat_conflict(Encoding, Names) :-
    new_table(Table),
    collect(Encoding, Table, Collected),
    count_search,
    call_cleanup(minimal_conflict(Table, Collected, Found), release(Table, Collected)),
    Names = Found.
