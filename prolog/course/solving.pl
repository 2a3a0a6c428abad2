:- module(hybrid_course_solving,
          [ solve_course/3              % +Starts, +Arguments, -Outcome
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(prolog_wrap), [wrap_predicate/4]).
:- use_module('../labeling/anytime').
:- use_module('../labeling/viewer').
:- use_module('../modelling/pieces').
:- use_module('../modelling/python').
:- use_module('../modelling/reporting').
:- use_module(driving).
:- use_module(inspection).
:- use_module(library).
:- use_module(parts).
:- use_module(writing).

/** <module> Solving a course file, and showing its solution

Its main is trusted only while it keeps to the convention: write the clauses,
call the solver and, to optimise, do both again for one less than the cost.
*/

:- dynamic state/2.
:- public checked_shell/3.

%!  solve_course(+Starts:list, +Arguments:list, -Outcome) is det.
%
%   Starts are the goals that the file starts by itself, and Arguments its
%   command line. Outcome is `found`, `none`, or `unconventional` if the file is
%   to run as it stands.

solve_course(Starts, Arguments, Outcome) :-
    findall(Head-Body, ( dynamic_head(Head), clause(user:Head, Body) ), Before),
    catch(solve(Starts, Arguments, Outcome), unconventional(Reason),
          ( restore_program(Starts, Before, Reason), Outcome = unconventional )).

solve(Starts, Arguments, Outcome) :-
    (   defined(symbolicOutput/1),
        defined(main/0),
        user:symbolicOutput(1)
    ->  unconventional('it has symbolicOutput(1)', [])
    ;   course_driver(Starts, Driver)
    ),
    set_prolog_flag(os_argv, [hybrid|Arguments]),
    take_over_library,
    new_table(Table),
    nb_setval(hybrid_course_table, Table),      % No clause, since it changes in place
    set(round, 0),
    new_optimum(min, none, true, Optimum),
    call_cleanup(once(stoppable(search(Driver, Optimum), Stop)), close_task),
    count_search,
    ( state(round, Round), Round > 1 -> remark_on_silent_parts ; true ),
    (   Stop == none,
        \+ state(model, _)
    ->  Outcome = none
    ;   wind_up(Stop, show(Optimum)),
        Outcome = found
    ).

search(Driver, Optimum) :-
    catch(drive(Driver, handle(Optimum), Ending), bound_ignored, Ending = stuck),
    (   Ending == stuck
    ->  set(unproven, true)
    ;   state(round, 0)
    ->  unconventional('its main does not come to the solver', [])
    ;   state(refuted, _)
    ->  python(Optimum:refute(sat), _)
    ;   Ending == failed
    ->  mistake(main/0, 'it fails after the solver has found a solution', [])
    ;   state(goal, writeClauses(0)),       % It looks for no negative cost
        state(round, Round),
        Round > 1
    ->  python(Optimum:take([0], sat), _),
        python(Optimum:refute(sat), _)
    ;   set(unproven, true)
    ).

handle(Optimum, write(Goal)) :-
    ( state(round, 0), \+ state(goal, _) -> true ; lowered(Goal, Optimum) ),
    set(goal, Goal),
    write_parts(Goal, Lasting, Temporary),
    set(parts, Lasting-Temporary).
handle(_, solve(Code)) :-
    (   retract(state(parts, Lasting-Temporary))
    ->  state(round, Last),
        Round is Last + 1,
        set(round, Round),
        solve_round(Round, Lasting, Temporary, Code)
    ;   unconventional('its main calls the solver without writeClauses', [])
    ).
handle(_, model(Model)) :-
    ( state(model, Latest) -> Model = Latest ; Model = [] ).
handle(Optimum, cost(Cost)) :-
    (   integer(Cost)
    ->  set(cost, Cost)
    ;   mistake(costOfThisSolution/2, 'the cost ~w is not an integer', [Cost])
    ),
    ( state(refuted, _) -> true ; take(Cost, Optimum) ).
handle(_, display(Model)) :-
    set(shown, Model).

% Main has lowered the bound, which tells the cost if costOfThisSolution/2 has not.
lowered(Goal, Optimum) :-
    (   Goal = writeClauses(Bound),
        integer(Bound),
        state(model, _),
        \+ state(parts, _),
        \+ state(refuted, _),
        Cost is Bound + 1,
        ( state(cost, Told) -> Told == Cost ; steps_by_one )
    ->  take(Cost, Optimum)
    ;   unconventional('its main does not lower the bound to one less than each cost', [])
    ).

steps_by_one :-
    defined(treatResult/2),
    clause(user:treatResult(10, _), Body),
    sub_term(Goal, Body),
    ( Goal =@= (_ is _ - 1) ; Goal =@= (_ is _ + -1) ),     % The compiler may have rewritten it
    !.

take(Cost, Optimum) :-
    (   beyond_bound(Cost)
    ->  state(goal, Goal),
        remark(writeClauses/1, bound, '~w admits a solution of cost ~w, so no optimum is proven',
               [Goal, Cost]),
        throw(bound_ignored)
    ;   python(Optimum:take([Cost], sat), _)
    ).

% The first bound is only meant to be loose.
beyond_bound(Cost) :-
    \+ state(round, 1),
    state(goal, writeClauses(Bound)),
    Cost > Bound.

solve_round(Round, Lasting0, Temporary0, Code) :-
    nb_getval(hybrid_course_table, Table),
    append(Lasting0, Temporary0, Unsorted),
    sort(Unsorted, Parts),
    (   ( state(goal, writeClauses) ; Lasting0 == [] )
    ->  Lasting-Temporary = Parts-[]
    ;   Lasting-Temporary = Lasting0-Temporary0
    ),
    (   take_viewer(Viewer)
    ->  new_table(Own),
        collect(parts_constraint(Parts), Own, Whole),
        show_formula(Viewer, Own, Whole, @(none))
    ;   true
    ),
    task(Lasting, Table, Task),
    collect(parts_constraint(Temporary), Table, collected(Data, _)),
    python(Task:begin(Data), _),
    (   next_result(Task, Numbers)
    ->  numbered_atoms(Table, Numbers, Atoms),
        findall(Variable, ( member(Atom, Atoms), course_variable(Atom, Variable) ), Model),
        sig_atomic(( set(model, Model), forall(member(Key, [cost, shown]), unset(Key)) )),
        Code = 10
    ;   set(refuted, true),
        (   Round == 1
        ->  collect(parts_constraint(Parts), Table, Collected),
            note_refuted(Table, Collected)
        ;   true
        ),
        Code = 20
    ).

% The solver is kept for as long as the lasting parts are the same.
task(Lasting, _, Task) :-
    state(task, Lasting-Task),
    !.
task(Lasting, Table, Task) :-
    close_task,
    collect(parts_constraint(Lasting), Table, collected(Data, _)),
    python('hybrid.modelling.tasks':'Rounds'(Data), Task),
    set(task, Lasting-Task).

close_task :-
    forall(retract(state(task, _-Task)), python(Task:close(), _)).

show(Optimum) :-
    ( state(shown, Model), Model \== [] -> true ; state(model, Model) ),
    python(Optimum:value, Cost),
    ( integer(Cost), \+ state(unproven, _) -> rest_on(Optimum, Cost) ; true ),
    interpose(showing, system:halt(_), _, throw(course_halted)),
    (   catch(user:displaySol(Model), course_halted, true)
    ->  true
    ;   remark(displaySol/1, fails, 'it fails', [])
    ),
    withdraw_interposed(showing),
    format('~N').

set(Key, Value) :-
    unset(Key),
    assertz(state(Key, Value)).

unset(Key) :-
    retractall(state(Key, _)).

% Put the program back as it was loaded, for its own main.
restore_program(Starts, Before, Reason) :-
    withdraw_interposed(_),
    withdraw_supplied,
    forget_refuted,
    forall(dynamic_head(Head), retractall(user:Head)),
    forall(member(Head-Body, Before), assertz(user:(Head :- Body))),
    (   ( Starts \== [] ; defined(main/_) )
    ->  wrap_predicate(system:shell(Command, Code), hybrid_course, Own,
                       hybrid_course_solving:checked_shell(Own, Command-Code, Reason)),
        format(string(Text), "this runs as it stands, and not as a course file: ~w", [Reason]),
        python('hybrid.errors':note(Text), _)
    ;   throw(error(format('it has no main, and cannot be solved as a course file: ~w', [Reason]),
                    _))
    ).

dynamic_head(Head) :-
    Predicate = Name/_,
    defined(Predicate),
    \+ sub_atom(Name, 0, _, _, $),       % Prolog keeps wrappers in such predicates
    Predicate \== friends/2,
    head(Predicate, Head),
    predicate_property(user:Head, dynamic),
    \+ predicate_property(user:Head, multifile).

% Otherwise main would fail, as if there were no solution.
checked_shell(Own, Command-Code, Reason) :-
    call(Own),
    (   memberchk(Code, [126, 127])
    ->  throw(error(format('cannot run ~q, which its main needs since ~w', [Command, Reason]), _))
    ;   true
    ).
