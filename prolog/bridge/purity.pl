:- module(hybrid_purity,
          [ pure/2                      % +Head, -Dynamic
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(assoc), [empty_assoc/1, gen_assoc/3, get_assoc/3, put_assoc/4]).
:- use_module(library(lists), [append/3]).
:- use_module(library(occurs), [sub_term/2]).
:- set_prolog_flag(generate_debug_info, false).

/** <module> Whether a predicate's answers follow from the clauses alone

It may not read the clock, a file, a global variable or Python, nor have an
effect. What cannot be shown to be pure, such as a call to a variable, is not.
*/

%!  pure(+Head, -Dynamic:list) is semidet.
%
%   Dynamic are the dynamic predicates that Module:Head depends on.

pure(Module:Head, Dynamic) :-
    findall(Module:Join, join(Module, Head, Join), Joins),
    empty_assoc(None),
    catch(foldl(goal(Module), [Head|Joins], None, Reached), error(_, _), fail),
    findall(Predicate, gen_assoc(Predicate, Reached, true), Dynamic).

% How a mode-directed table combines its answers.
join(Module, Head, Body) :-
    current_predicate(Module:'$table_update'/4),
    clause(Module:'$table_update'(Head, _, _, _), Body).

% Reached maps each of the user's predicates that has been met to whether it is dynamic.
goal(Context, Qualified, Reached0, Reached) :-
    strip_module(Context:Qualified, Caller, Goal),
    callable(Goal),
    Goal \= _:_,
    predicate_property(Caller:Goal, implementation_module(Module)),
    functor(Goal, Name, Arity),
    (   Module == yall
    ->  Goal =.. [>>, Parameters, Body|Arguments],
        is_list(Parameters),
        length(Parameters, Taken),
        length(Arguments, Given),
        Extra is max(0, Given - Taken),
        argument(Caller, Extra-Body, Reached0, Reached)
    ;   known_pure(Module, Goal, Name)
    ->  findall(Kind-Argument, meta_argument(Caller:Goal, Kind, Argument), Arguments),
        foldl(argument(Caller), Arguments, Reached0, Reached)
    ;   get_assoc(Module:Name/Arity, Reached0, _)
    ->  Reached = Reached0
    ;   module_property(Module, class(user)),
        definition(Module:Name/Arity, Reached0, Reached)
    ).

definition(Module:Name/Arity, Reached0, Reached) :-
    functor(Head, Name, Arity),
    predicate_property(Module:Head, defined),
    \+ predicate_property(Module:Head, foreign),
    \+ predicate_property(Module:Head, thread_local),
    ( predicate_property(Module:Head, dynamic) -> Dynamic = true ; Dynamic = false ),
    put_assoc(Module:Name/Arity, Reached0, Dynamic, Reached1),
    (   predicate_property(Module:Head, number_of_rules(0))
    ->  Bodies = []
    ;   findall(Body, ( clause(Module:Head, Body), Body \== true ), Bodies)
    ),
    findall(Join, join(Module, Head, Join), Joins),
    append(Joins, Bodies, Goals),
    \+ ( sub_term(Term, Goals), nonvar(Term), varies(Term) ),
    foldl(goal(Module), Goals, Reached1, Reached).

meta_argument(Module:Goal, Kind, Argument) :-
    predicate_property(Module:Goal, meta_predicate(Modes)),
    arg(Place, Modes, Kind),
    ( integer(Kind) ; memberchk(Kind, [^, //, :]) ),
    arg(Place, Goal, Argument).

argument(Context, Kind-Qualified, Reached0, Reached) :-
    strip_module(Context:Qualified, Module, Closure),
    callable(Closure),
    (   Kind == (^)
    ->  ( Closure = _^Inner -> Next = (^)-Inner ; Next = 0-Closure ),
        argument(Module, Next, Reached0, Reached)
    ;   Kind == (//)
    ->  dcg_translate_rule((start --> Closure), (_ :- Body)),
        goal(Module, Body, Reached0, Reached)
    ;   integer(Kind),
        length(Extra, Kind),
        Closure =.. Parts,
        append(Parts, Extra, All),
        Goal =.. All,
        goal(Module, Goal, Reached0, Reached)
    ).

varies(random(_)).
varies(random_float).
varies(cputime).
varies(realtime).

known_pure(system, catch(_, Ball, _), _) :-     % Unless it could swallow a time limit
    !,
    subsumes_term(error(_, _), Ball).
known_pure(system, format(Sink, _, _), _) :-
    !,
    compound(Sink).
known_pure(clpfd, _, Name) :-                   % A labeling may stop at its best so far
    !,
    \+ memberchk(Name, [label, labeling]).
known_pure('$tabling', _, Name) :-
    memberchk(Name, [first, last, min, max, sum, answer_count_restraint, radial_restraint]).
known_pure(hybrid_large_graph, _, remote_friends).
known_pure(Module, _, _) :-
    memberchk(Module, [aggregate, apply, assoc, dif, error, heaps, lists, occurs, ordsets, pairs,
                       rbtrees, solution_sequences, sort, ugraphs, dcg_basics]).
known_pure(Module, _, Name) :-
    module_property(Module, class(system)),
    built_ins(Names),
    memberchk(Name, Names).

built_ins([',', ;, ->, *->, \+, !, true, fail, false, not, call, once, ignore, forall, findall,
           bagof, setof, phrase, throw, sleep, tnot, undefined]).
built_ins([=, \=, ==, \==, @<, @>, @=<, @>=, =@=, \=@=, compare, subsumes_term,
           unify_with_occurs_check]).
built_ins([is, <, >, =<, >=, =:=, =\=, succ, plus, between, divmod]).
built_ins([var, nonvar, atom, atomic, number, integer, float, rational, string, compound,
           callable, is_list, ground, is_dict]).
built_ins([functor, arg, =.., compound_name_arguments, compound_name_arity, copy_term,
           term_variables, length, memberchk, sort, msort, keysort, get_dict, put_dict]).
built_ins([atom_chars, atom_codes, atom_concat, atom_length, atom_number, atom_string,
           atomic_list_concat, char_code, char_type, code_type, downcase_atom, upcase_atom,
           number_codes, number_string, split_string, string_chars, string_code, string_codes,
           string_concat, string_length, string_lower, string_upper, sub_atom, sub_string,
           date_time_stamp]).
