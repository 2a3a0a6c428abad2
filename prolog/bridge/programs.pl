:- module(hybrid_programs,
          [ note_graph_loaded/0,
            capture_output/0,
            graph_as_loaded/0,
            load_program/3,             % +File, +Text, -Problems
            load_text/2,                % +File, +Text
            loading/0,
            guarded/2                   % :Goal, -Problem
          ]).
:- use_module(library(lists), [member/2, nth1/3]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(prolog_stream), [open_prolog_stream/4]).
:- use_module(library(prolog_wrap), [wrap_predicate/4]).
:- use_module(changes, []).            % Before any of the user's clauses
:- use_module(copies).
:- use_module(hints).
:- use_module(marshal).
:- use_module(people, []).
:- use_module(provided).
:- use_module(tables, [drop_kept_tables/0]).
:- set_prolog_flag(generate_debug_info, false).

/** <module> Hosting the user's own Prolog

Prolog only prints what goes wrong while it loads a file, and carries on. Here
each such message, and each exception, becomes a _problem_ that Python can
raise: [Kind, Text, File, Line], with '' and 0 for an unknown place. Kind is
`warning`, `error`, `limit`, `memory`, `nesting` or `timeout`. Two more have no
place: [syntax, Text, Goal, Offset] for the text of a goal, and
[python, Text, '', 0] for the exception of a function given to Prolog.define. A
fifth item, if there is one, is the marshalled term that was thrown.
*/

:- meta_predicate guarded(0, -).
:- dynamic loading/0, problem/1, program_file/1, python_stream/2, loaded_generation/1.

%!  note_graph_loaded is det.
%
%   Remember the state of friends/2, which now holds the graph.

note_graph_loaded :-
    predicate_property(user:friends(_, _), last_modified_generation(Generation)),
    assertz(loaded_generation(Generation)).

%!  graph_as_loaded is semidet.
%
%   No clause of friends/2 has come or gone since note_graph_loaded/0.

graph_as_loaded :-
    loaded_generation(Generation),
    predicate_property(user:friends(_, _), last_modified_generation(Generation)).

%!  capture_output is det.
%
%   Send output to Python's streams, and make halt/1 an ordinary error.

capture_output :-
    redirect(user_output, stdout),
    redirect(user_error, stderr),
    set_output(user_output),
    wrap_predicate(system:told, hosted, Told,
                   ( current_output(Output), hybrid_programs:closing(Output, Told) )),
    forall(member(Head, [close(Stream), close(Stream, _)]),
           wrap_predicate(system:Head, hosted, Close, hybrid_programs:closing(Stream, Close))),
    leash(-all),                        % trace/0 prints, and waits for no key
    wrap_predicate(system:halt(_), hosted, _,
                   throw(error(permission_error(call, procedure, halt), _))).

redirect(Alias, Name) :-
    open_prolog_stream(hybrid_programs, write, Stream, []),
    assertz(python_stream(Stream, Name)),
    set_stream(Stream, buffer(line)),
    set_stream(Stream, alias(Alias)).

:- public closing/2, stream_write/2, stream_close/1.
:- '$hide'(closing/2).
:- '$hide'(stream_write/2).             % Or the tracer would trace its own output

% Like the standard streams, ours stay open, and take over from a file that is closed.
closing(Stream, Close) :-
    (   atomic(Stream),
        python_stream(Ours, _),
        ( Stream == Ours ; stream_property(Ours, alias(Alias)), Stream == Alias )
    ->  flush_output(Stream)
    ;   call(Close),
        (   current_output(Output),
            stream_property(Output, file_no(1))
        ->  set_output(user_output)
        ;   true
        )
    ).

stream_write(Stream, Text) :-
    python_stream(Stream, Name),
    notrace(janus:py_call(sys:Name:write(Text), _)).

stream_close(_).

%!  load_program(+File, +Text, -Problems:list) is det.
%
%   Load Text into module `user` as the contents of File. After an error, none
%   of its clauses stay.

load_program(File, Text, Problems) :-
    b_setval(hybrid_source, File-Text),
    setup_call_cleanup(assertz(loading),
                       catch(load_text(File, Text), Ball, note(error, Ball)),
                       retractall(loading)),
    flush_output(user_output),
    findall(Problem, retract(problem(Problem)), Problems),
    (   memberchk([error|_], Problems)
    ->  unload_file(File)
    ;   true
    ).

%!  loading is semidet.
%
%   load_program/3 is running.

%!  load_text(+File, +Text) is det.
%
%   As load_program/3, but Prolog prints what goes wrong, and keeps the rest.

load_text(File, Text) :-
    assertz(program_file(File)),
    flag(hybrid_loads, Loads, Loads + 1),
    withdraw_provided,
    load_options(Text, Options),
    setup_call_cleanup(( open_string(Text, Stream), set_stream(Stream, file_name(File)) ),
                       load_files(user:File, [stream(Stream)|Options]),
                       close(Stream)).

:- multifile user:prolog_load_file/2, user:message_hook/3.

% A file that a goal or a directive loads may define what we provide, or what a table rests on.
user:prolog_load_file(Module:File, _) :-
    File \= library(_),
    current_prolog_flag(home, Home),
    \+ ( atom(File), sub_atom(File, 0, _, _, Home) ),       % Autoloading
    drop_kept_tables,
    Module == user,
    withdraw_provided,
    fail.

user:message_hook(Message, Kind, _) :-
    loading,
    memberchk(Kind, [error, warning]),
    note(Kind, Message).

note(Kind, Message) :-
    describe(Message, Text, File, Line),
    ( Message = initialization_error(_, Ball, _) -> true ; Ball = Message ),
    thrown(Kind, Ball, Thrown),
    assertz(problem([Kind, Text, File, Line|Thrown])).

thrown(Kind, Ball, Items) :-
    (   Kind == error,
        catch(marshal_copy([Ball], Items), error(resource_error(_), _), fail)
    ->  true
    ;   Items = []
    ).

%!  guarded(:Goal, -Problem:list) is nondet.
%
%   Problem is [] for each solution of Goal, or describes what it throws.

guarded(Goal, Problem) :-
    catch(Goal, Ball, ball_problem(Ball, Problem)),
    ( var(Problem) -> Problem = [] ; true ).

ball_problem(goal_syntax(Cause, Goal, Offset), [syntax, Text, Goal, Offset|Thrown]) :-
    !,
    thrown(error, error(syntax_error(Cause), string(Goal, Offset)), Thrown),
    message_text(error(syntax_error(Cause), _), Text).
ball_problem(Ball, [python, Text, '', 0|Thrown]) :-
    subsumes_term(error(python_error(_, _), defined_function), Ball),
    !,
    thrown(error, Ball, Thrown),
    message_text(Ball, Text).
ball_problem(Ball, [Kind, Text, File, Line|Thrown]) :-
    (   memberchk(Ball, [time_limit_exceeded, time_limit_exceeded(query)])
    ->  Kind = timeout
    ;   subsumes_term(error(resource_error(nesting), _), Ball)
    ->  Kind = nesting
    ;   subsumes_term(error(resource_error(hybrid_limit(_)), _), Ball)
    ->  Kind = limit
    ;   subsumes_term(error(resource_error(_), _), Ball)
    ->  Kind = memory
    ;   Kind = error
    ),
    thrown(Kind, Ball, Thrown),
    (   Ball = error(Formal, _),
        nonvar(Formal)
    ->  describe(Ball, Text, File, Line)
    ;   describe(format('Uncaught exception: ~q', [Ball]), Text, File, Line)
    ).

describe(Message, Text, File, Line) :-
    message_text(Message, Plain),
    (   hint(Message, Hint)
    ->  split_string(Plain, "", "\n", [Trimmed]),
        string_concat(Trimmed, Hint, Text)
    ;   Text = Plain
    ),
    (   place(Message, File, Line)
    ->  true
    ;   File = '',
        Line = 0
    ).

hint(initialization_error(_, Error, _), Hint) :-
    !,
    error_hint(Error, Hint).
hint(Error, Hint) :-
    subsumes_term(error(syntax_error(operator_expected), file(_, _, _, _)), Error),
    Error = error(_, file(File, Line, _, _)),
    nb_current(hybrid_source, File-Text),
    split_string(Text, "\n", "", Lines),
    nth1(Line, Lines, Source),
    syntax_hint(Source, Hint).
hint(Error, Hint) :-
    error_hint(Error, Hint).

message_text(error(existence_error(procedure, Name/Arity), _), Text) :-
    !,
    format(string(Text), "Unknown procedure: ~q", [Name/Arity]).
message_text(initialization_error(_, Error, _), Text) :-
    !,
    message_text(Error, Text).
message_text(error(python_error(Type, Message), Where), Text) :-
    Where == defined_function,
    !,
    format(string(Text), "~w: ~w", [Type, Message]).
message_text(error(Formal, Where), Text) :-
    ( Caller = system:'<meta-call>'/1 ; Caller = hybrid_goals:_ ),
    subsumes_term(context(Caller, _), Where),
    !,
    message_text(error(Formal, _), Text).
message_text(error(syntax_error(Cause), Where), Text) :-
    nonvar(Where),
    !,
    message_text(error(syntax_error(Cause), _), Text).
message_text(Message, Text) :-
    phrase(prolog:translate_message(Message), Lines),
    with_output_to(string(Text), print_message_lines(current_output, '', Lines)).

place(error(syntax_error(_), Where), File, Line) :-
    nonvar(Where),
    Where = file(File, Line, _, _).
place(initialization_error(_, _, File:Line), File, Line).
place(_, File, Line) :-
    source_location(File, Line).
place(error(existence_error(procedure, Name/Arity), _), File, Line) :-
    % Last-call optimisation has erased the caller, so look for it in the program.
    program_file(File),
    source_file(Module:Head, File),
    \+ predicate_property(Module:Head, multifile),
    clause(Module:Head, Body, Clause),
    sub_term(Goal, Body),
    callable(Goal),
    functor(Goal, Name, Written, _),
    Written =< Arity,
    clause_property(Clause, line_count(Line)).
place(error(_, Context), File, Line) :-
    subsumes_term(context(_/_, _), Context),
    Context = context(Name/Arity, _),
    functor(Head, Name, Arity),
    predicate_property(user:Head, file(File)),
    program_file(File),
    predicate_property(user:Head, line_count(Line)).
