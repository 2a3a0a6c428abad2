:- module(hybrid_queries,
          [ reply/3                     % +Request, +Seconds, -Reply
          ]).
:- use_module(library(apply), [foldl/5]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module('../labeling/anytime', [begin_run/0, end_run/0, report_answer/0]).
:- use_module(answers, [gathered/3]).
:- use_module(changes).
:- use_module(goals).
:- use_module(marshal).
:- use_module(programs).
:- use_module(tables).
:- use_module(thread_state).
:- use_module(time_limits).
:- set_prolog_flag(generate_debug_info, false).

/** <module> Running the user's goals for Python

A lazy query runs in an engine of its own, so its answers can be taken in any
order relative to those of the others. The rest run to their end right here,
since an engine costs more than a round trip to Python does.

A _query_ is `[Text, Names, Items, Form]`: the goal, the variables to bind,
their marshalled values, and the form of an answer, as in answers.pl.
*/

:- dynamic query_engine/2.
:- '$hide'(reply/3).                    % From the tracer

%!  reply(+Request:list, +Seconds, -Reply:list) is det.
%
%   Reply is [Problem, Outputs, Answers], where Outputs name the values of
%   each answer, and Problem is as for guarded/2. Limit is a number or @(none),
%   and Last is @(true) to close the query after this answer. Request is one of:
%
%     - [all, Query, Limit]
%     - [each, Query]: an answer, or @(none), for each row. Items is [Count,
%       Shared, Columns]: values for the first Names, and lists for the rest
%     - [post, Query, Limit]: send the answers to the parent as they come
%     - [solve, Query, Limit]: the same, as a run of labeling/anytime.pl
%     - [open, Id, Query, Last] and [next, Id, Last]: one answer, or none
%     - [close, Ids]
%     - [variables, Text]: Outputs name all the variables of that goal

reply([next, Id, Last], Seconds, Reply) :-
    !,
    before_goal,
    next_reply(Id, Last, Seconds, [], Reply),
    after_goal.
reply([Kind|Arguments], Seconds, Reply) :-
    before_goal,
    guarded(request(Kind, Arguments, Seconds, Reply0), Problem),
    !,
    after_goal,
    flush_output(user_output),
    (   Problem == []
    ->  Reply = Reply0
    ;   Reply = [Problem, [], []]
    ).

request(all, [Query, 1], Seconds, [[], Outputs, Answers]) :-
    !,
    goal(Query, Outputs, Goal, Answer),
    run(Seconds, first(Goal, Answer, Answers)).
request(all, [[Text, Names, Items, Form], Limit], Seconds, [[], Outputs, Data]) :-
    goal([Text, Names, Items, bulk(Form)], Outputs, Goal, Answer),
    run(Seconds, gather(Form, at_most(Limit, Goal), Answer, Data)).
request(each, [[Text, Names, [Count, Items, Columns], Form]], Seconds, [[], Outputs, Data]) :-
    read_goal(Text, Names, bulk(Form), goal(Inputs, Goal, Outputs, Answer)),
    unmarshal(Items, Shared),
    foldl(cell_goal(Row), Columns, Varying, between(1, Count, Row), Rows),
    append(Shared, Varying, Inputs),
    First = ( Goal -> true ; Answer = @(none) ),
    run(Seconds, gather(Form, ( Rows, First ), Answer, Data)).
request(post, [Query, Limit], Seconds, [[], [], []]) :-
    goal(Query, Outputs, Goal, Answer),
    post(Outputs),
    run(Seconds, forall(at_most(Limit, Goal), post(Answer))).
request(solve, [Query, Limit], Seconds, [[], [], []]) :-
    goal(Query, Outputs, Goal, Answer),
    post(Outputs),
    Finite is min(Seconds, 1.0e9),      % So that Ctrl-C has a limit to bring forward
    Run = forall(at_most(Limit, ( begin_run, Goal )), ( report_answer, post(Answer) )),
    run(Finite, ( Run, end_run )).
request(open, [Id, Query, Last], Seconds, Reply) :-
    goal(Query, Outputs, Goal, Answer),
    (   Goal = _:solve(Asked, _, _),
        table_lasts(Asked)              % An engine would fill a table of its own
    ->  run(Seconds, findall(Answer, Goal, Answers)),
        Source = member(Answer, Answers)
    ;   Source = Goal
    ),
    engine_create(Problem-Answer, guarded(in_engine(Source), Problem), Engine),
    assertz(query_engine(Id, Engine)),
    next_reply(Id, Last, Seconds, Outputs, Reply).
request(variables, [Text], _, [[], Names, []]) :-
    goal_variables(Text, Names).
request(close, [Ids], _, [[], [], []]) :-
    forall(member(Id, Ids), close_query(Id)).

goal([Text, Names, Items, Form], Outputs, Goal, Answer) :-
    read_goal(Text, Names, Form, goal(Inputs, Goal, Outputs, Answer)),
    unmarshal(Items, Inputs).

cell_goal(Row, Column, Variable, Goal, ( Goal, arg(Row, Cells, Variable) )) :-
    unmarshal(Column, Values),
    compound_name_arguments(Cells, cells, Values).

first(Goal, Answer, Answers) :-
    ( call(Goal) -> Answers = [Answer] ; Answers = [] ).

gather(Form, Goal, Answer, Data) :-
    findall(Answer, Goal, Answers),
    gathered(Form, Answers, Data).

at_most(@(none), Goal) :-
    !,
    call(Goal).
at_most(Limit, Goal) :-
    limit(Limit, Goal).

run(Seconds, Goal) :-
    note_thread_state,
    thread_self(Me),
    catch(within(Seconds, Me, Goal), Ball, true),
    restore_thread_state,
    ( var(Ball) -> keep_tables ; drop_tables, throw(Ball) ).

next_reply(Id, Last, Seconds, Outputs, [Problem, Outputs, Answers]) :-
    query_engine(Id, Engine),
    (   within(Seconds, Engine, engine_next(Engine, Problem-Answer))
    ->  ( Problem == [] -> Answers = [Answer] ; Answers = [] )
    ;   Problem = [],
        Answers = []
    ),
    (   Last == @(false),
        Answers \== []
    ->  true
    ;   close_query(Id)
    ),
    flush_output(user_output).

in_engine(Goal) :-
    set_prolog_flag(max_integer_size, infinite),    % An engine starts with a limit of 0
    call(Goal).

post(Item) :-
    flush_output(user_output),
    janus:py_call('hybrid.engines.worker':post(Item), _).

close_query(Id) :-
    forall(retract(query_engine(Id, Engine)),
           catch(engine_destroy(Engine), error(existence_error(_, _), _), true)).
