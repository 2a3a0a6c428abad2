:- module(hybrid_user_backend,
          [ excuse_halting/0,
            search_module/3,            % +File, +Predicate, -Module
            file_predicates/2,          % +File, -Predicates
            first_answer/5,             % :Search, +K, +Seconds, -Answers, -Inferences
            group_encoding/4,           % :Encoding, +K, -Data, -Members
            answers/5                   % :Search, +K, +Most, +Inferences, -Answers
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module(effort).
:- use_module('../support/friendship', []).
:- autoload('../modelling/pieces', [collect/3, new_table/1, table_atoms/2]).

/** <module> Running the user's own search for a group

The program is loaded once, and asked about many graphs. Whatever it asserts
or tables for one question is gone before the next.

An _answer_ is a list of users, or else the text of whatever the program gave.
*/

:- meta_predicate first_answer(2, +, +, -, -), answers(2, +, +, +, -),
                  group_encoding(3, +, -, -).

%!  excuse_halting is det.
%
%   Let a program load although a directive ends in halt/0, as a script's own
%   demonstration often does. This hook must come before the one that notes errors.

excuse_halting :-
    Halt = error(permission_error(call, procedure, halt), _),
    forall(member(Form, [Halt, initialization_error(_, Halt, _)]),
           asserta((user:message_hook(Message, _, _) :- subsumes_term(Form, Message)))).

%!  search_module(+File, +Predicate, -Module) is semidet.
%
%   File, or a file that it loads, defines Predicate for Module, which is
%   made ready to search.

search_module(File, Name/Arity, Module) :-
    (   source_file_property(File, module(Module))
    ->  true
    ;   Module = user
    ),
    current_predicate(Module:Name/Arity),
    forall(own_friends(Owner), share_friends(Owner)),
    functor(Goal, Name, Arity),
    preload(Module:Goal).

% A module may hold sample facts, which would hide the graph that is asked about.
own_friends(Module) :-
    module_property(Module, class(user)),
    Module \== user,
    current_predicate(Module:friends/2),
    predicate_property(Module:friends(_, _), implementation_module(Module)).

share_friends(Module) :-
    abolish(Module:friends/2),
    retractall(Module:friends(_, _)),
    assertz(Module:(friends(User, Friends) :- user:friends(User, Friends))).

%!  file_predicates(+File, -Predicates:list) is det.
%
%   Predicates has a Name-Arity for each predicate in File.

file_predicates(File, Predicates) :-
    findall(Name-Arity, (source_file(_:Head, File), functor(Head, Name, Arity)), Found),
    sort(Found, Predicates).

%!  first_answer(:Search, +K, +Seconds, -Answers, -Inferences) is det.
%
%   As first_group/5.

first_answer(Search, K, Seconds, Answers, Inferences) :-
    isolated(first_group(Search, K, Seconds, Groups, Inferences)),
    (   Groups == timeout
    ->  Answers = timeout
    ;   maplist(answer, Groups, Answers)
    ).

%!  answers(:Search, +K, +Most, +Inferences, -Answers) is det.
%
%   Answers is the first Most answers, or `timeout` if they take more than so
%   many Inferences.

answers(Search, K, Most, Inferences, Answers) :-
    All = findall(Answer, (limit(Most, call(Search, K, Group)), answer(Group, Answer)), Found),
    isolated(call_with_inference_limit(All, Inferences, Outcome)),
    (   Outcome == inference_limit_exceeded
    ->  Answers = timeout
    ;   Answers = Found
    ).

%!  group_encoding(:Encoding, +K, -Data, -Members:list) is det.
%
%   Data is the `Constraints` for K, and Members has User-Number for each of
%   its atoms in(User) and in(User, Slot).

group_encoding(Module:Name, K, Data, Members) :-
    Encoding =.. [Name, K],
    new_table(Table),
    isolated(collect(Module:Encoding, Table, collected(Data, _))),
    table_atoms(Table, Atoms),
    findall(User-Number,
            (   member(Atom-Number, Atoms),
                ( Atom = in(User) ; Atom = in(User, _) ),
                user:friends(User, _)
            ),
            Members).

isolated(Goal) :-
    abolish_all_tables,
    snapshot(Goal),
    flush_output(user_output).

answer(Group, Answer) :-
    (   is_list(Group),
        ground(Group),
        forall(member(User, Group), user:friends(User, _))
    ->  Answer = Group
    ;   copy_term(Group, Shown, _),
        numbervars(Shown, 0, _, [singletons(true)]),
        Options = [quoted(true), numbervars(true), max_depth(12), spacing(next_argument)],
        format(string(Answer), "~W", [Shown, Options])
    ).
