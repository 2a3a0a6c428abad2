:- module(hybrid_unit_tests,
          [ unit_test/1,                % -Test
            unit_fixture/3,             % +Unit, +Step, -Outcome
            run_test/3                  % +Unit, +Index, -Outcome
          ]).
:- use_module(library(lists), [member/2, nth0/3, subtract/3]).
:- use_module(library(plunit), []).
:- use_module(library(prolog_wrap), [wrap_predicate/4]).
:- use_module(programs, [loading/0]).
:- set_prolog_flag(generate_debug_info, false).

/** <module> Running plunit's tests one at a time, for pytest

An Outcome is [Status, Text]. Status is `passed`, `failed`, `skipped` or
`xfailed`, and Text is what plunit has to say, or the reason.
*/

:- dynamic chosen_line/1, said/1, fixture/2.

% A file may end by running its own tests, and two tests may have one name.
:- wrap_predicate(plunit:run_tests(_, _), pytest, Run,
                  ( hybrid_programs:loading -> true ; Run )),
   wrap_predicate(plunit:current_test(_, _, Line, _, _), pytest, Test,
                  ( ignore(hybrid_unit_tests:chosen_line(Line)), Test )).

%!  unit_test(-Test:list) is nondet.
%
%   Test is [Unit, Index, Name, File, Line], where Index counts within the unit.

unit_test([Unit, Index, Text, File, Line]) :-
    plunit:current_unit(Unit, Module, _, _),
    module_property(Module, file(File)),
    test(Unit, Index, Name, Line, _),
    format(string(Text), "~w", [Name]).

test(Unit, Index, Name, Line, Options) :-
    findall(test(N, L, O), plunit:current_test(Unit, N, L, _, O), Tests),
    nth0(Index, Tests, test(Name, Line, Options)).

%!  unit_fixture(+Unit, +Step, -Outcome) is det.
%
%   Step is `setup` or `cleanup`. Each runs once for a unit, and not around
%   each of its tests, so they are taken out of plunit's hands.

unit_fixture(Unit, Step, Outcome) :-
    take_fixture(Unit),
    fixture(Unit, Module:Options),
    Option =.. [Step, Goal],
    (   memberchk(blocked(Reason), Options)
    ->  outcome(skipped, "blocked: ~w", [Reason], Outcome)
    ;   Step == setup,
        memberchk(condition(Condition), Options),
        \+ Module:Condition
    ->  outcome(skipped, "the condition ~q is false", [Condition], Outcome)
    ;   memberchk(Option, Options),
        \+ Module:Goal
    ->  outcome(failed, "the unit's ~q failed", [Option], Outcome)
    ;   Outcome = [passed, ""]
    ).

take_fixture(Unit) :-
    (   fixture(Unit, _)
    ->  true
    ;   once(retract(plunit:current_unit(Unit, Module, Context, Options))),
        assertz(fixture(Unit, Module:Options)),
        findall(Option,
                ( member(Option, Options),
                  \+ \+ memberchk(Option, [setup(_), cleanup(_), condition(_)])
                ),
                Taken),
        subtract(Options, Taken, Others),
        assertz(plunit:current_unit(Unit, Module, Context, Others))
    ).

%!  run_test(+Unit, +Index, -Outcome) is det.

run_test(Unit, Index, Outcome) :-
    test(Unit, Index, Name, Line, Options),
    setup_call_cleanup(
        assertz(chosen_line(Line)),
        plunit:run_tests(Unit:[Name], [summary(Counts), output(always), format(log)]),
        retractall(chosen_line(_))),
    findall(Kind-Text, retract(said(Kind-Text)), Said),
    findall(Text, member(_-Text, Said), Texts),
    atomic_list_concat(Texts, Message),
    _{passed:Passed, failed:Failed, timeout:Late, fixme:Known} :< Counts,
    (   memberchk(blocked(Reason), Options)
    ->  outcome(skipped, "blocked: ~w", [Reason], Outcome)
    ;   Known > 0
    ->  memberchk(fixme(Reason), Options),
        outcome(xfailed, "fixme: ~w", [Reason], Outcome)
    ;   ( Failed + Late > 0 ; memberchk(error-_, Said) )
    ->  Outcome = [failed, Message]
    ;   Passed =:= 0,
        memberchk(condition(Condition), Options)
    ->  outcome(skipped, "the condition ~q is false", [Condition], Outcome)
    ;   Outcome = [passed, Message]
    ).

outcome(Status, Format, Arguments, [Status, Text]) :-
    format(string(Text), Format, Arguments).

:- multifile user:message_hook/3.

user:message_hook(plunit(Message), Kind, Lines) :-
    chosen_line(_),
    (   memberchk(Kind, [error, warning]),
        \+ memberchk(Message, [failed(_), timeout(_)])      % The totals
    ->  with_output_to(string(Text), print_message_lines(current_output, '', Lines)),
        assertz(said(Kind-Text))
    ;   true
    ).
