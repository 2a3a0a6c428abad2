:- module(hybrid_thread_state,
          [ note_thread_state/0,
            restore_thread_state/0
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(library(prolog_wrap), [wrap_predicate/4]).
:- use_module(changes, [users_module/1]).
:- use_module(tables, [flag_set/1]).
:- set_prolog_flag(generate_debug_info, false).

/** <module> Leaving this thread as a goal found it

A goal in an engine has its own global variables, thread-local facts, flags and
current streams. Making an engine takes several times as long as a short goal
does, so for a goal that runs in this thread they are put back.
*/

:- dynamic surveyed/1, lasting_global/1, local_predicate/1.
:- thread_local flag_before/2.

:- wrap_predicate(system:set_prolog_flag(Flag, _), hybrid_thread_state, Set,
                  ( hybrid_thread_state:note_flag(Flag), Set )).

:- public note_flag/1.
:- '$hide'(note_flag/1).

note_flag(Key) :-
    strip_module(Key, _, Flag),
    ( atom(Flag) -> flag_set(Flag) ; true ),
    (   atom(Flag),
        \+ module_flag(Flag),
        \+ flag_before(Flag, _),
        current_prolog_flag(Flag, Value)
    ->  assertz(flag_before(Flag, Value))
    ;   true
    ).

% These belong to a module, and so outlast an engine too.
module_flag(Flag) :-
    memberchk(Flag, [back_quotes, character_escapes, double_quotes, rational_syntax, unknown,
                     var_prefix]).

%!  note_thread_state is det.
%
%   What the user's files have set up so far is to stay.

note_thread_state :-
    get_flag(hybrid_loads, Loads),
    (   surveyed(Loads)
    ->  true
    ;   retractall(surveyed(_)),
        retractall(flag_before(_, _)),
        retractall(lasting_global(_)),
        retractall(local_predicate(_)),
        forall(nb_current(Name, _), assertz(lasting_global(Name))),
        forall(users_thread_local(Head), assertz(local_predicate(Head))),
        assertz(surveyed(Loads))
    ).

users_thread_local(Module:Head) :-
    users_module(Module),
    current_predicate(_, Module:Head),
    predicate_property(Module:Head, thread_local),
    \+ predicate_property(Module:Head, imported_from(_)),
    \+ predicate_property(Module:Head, multifile).      % Prolog's own hooks

%!  restore_thread_state is det.

restore_thread_state :-
    ( current_prolog_flag(debug, true) -> notrace, nodebug ; true ),
    set_output(user_output),
    set_input(user_input),
    \+ ( local_predicate(Head), \+ retractall(Head) ),
    ( new_global(_) -> delete_globals ; true ),
    ( flag_before(_, _) -> restore_flags ; true ).

new_global(Name) :-
    nb_current(Name, _),
    \+ sub_atom(Name, 0, _, _, $),      % A library's, which backtracking has reset
    \+ lasting_global(Name).

% Prolog would not ask the hook for the first value of a variable that was deleted.
delete_globals :-
    findall(Name, new_global(Name), Names),
    forall(member(Name, Names),
           ( nb_delete(Name), ignore(user:exception(undefined_global_variable, Name, _)) )).

restore_flags :-
    forall(( flag_before(Flag, Value), \+ current_prolog_flag(Flag, Value) ),
           set_prolog_flag(Flag, Value)),
    retractall(flag_before(_, _)).
