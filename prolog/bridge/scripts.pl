:- module(hybrid_scripts,
          [ host_script/1,              % +Argv
            defer_initialization/1,     % +File
            run_deferred/0,
            load_unstarted/2,           % +Programs, -Starts
            course_solved/0,
            run_script/1,               % +Programs
            run_at_halt/0
          ]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [append/3, last/2, member/2]).
:- use_module(library(prolog_wrap), [wrap_predicate/4]).
:- use_module(programs).
:- use_module(time_limits).
:- autoload('../course/course', [course_file/0]).
:- autoload('../course/solving', [solve_course/3]).
:- set_prolog_flag(generate_debug_info, false).

/** <module> Running a program as the swipl command would

halt/1 throws nothing, since the program could catch that. It tells the parent
process, which ends this one. While a program is loaded for a goal, it cuts back
to the start of the directive that calls it instead.
*/

:- meta_predicate halt_locally(0).
:- dynamic deferred/1, course_solved/0, holding_main/0, held_main/1, main_called/0, init_fault/1,
           script_running/0, course_source/1.
:- public hosted_halt/1, directive/2, halt_locally/1, silenced/1.

%!  host_script(+Argv:list(atom)) is det.
%
%   From now on halt/1 ends the run, and reading prints no prompt.

host_script(Argv) :-
    set_prolog_flag(argv, Argv),
    prompt(_, ''),
    retractall(system:'$at_halt'(_, _)),        % Janus's own would shut Python down
    wrap_predicate(system:halt(Status), hosted, _, hybrid_scripts:hosted_halt(Status)),
    wrap_predicate(system:'$execute_directive_3'(Goal), hosted, Directive,
                   hybrid_scripts:directive(Goal, Directive)),
    wrap_predicate(system:'$run_init_goal'(_, _), hosted, Initialization,
                   hybrid_scripts:halt_locally(Initialization)),
    wrap_predicate(system:'$run_initialization'(File, _), hosted, All,
                   ( hybrid_scripts:deferred(File) -> true ; All )).

directive(Goal, _) :-
    holding_main,
    calls_main(Goal),
    !,
    assertz(held_main(Goal)).
directive(Goal, Directive) :-
    (   script_running,
        calls_main(Goal)
    ->  assertz(main_called)
    ;   true
    ),
    halt_locally(Directive).

calls_main(Goal) :-
    (   Goal == main
    ->  true
    ;   compound(Goal),
        compound_name_arguments(Goal, Name, Parts),
        memberchk(Name, [',', ;, ->, catch, forall, ignore, once, time]),
        member(Part, Parts),
        calls_main(Part)
    ).

halt_locally(Goal) :-
    (   loading
    ->  ( nb_current(hybrid_directive, Outer) -> true ; Outer = [] ),
        (   prolog_current_choice(Start),
            b_setval(hybrid_directive, Start),
            catch(Goal, hybrid_halt, true),
            b_setval(hybrid_directive, Outer)
        ->  true
        ;   true
        )
    ;   Goal
    ).

hosted_halt(Status) :-
    exit_status(Status, Code),
    (   nb_current(hybrid_directive, Start),
        integer(Start)
    ->  % No cut reaches past a call from C, such as with_output_to/2.
        catch(prolog_cut_to(Start), error(_, _), throw(hybrid_halt)),
        fail
    ;   run_at_halt,
        janus:py_call('hybrid.query.scripts':halt(Code), _)
    ).

exit_status(Status, Code) :-
    ( Status == abort -> Code = 134 ; must_be(integer, Status), Code is Status /\ 255 ).

% Loading prints an exception and carries on. This hook must come before the one that notes errors.
:- asserta((user:message_hook(Message, _, _) :- hybrid_scripts:silenced(Message))).

silenced(Message) :-
    (   subsumes_term(initialization_error(_, _, _), Message)
    ->  assertz(init_fault(halt(2))),
        arg(2, Message, Ball)
    ;   subsumes_term(initialization_failure(_, _), Message)
    ->  assertz(init_fault(fail)),
        fail
    ;   Ball = Message
    ),
    (   Ball == hybrid_halt
    ->  true
    ;   script_running,
        out_of_time
    ).

out_of_time :-
    seconds_left(Seconds),
    Seconds =:= 0.

check_time :-
    ( out_of_time -> throw(time_limit_exceeded) ; true ).

%!  run_at_halt is semidet.
%
%   Run the goals given to at_halt/1, and flush the files left open. Fails if
%   one of those goals calls cancel_halt/1.

run_at_halt :-
    \+ ( retract(system:'$at_halt'(Goal, Place)),
         \+ system:'$call_at_halt'(Goal, Place),
         asserta(system:'$at_halt'(Goal, Place))
       ),
    forall(stream_property(Stream, output), catch(flush_output(Stream), error(_, _), true)).

%!  defer_initialization(+File) is det.
%!  run_deferred is det.
%
%   File's initialization/1 goals wait for run_deferred/0, so that they can use
%   the files that are loaded after it.

defer_initialization(File) :-
    assertz(deferred(File)).

run_deferred :-
    forall(retract(deferred(File)), system:'$run_initialization'(File, [])).

%!  load_unstarted(+Programs:list, -Starts:list) is det.
%
%   Load each File-Text, but leave undone what would start the first. Starts are
%   those goals: its directives that call main, and its initializations.

load_unstarted(Programs, Starts) :-
    Programs = [Script-Source|_],
    defer_initialization(Script),
    ( sub_atom(Source, _, _, _, displaySol) -> assertz(course_source(Script)) ; true ),
    setup_call_cleanup(assertz(holding_main),
                       forall(member(File-Text, Programs), load_text(File, Text)),
                       retractall(holding_main)),
    findall(Goal,
            (   held_main(Goal)
            ;   member(Key, [Script, when(program), when(main)]),
                system:'$init_goal'(Key, Goal, _)
            ),
            Starts).

:- multifile system:term_expansion/2.

% A course file is looked for in module `user`, so of its own module only the operators stay.
system:term_expansion((:- module(_, Exports)), Operators) :-
    prolog_load_context(source, File),
    course_source(File),
    findall((:- op(Priority, Type, Name)), member(op(Priority, Type, Name), Exports), Operators).

%!  run_script(+Programs:list) is semidet.
%
%   Load each File-Text, and run the first by its initialization, or else by
%   main. Fails if the main goal does, and otherwise halts.
%   A course file is solved instead, and then course_solved/0 is true.

run_script(Programs) :-
    Programs = [Script-Source|Others],
    assertz(script_running),
    (   sub_atom(Source, _, _, _, writeClauses)
    ->  load_unstarted(Programs, Starts),
        ( course_file -> course_outcome(Others, Starts, Outcome) ; Outcome = unconventional )
    ;   ( Others == [] -> true ; defer_initialization(Script) ),
        forall(member(File-Text, Programs), load_text(File, Text)),
        Outcome = unconventional
    ),
    (   Outcome == unconventional
    ->  catch(start(Script), time_limit_exceeded, limit_exceeded)
    ;   assertz(course_solved),
        Outcome == found
    ).

% The program's own limit is an error like any other.
limit_exceeded :-
    check_time,
    throw(error(format("the program's own time limit was exceeded", []), _)).

% Newer course files take their input as an argument.
course_outcome(Others, Starts, Outcome) :-
    check_time,
    current_prolog_flag(argv, Argv),
    findall(File, member(File-_, Others), Files),
    append(Argv, Files, Arguments),
    solve_course(Starts, Arguments, Outcome).

start(Script) :-
    forall(retract(held_main(Goal)), ignore(system:'$execute_directive_3'(Goal))),
    run_deferred,
    check_time,
    forall(system:'$init_goal'(when(program), Goal, _), user:Goal),
    main_goal(Script, Main),
    once(user:Main),
    halt.

main_goal(Script, Main) :-
    ( source_file_property(Script, module(Module)) -> true ; Module = user ),
    (   findall(Goal, system:'$init_goal'(when(main), Goal, _), Goals),
        last(Goals, Last)
    ->  Main = Last
    ;   ( main_called ; member(Key, [Script, when(program)]), system:'$init_goal'(Key, _, _) )
    ->  initialization_outcome(Main)
    ;   member(Owner, [Module, user]),
        member(Arity, [0, 1]),
        current_predicate(Owner:main/Arity)
    ->  Main = Owner:main
    ;   character_count(user_output, Count),
        Count > 0                       % Its directives were all there is to it
    ->  Main = true
    ;   throw(error(format("the program has no initialization and no main: give a goal", []), _))
    ).

% What went wrong has been printed. It ends the run as it would have in a main goal.
initialization_outcome(Goal) :-
    ( init_fault(halt(Status)) -> Goal = halt(Status) ; init_fault(Goal) -> true ; Goal = true ).
