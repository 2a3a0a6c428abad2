:- module(hybrid_course_inspection,
          [ defined/1,                  % +Predicate
            head/2,                     % +Predicate, -Head
            indicator/2,                % +Goal, -Predicate
            called/2,                   % +Body, -Predicate
            reachable/3,                % +Body, +Opaque, -Predicates
            mentions/2,                 % +Predicates, ?Term
            interpose/4,                % +Group, +Head, -Original, :Body
            withdraw_interposed/1       % ?Group
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(ordsets), [ord_subtract/3, ord_union/3]).
:- use_module(library(prolog_wrap), [wrap_predicate/4]).

/** <module> Reading a program that is loaded in module `user`, and stepping into its calls

A _predicate_ is Name/Arity.
*/

:- meta_predicate interpose(+, +, -, 0).
:- dynamic in_force/1.

%!  defined(+Predicate) is semidet.
%
%   The user's program defines it. Nothing is autoloaded.

defined(Name/Arity) :-
    current_predicate(user:Name/Arity),
    head(Name/Arity, Head),
    predicate_property(user:Head, implementation_module(user)).

%!  head(+Predicate, -Head) is det.
%!  indicator(+Goal, -Predicate) is det.
%
%   Students also write a goal with no arguments as name().

head(Name/Arity, Head) :-
    functor(Head, Name, Arity).

indicator(Goal, Name/Arity) :-
    functor(Goal, Name, Arity, _).

%!  called(+Body, -Predicate) is nondet.
%
%   Body may call Predicate, which is the user's, if only as a closure.

called(Body, Name/Arity) :-
    sub_term(Goal, Body),
    callable(Goal),
    indicator(Goal, Name/Written),
    defined(Name/Arity),
    Arity >= Written.

%!  reachable(+Body, +Opaque:list, -Predicates:list) is det.
%
%   All that Body may call, without looking into the predicates of Opaque.

reachable(Body, Opaque, Predicates) :-
    findall(Predicate, called(Body, Predicate), Found),
    sort(Found, First),
    closure(First, Opaque, First, Predicates).

closure([], _, Predicates, Predicates) :-
    !.
closure(New, Opaque, Known, Predicates) :-
    findall(Callee,
            (   member(Caller, New),
                \+ memberchk(Caller, Opaque),
                body(Caller, Body),
                called(Body, Callee)
            ),
            Found),
    sort(Found, Callees),
    ord_subtract(Callees, Known, Next),
    ord_union(Known, Next, More),
    closure(Next, Opaque, More, Predicates).

body(Predicate, Body) :-
    head(Predicate, Head),
    \+ predicate_property(user:Head, foreign),
    \+ predicate_property(user:Head, number_of_rules(0)),
    clause(user:Head, Body).

%!  mentions(+Predicates:list, ?Term) is nondet.
%
%   Term, which is no variable, is in the body of one of Predicates.

mentions(Predicates, Term) :-
    member(Predicate, Predicates),
    body(Predicate, Body),
    sub_term(Part, Body),
    nonvar(Part),
    Part = Term.

%!  interpose(+Group:atom, +Head, -Original, :Body) is det.
%!  withdraw_interposed(?Group) is det.
%
%   Body runs in place of Module:Goal, and may call Original. Nothing is done
%   for a predicate in `user` that the program does not define.

interpose(Group, Module:Goal, Original, Body) :-
    indicator(Goal, Predicate),
    (   ( Module \== user ; defined(Predicate) )
    ->  ( in_force(Group) -> true ; assertz(in_force(Group)) ),
        wrap_predicate(Module:Goal, Group, Original,
                       ( hybrid_course_inspection:in_force(Group) -> Body ; Original ))
    ;   true
    ).

% Not unwrap_predicate/2, after which SWI-Prolog 9.2 crashes when it collects atoms.
withdraw_interposed(Group) :-
    retractall(in_force(Group)).
