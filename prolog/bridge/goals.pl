:- module(hybrid_goals,
          [ read_goal/4,                % +Text, +Names, +Form, -Prepared
            goal_variables/2            % +Text, -Names
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(error), [existence_error/2, syntax_error/1]).
:- use_module(library(lists), [selectchk/3]).
:- use_module(answers).
:- set_prolog_flag(generate_debug_info, false).

/** <module> From the text of a goal to a term that can be called

Expanding a goal costs many times as much as parsing it, so a goal with inputs,
which is likely to come again, is kept. The text is still parsed each time,
since operators and flags can change what it means.
*/

:- dynamic known/6.

%!  read_goal(+Text:atom, +Names:list, +Form, -Prepared) is det.
%
%   Prepared is goal(Inputs, Goal, Outputs, Answer). Inputs are the variables
%   called Names, and Outputs name all others that do not start with _. Each
%   solution of Goal binds Answer to their values, in a Form of answers.pl.
%
%   @throws goal_syntax(Cause, Text, Offset)

read_goal(Text, Names, Form, Prepared) :-
    parse(Text, Term, Bindings),
    get_flag(hybrid_loads, Loads),      % A file may bring new expansions
    (   Names == []
    ->  prepare(Text, Term, Bindings, Names, Form, Prepared)
    ;   known(Text, Names, Form, Loads, Before, Prepared),
        Before =@= Term
    ->  true
    ;   copy_term(Term, Before),
        prepare(Text, Term, Bindings, Names, Form, Prepared),
        make_room,
        asserta(known(Text, Names, Form, Loads, Before, Prepared))
    ).

%!  goal_variables(+Text:atom, -Names:list) is det.

goal_variables(Text, Names) :-
    parse(Text, _, Bindings),
    maplist(arg(1), Bindings, Names).

parse(Text, Term, Bindings) :-
    catch(read_term_from_atom(Text, Term, [module(user), variable_names(Bindings)]),
          error(syntax_error(Cause), string(_, Offset)),
          throw(goal_syntax(Cause, Text, Offset))).

% Goals with values pasted in would pile up.
make_room :-
    flag(hybrid_goals, Count, (Count + 1) mod 500),
    ( Count == 0 -> retractall(known(_, _, _, _, _, _)) ; true ).

prepare(Text, Term, Bindings, Names, Form, goal(Inputs, Goal, Outputs, Answer)) :-
    one_goal(Text),
    ( subsumes_term((?- _), Term) -> Term = (?- Asked) ; Asked = Term ),
    expand_goal(Asked, Expanded),
    inputs(Names, Bindings, Inputs, Others),
    shown(Others, Shown, Outputs),
    answer_template(Form, Shown, Template),
    Goal = hybrid_goals:solve(Expanded, Template, Answer).

:- public solve/3.

solve(Goal, Template, Answer) :-
    call(user:Goal),
    notrace,
    answer(Template, Answer),
    keep(Goal).

% Keeps Goal from the garbage collector, so that building an endless term runs out of memory.
keep(_).

inputs([], Bindings, [], Bindings).
inputs([Name|Names], Bindings, [Variable|Variables], Others) :-
    (   selectchk(Name=Variable, Bindings, Rest)
    ->  inputs(Names, Rest, Variables, Others)
    ;   existence_error(variable, Name)
    ).

shown([], [], []).
shown([Name=Variable|Bindings], Shown, Names) :-
    (   sub_atom(Name, 0, _, _, '_')
    ->  shown(Bindings, Shown, Names)
    ;   Shown = [Name=Variable|MoreShown],
        Names = [Name|MoreNames],
        shown(Bindings, MoreShown, MoreNames)
    ).

one_goal(Text) :-
    (   once(sub_atom(Text, _, _, _, '.')),
        setup_call_cleanup(open_string(Text, Stream), goes_on(Stream), close(Stream))
    ->  syntax_error('one goal expected: join goals with commas')
    ;   true
    ).

goes_on(Stream) :-
    next_term(Stream, _),               % Fails if there is no full stop
    \+ ( next_term(Stream, Next), Next == end_of_file ).

% Not syntax_errors(quiet), after which SWI-Prolog 10 ignores its stack limit.
next_term(Stream, Term) :-
    catch(read_term(Stream, Term, [module(user)]), error(syntax_error(_), _), fail).
