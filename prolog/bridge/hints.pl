:- module(hybrid_hints,
          [ error_hint/2,               % +Error, -Hint
            syntax_hint/2               % +Source, -Hint
          ]).
:- use_module(library(lists), [member/2]).
:- set_prolog_flag(generate_debug_info, false).

/** <module> The likely cure for an error, as text to follow its message
*/

%!  error_hint(+Error, -Hint:text) is semidet.

error_hint(error(Formal, _), Hint) :-
    ground(Formal),
    hint(Formal, Hint).

hint(existence_error(procedure, Name/Arity), Hint) :-
    atom(Name),
    integer(Arity),
    between(0, 255, Arity),
    functor(Head, Name, Arity),
    setof(Text, similar(Head, Text), Texts),
    atomic_list_concat(Texts, ' or ', Listed),
    format(string(Hint), "; did you mean ~w?", [Listed]).
hint(domain_error(clpfd_expression, Number), "; CLP(FD) takes integers only") :-
    number(Number).
hint(domain_error(clpfd_domain, '..'(Low, High)), "; CLP(FD) takes integers only") :-
    once(( float(Low) ; float(High) )).

similar(Head, Text) :-
    dwim_predicate(user:Head, Found),
    strip_module(Found, _, Other),
    functor(Other, Name, Arity),
    \+ functor(Head, Name, Arity),
    format(string(Text), "~q", [Name/Arity]).

%!  syntax_hint(+Source:text, -Hint:string) is semidet.
%
%   Source, which could not be read, has an operator of CLP(FD) that is not declared.

syntax_hint(Source, "; CLP(FD) needs :- use_module(library(clpfd)).") :-
    ( prolog_load_context(module, Module) -> true ; Module = user ),
    \+ current_op(_, _, Module:(#=)),
    member(Operator, ["#=", "#\\", "#<", "#>", "#/\\", " ins ", ".."]),
    sub_string(Source, _, _, _, Operator),
    \+ ( Operator == "..", member(Other, ["=..", "..."]), sub_string(Source, _, _, _, Other) ),
    !.
