:- module(hybrid_course_driving,
          [ course_driver/2,            % +Starts, -Driver
            started_by/1,               % ?Starts
            drive/3                     % +Driver, :Listener, -Ending
          ]).
:- use_module(library(apply), [exclude/3, maplist/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(inspection).
:- use_module(library).
:- use_module(parts).

/** <module> Running a course file's main, with no files and no solver

Only main knows which input to load, the first bound and the predicate that gives
the cost. So it runs as written, with its output discarded, and a _listener_ answers
for whatever it would reach outside. These are the events:

  - write(Goal): main calls writeClauses, with or without a bound
  - solve(-Code): it calls the solver, which exits with 10 or 20
  - model(-Model): it reads the model
  - cost(Cost): costOfThisSolution/2 has given this
  - display(Model): it calls displaySol/1
*/

:- meta_predicate drive(+, 1, -).
:- dynamic made/1, started_by/1.
:- public descend/1, on_writing/3, command/3, on_cost/3.

%!  course_driver(+Starts:list, -Driver:list) is det.
%!  started_by(?Starts:list) is semidet.
%
%   Driver is the goals to run, given the Starts that the file runs by itself.
%
%   @throws unconventional(Reason)

course_driver(Starts, Driver) :-
    assertz(started_by(Starts)),
    reachable(Starts, [], Started),
    (   memberchk(writeClauses/_, Started)
    ->  Own = Starts
    ;   append(Starts, [main], Own)
    ),
    findall(Predicate, library_predicate(Predicate), Library),
    reachable(Own, [writeClauses/0, writeClauses/1, displaySol/1|Library], Reached),
    (   \+ defined(displaySol/1)
    ->  (   member(Caller, Reached),
            mentions([Caller], displaySol(_))
        ->  mistake(Caller, 'it needs displaySol/1, which is not defined', [])
        ;   unconventional('it has no displaySol/1', [])
        )
    ;   \+ memberchk(writeClauses/_, Reached),
        \+ defined(main/_)
    ->  usual_driver(Starts, Driver)
    ;   \+ ( mentions(Reached, Command), solver_command(Command) )
    ->  unconventional('its main calls no SAT solver', [])
    ;   mentions(Reached, Goal),
        member(Goal, [symbolicModel(_), readModel(_)])
    ->  Driver = Own
    ;   library_pasted
    ->  unconventional('its main reads no model', [])
    ;   usual_driver(Starts, Driver)
    ).

usual_driver(Starts, Driver) :-
    (   defined(writeClauses/0)
    ->  First = writeClauses
    ;   defined(costOfThisSolution/2)
    ->  First = writeClauses(infinite)
    ;   unconventional('it has writeClauses/1, but no costOfThisSolution/2', [])
    ),
    exclude(starts_main, Starts, Others),
    current_prolog_flag(argv, Inputs),
    append(Others, [maplist(consult, Inputs), hybrid_course_driving:descend(First)], Driver).

starts_main(Goal) :-
    sub_term(Part, Goal),
    Part == main.

descend(Goal) :-
    user:Goal,
    shell(picosat, Code),
    (   Code == 10,
        Goal = writeClauses(_)
    ->  user:symbolicModel(Model),
        user:costOfThisSolution(Model, Cost),
        Bound is Cost - 1,
        descend(writeClauses(Bound))
    ;   true
    ).

%!  drive(+Driver:list, :Listener, -Ending) is det.
%
%   Ending is `finished` or `failed`.
%
%   @throws unconventional(Reason)

drive(Driver, Listener, Ending) :-
    forall(member(Fact, [numVars(0), numClauses(0), writeHeader, symbolicModel([])]),
           ( indicator(Fact, Predicate), defined(Predicate) -> true ; assertz(user:Fact) )),
    % The oldest files read a model as numbers, and look each one up.
    ( defined(readModel/1) -> asserta(user:num2var(Variable, Variable)) ; true ),
    current_output(Output),
    setup_call_cleanup(
        ( open_null_stream(Null), set_output(Null), listen(Listener) ),
        (   catch(maplist(in_user, Driver), course_halted, true)
        ->  Ending = finished
        ;   Ending = failed
        ),
        ( withdraw_interposed(driving), set_output(Output), close(Null) )).

in_user(Goal) :-
    user:Goal.

listen(Listener) :-
    forall(stand_in(Listener, Head, Own, Body), interpose(driving, Head, Own, Body)).

stand_in(Listener, user:writeClauses, Own, on_writing(Listener, writeClauses, Own)).
stand_in(Listener, user:writeClauses(Bound), Own, on_writing(Listener, writeClauses(Bound), Own)).
stand_in(Listener, user:symbolicModel(Model), _, call(Listener, model(Model))).
stand_in(Listener, user:readModel(Model), _, call(Listener, model(Model))).
stand_in(Listener, user:displaySol(Model), _, call(Listener, display(Model))).
stand_in(Listener, user:costOfThisSolution(_, Cost), Own, on_cost(Listener, Own, Cost)).
stand_in(Listener, system:shell(Command, Code), _, command(Listener, Command, Code)).
stand_in(_, user:writeHeader, _, true).
stand_in(_, system:halt(_), _, throw(course_halted)).
stand_in(_, system:tell(File), _, assertz(made(File))).
stand_in(_, system:told, _, true).
stand_in(_, system:see(File), Own, ( made(File) -> true ; Own )).

on_writing(Listener, Goal, Own) :-
    (   nb_current(hybrid_course_writing, true)
    ->  call(Own)
    ;   current_output(Null),
        \+ \+ ( b_setval(hybrid_course_writing, true),
                setup_call_cleanup(set_output(user_error), call(Listener, write(Goal)),
                                   set_output(Null))
              )
    ).

on_cost(Listener, Own, Cost) :-
    (   call(Own)
    ->  call(Listener, cost(Cost))
    ;   mistake(costOfThisSolution/2, 'it fails on a solution', [])
    ).

command(Listener, Command, Code) :-
    words(Command, Words),
    (   solver_command(Command),
        \+ ( member(Option, ['--all', '-a']), memberchk(Option, Words) )
    ->  forall(member(File, Words), assertz(made(File))),
        call(Listener, solve(Exit)),
        Code = Exit
    ;   housekeeping(Words)
    ->  forall(member(File, Words), assertz(made(File))),
        Code = 0
    ;   unconventional('its main runs ~w', [Command])
    ).

solver_command(Command) :-
    ( atom(Command) ; string(Command) ),
    words(Command, [Path|_]),
    file_base_name(Path, Program),
    member(Solver, [picosat, kissat, minisat, cadical, lingeling]),
    sub_atom(Program, 0, _, _, Solver),
    !.

housekeeping([cat|Words]) :-
    ( append(Inputs, [>, _], Words) -> true ; Inputs = Words ),
    maplist(made, Inputs).
housekeeping([Program|_]) :-
    memberchk(Program, [cp, mv, rm, sleep, clear]).

words(Command, Words) :-
    atomic_list_concat(Parts, >, Command),
    atomic_list_concat(Parts, ' > ', Spaced),
    atomic_list_concat(Pieces, ' ', Spaced),
    exclude(==(''), Pieces, Words).
