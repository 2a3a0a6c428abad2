:- module(hybrid_relations,
          [ begin/4,                    % +Action, +Name, +Arity, -Reply
            change/4,                   % +Action, +Name, +Columns, -Done
            end/1                       % -Done
          ]).
:- use_module(library(apply), [foldl/5, maplist/3]).
:- use_module(changes).
:- use_module(marshal).
:- use_module(provided).
:- use_module(tables).
:- set_prolog_flag(generate_debug_info, false).
:- set_prolog_flag(optimise, true).

/** <module> Relations that Python gives as tables

A relation is a dynamic predicate, known by its name alone. It takes the place
of the facts that a program has for it, whichever of the two is loaded first.
It is multifile, or unloading such a program would empty it.

Action is `replace`, `add` or `remove`. Arity is 0 for an empty list of rows.
*/

:- dynamic relation/3,                  % Name, Arity, Module
           left_out/2.                  % File, Name

%!  begin(+Action, +Name, +Arity, -Reply:list) is det.
%!  end(-Done) is det.
%
%   They go around the calls of change/4. Reply is [Refusal, Empty]. Unless
%   Refusal is '', nothing is changed. Empty is @(true) if there were no facts.

begin(Action, Name, Given, [Refusal, @(Empty)]) :-
    before_goal,
    arity(Given, Name, Arity),
    withdraw_provided,
    (   \+ relation(Name, Arity, _),
        Arity > 0,
        functor(Head, Name, Arity),
        taken(Head, Cause)
    ->  format(string(Refusal), "~q ~w; give the table another name", [Name/Arity, Cause]),
        Empty = false
    ;   Action == remove,
        \+ relation(Name, _, _),
        \+ current_predicate(user:Name/_)
    ->  format(string(Refusal), "there is no relation ~q", [Name]),
        Empty = true
    ;   Refusal = '',
        drop_all_tables,
        declare(Name, Arity),
        ( head(Name, Any), clause(Any, _) -> Empty = false ; Empty = true ),
        ( Action == replace, head(Name, Old) -> retractall(Old) ; true )
    ).

end(true) :-
    accept_changes.

arity(0, Name, Arity) :-
    (   relation(Name, Arity, _)
    ;   findall(Known, ( current_predicate(user:Name/Known), Known > 0 ), [Arity])
    ),
    !.
arity(Arity, _, Arity).

taken(Head, 'is built into Prolog') :-
    (   local(system:Head)
    ;   memberchk(Head, [(_ :- _), (_ => _), ?=>(_, _), _:_])   % assertz/1 takes these apart
    ).
taken(Head, Cause) :-
    home(Head, Module),
    local(Module:Head),
    (   predicate_property(Module:Head, number_of_rules(Rules)),
        Rules > 0
    ->  Cause = 'is defined by rules'
    ;   predicate_property(Module:Head, thread_local)
    ->  Cause = 'is thread-local'
    ;   ( Head = friends(_, _) ; Head = attribute(_, _, _) ),
        \+ \+ Module:Head
    ->  Cause = 'holds the graph or its people'
    ).

% A module of the user's may export the predicate.
home(Head, Module) :-
    (   imported(user:Head, Module),
        users_module(Module)
    ->  true
    ;   Module = user
    ).

declare(Name, Arity) :-
    relation(Name, Arity, _),
    !.
declare(Name, Arity) :-
    forall(head(Name, Old), retractall(Old)),
    forall(( retract(relation(Name, Before, Home)), Before > 0 ), abolish(Home:Name/Before)),
    functor(Head, Name, Arity),
    home(Head, Module),
    (   Arity == 0
    ->  true
    ;   ( imported(Module:Head, _) -> abolish(Module:Name/Arity) ; true ),
        dynamic(Module:Name/Arity),
        multifile(Module:Name/Arity)
    ),
    assertz(relation(Name, Arity, Module)).

% Not predicate_property/2, which would autoload a library's predicate of that name.
imported(Head, Module) :-
    '$c_current_predicate'(_, Head),
    '$get_predicate_attribute'(Head, imported, Module).

local(Head) :-
    '$c_current_predicate'(_, Head),
    '$get_predicate_attribute'(Head, defined, 1),
    \+ imported(Head, _).

head(Name, Module:Head) :-
    relation(Name, Arity, Module),
    Arity > 0,
    functor(Head, Name, Arity).

%!  change(+Action, +Name, +Columns:list, -Done) is det.
%
%   Add or remove rows. A column is Cells-How. How is @(true) for plain cells,
%   @(false) for marshalled ones, `date` for tuples of a date's arguments, and
%   `day` for dates as numbers, such as 20240131.

change(Action, Name, Columns, true) :-
    head(Name, Module:Head),
    Head =.. [_|Values],
    Columns = [First-_|_],
    length(First, Count),
    foldl(cell_goal(Row), Columns, Values, between(1, Count, Row), Rows),
    ( Action == remove -> Step = retractall(Module:Head) ; Step = assertz(Module:Head) ),
    \+ call(( Rows, Step, fail )).

cell_goal(Row, Items-How, Value, Goal, ( Goal, arg(Row, Cells, Value) )) :-
    values(How, Items, Values),
    compound_name_arguments(Cells, cells, Values).

values(@(Plain), Items, Values) :-
    ( Plain == true -> Values = Items ; unmarshal(Items, Values) ).
values(date, Items, Values) :-
    maplist(date, Items, Values).
values(day, Items, Values) :-
    days(Items, Values).

days([], []).
days([Number|Numbers], [Date|Dates]) :-
    (   integer(Number)
    ->  Y is Number // 10000,
        M is Number // 100 mod 100,
        D is Number mod 100,
        Date = date(Y, M, D)
    ;   Date = Number
    ),
    days(Numbers, Dates).

date(@(none), @(none)).
date(-(Y, M, D), date(Y, M, D)).
date(-(Y, M, D, H, Mn, S, Offset, Zone, DST), date(Y, M, D, H, Mn, S, Offset, Zone, DST)).

:- multifile user:exception/3, system:term_expansion/2, prolog:message//1.

% Until it has had a row, a relation is empty at any arity.
user:exception(undefined_predicate, Missing, retry) :-
    strip_module(Missing, _, Name/Arity),
    relation(Name, 0, _),
    dynamic(user:Name/Arity).

prolog:message(hybrid_left_out(Predicate)) -->
    [ 'The facts of ~q are left out, since a table gives that relation'-[Predicate] ].

system:term_expansion(Clause, []) :-
    ( Clause = (Head :- _) -> Kind = rule ; Head = Clause, Kind = fact ),
    compound(Head),
    compound_name_arity(Head, Name, Arity),
    relation(Name, Arity, Module),
    source_location(File, _),
    prolog_load_context(module, Module),
    (   Kind == rule
    ->  throw(error(permission_error(add_rules_to, relation, Name/Arity),
                    context(_, 'a table gives it')))
    ;   left_out(File, Name)
    ->  true
    ;   assertz(left_out(File, Name)),
        print_message(warning, hybrid_left_out(Name/Arity))
    ).
