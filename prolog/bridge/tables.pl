:- module(hybrid_tables,
          [ keep_tables/0,
            tables_kept/0,
            table_lasts/1,              % @Goal
            drop_kept_tables/0,
            drop_tables/0,
            drop_all_tables/0,
            classify_again/0,
            flag_set/1                  % +Flag
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(library(prolog_wrap), [wrap_predicate/4]).
:- autoload(purity, [pure/2]).
:- set_prolog_flag(generate_debug_info, false).

/** <module> Keeping tables from one goal to the next

A goal must get the answers that it would get with no table left from before.
So only the tables of pure predicates last, and only until the database
changes. changes.pl sees to that between goals, and listeners do within one.
*/

:- dynamic classified/0, lasting/1, impure/1, listening/1.
:- thread_local tables_kept/0, keeping_none/0.

%!  keep_tables is det.
%
%   After a goal, drop the tables that may not last.

keep_tables :-
    (   \+ ( '$tbl_local_variant_table'(Trie), trie_gen(Trie, _, _) )
    ->  true
    ;   ( keeping_none ; short_of_table_space )
    ->  drop_tables
    ;   classify_tabled,
        forall(impure(Head), abolish_table_subgoals(Head)),
        ( tables_kept -> true ; assertz(tables_kept) )
    ).

% The next goal may need the room.
short_of_table_space :-
    statistics(table_space_used, Used),
    current_prolog_flag(table_space, Most),
    Used > Most // 4.

%!  tables_kept is semidet.
%
%   There may be tables from an earlier goal.

%!  table_lasts(@Goal) is semidet.
%
%   Goal is one call of a predicate whose tables are kept.

table_lasts(Goal) :-
    callable(Goal),
    '$get_predicate_attribute'(user:Goal, tabled, 1),
    classify_tabled,
    predicate_property(user:Goal, implementation_module(Module)),
    \+ \+ lasting(Module:Goal).

classify_tabled :-
    classified,
    !.
classify_tabled :-
    forall(tabled(Head),
           (   pure(Head, Dynamic)
           ->  assertz(lasting(Head)),
               forall(member(Predicate, Dynamic), listen(Predicate))
           ;   assertz(impure(Head))
           )),
    assertz(classified).

tabled(Module:Head) :-
    current_module(Module),
    '$c_current_predicate'(_, Module:'$tabled'(_, _)),
    '$get_predicate_attribute'(Module:'$tabled'(_, _), defined, 1),
    Module:'$tabled'(Head, _),
    \+ predicate_property(Module:Head, tabled(shared)).

listen(Predicate) :-
    (   listening(Predicate)
    ->  true
    ;   assertz(listening(Predicate)),
        prolog_listen(Predicate, changing)
    ).

:- public changing/2.
:- '$hide'(changing/2).

changing(_, _) :-
    drop_kept_tables.

%!  drop_kept_tables is det.
%
%   Safe within a goal, since no table of a pure predicate can be in the making here.

drop_kept_tables :-
    (   retract(tables_kept)
    ->  forall(lasting(Head), abolish_table_subgoals(Head))
    ;   true
    ).

%!  flag_set(+Flag) is det.
%
%   The goal is setting a flag, which may change what a predicate computes.

flag_set(Flag) :-
    (   member(Start, [occurs_check, prefer_rationals, iso, float_, max_, clpfd_]),
        sub_atom(Flag, 0, _, _, Start)
    ->  keep_none
    ;   true
    ).

% What a transaction takes back leaves no trace in the database, but would in a table.
% A wrapper on snapshot/1 or transaction/1 itself would run their goal in the wrong module.
:- forall(member(Head, ['$snapshot'(_), '$transaction'(_, _), '$transaction'(_, _, _)]),
          wrap_predicate(system:Head, hybrid_tables, Run, ( hybrid_tables:keep_none, Run ))).

:- public keep_none/0.
:- '$hide'(keep_none/0).

% This goal is to use no earlier table, and to leave none.
keep_none :-
    (   keeping_none
    ->  true
    ;   drop_kept_tables,
        assertz(keeping_none)
    ).

%!  drop_tables is det.
%!  drop_all_tables is det.
%
%   The second also drops the shared tables, and those of queries that are open.

drop_tables :-
    abolish_private_tables,
    ( tables_kept -> retractall(tables_kept) ; true ),
    ( keeping_none -> retractall(keeping_none) ; true ),
    forget_dependencies.

drop_all_tables :-
    drop_tables,
    abolish_shared_tables,
    forall(current_engine(Engine),
           catch(thread_signal(Engine, abolish_private_tables), error(_, _), true)).

%!  classify_again is det.
%
%   A library may have brought tabled predicates of its own.

classify_again :-
    forget_dependencies,
    ( tables_kept -> keep_tables ; true ).

forget_dependencies :-
    (   classified
    ->  retractall(classified),
        retractall(lasting(_)),
        retractall(impure(_)),
        forall(retract(listening(Predicate)), prolog_unlisten(Predicate, changing))
    ;   true
    ).
