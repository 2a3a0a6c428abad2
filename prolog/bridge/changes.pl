:- module(hybrid_changes,
          [ before_goal/0,
            after_goal/0,
            accept_changes/0,
            users_module/1              % ?Module
          ]).
:- use_module(tables).
:- set_prolog_flag(generate_debug_info, false).

/** <module> Noticing that a goal has changed the database

Such a change outdates the tables, and a restart would lose it, which Python
must know beforehand. Prolog stamps each module with the generation of its
latest change, so looking costs a goal next to nothing.
*/

:- dynamic seen/2,                      % Module, the flag that has its generation
           module_count/1, loads/1, reported/0, hook/2, library_module/1.

% Loading a library adds clauses to these.
:- forall(( current_predicate(Name, user:Head),
            predicate_property(user:Head, multifile),
            \+ memberchk(Name, [friends, attribute]),
            functor(Head, _, Arity)
          ),
          assertz(hook(Name, Arity))),
   forall(( current_module(Module), Module \== user ), assertz(library_module(Module))).

%!  before_goal is det.
%!  after_goal is det.

before_goal :-
    get_flag(hybrid_loads, Loads),
    (   \+ loads(Loads)
    ->  retractall(loads(_)),
        assertz(loads(Loads)),
        drop_all_tables,
        accept_changes
    ;   tables_kept
    ->  after_goal                      % A thread of the user's may have run since
    ;   true
    ).

after_goal :-
    watch_new_modules,
    (   changed(_, _)
    ->  drop_tables,
        report_change,
        record_generations
    ;   true
    ).

%!  accept_changes is det.
%
%   What has changed so far is no goal's doing.

accept_changes :-
    watch_new_modules,
    record_generations.

record_generations :-
    \+ ( seen(Module, Flag),
         '$module_property'(Module, last_modified_generation(Now)),
         \+ set_flag(Flag, Now)
       ).

changed(Module, Before) :-
    seen(Module, Flag),
    get_flag(Flag, Before),
    '$module_property'(Module, last_modified_generation(Now)),
    Now \== Before.

watch_new_modules :-
    statistics(modules, Count),
    (   module_count(Count)
    ->  true
    ;   retractall(module_count(_)),
        assertz(module_count(Count)),
        classify_again,
        forall(( users_module(Module), \+ seen(Module, _) ),
               ( atom_concat(hybrid_generation_, Module, Flag), assertz(seen(Module, Flag)) ))
    ).

%!  users_module(?Module) is nondet.

users_module(Module) :-
    module_property(Module, class(user)),
    \+ sub_atom(Module, 0, _, _, hybrid_),
    \+ library_module(Module),
    Module \== clpfd.                   % Our own code names it before it is loaded

report_change :-
    (   \+ reported,
        changed(Module, Before),
        users_module(Module),           % It may have turned out to be a library's
        '$c_current_predicate'(_, Module:Head),
        '$get_predicate_attribute'(Module:Head, last_modified_generation, Generation),
        Generation > Before,
        \+ '$get_predicate_attribute'(Module:Head, imported, _),
        \+ '$get_predicate_attribute'(Module:Head, (thread_local), 1),
        functor(Head, Name, Arity),
        \+ sub_atom(Name, 0, _, _, $),
        \+ is_hook(Module:Head, Name, Arity)
    ->  assertz(reported),
        janus:py_call('hybrid.query.prolog_worker':note_change(), _)
    ;   true
    ).

is_hook(user:_, Name, Arity) :-
    hook(Name, Arity).
is_hook(Module:Head, _, _) :-
    \+ module_property(Module, file(_)),
    Module \== user,
    predicate_property(Module:Head, multifile).
