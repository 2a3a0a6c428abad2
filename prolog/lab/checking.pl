:- module(hybrid_checking,
          [ stage_course/1,             % +Programs
            load_course/0,
            pose_course/1,              % -Form
            pose/4,                     % +File, +Text, +Inputs, -Posed
            sole_encoding/3,            % +File, +Arity, -Name
            searches/1,                 % -Names
            uses_graph/1,               % +DataFiles
            goal_answers/5,             % +K, +Shape, +Most, +Inferences, -Listing
            goal_encoding/3             % +K, +Inferences, -Encoding
          ]).
:- use_module(library(apply), [exclude/3, include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, last/2, member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(option), [option/3]).
:- use_module(library(prolog_wrap), [wrap_predicate/4]).
:- use_module('../bridge/goals').
:- use_module('../bridge/provided').
:- use_module('../bridge/scripts').
:- use_module(user_backend).
:- autoload('../course/course', [course_encoding/3, course_file/0, course_goal/2]).
:- autoload('../modelling/pieces', [collect/3, describe/3, new_table/1, table_atoms/2]).

/** <module> What one program makes of a goal, to be compared with what another does

The goal is posed once, and then asked for many sizes and graphs. Its _form_ is
`plain`, `encoding`, or `wrapped` if all that it does is to call sat_model/2,3.
A course file's is `course`, or `bounded` if it optimises.
*/

:- dynamic staged/1, starts/1, plain/3, encoding/3, course/1.

%!  stage_course(+Programs:list) is det.
%!  load_course is det.
%!  pose_course(-Form) is det.
%
%   Loading is a step of its own, so that it can be a directive, whose errors are noted.

stage_course(Programs) :-
    assertz(staged(Programs)).

load_course :-
    staged(Programs),
    load_unstarted(Programs, Starts),
    assertz(starts(Starts)).

pose_course(Form) :-
    staged([_|Others]),
    findall(File, member(File-_, Others), Files),
    set_prolog_flag(os_argv, [hybrid|Files]),
    starts(Starts),
    catch(( course_file -> course_goal(Starts, Goal) ; Reason = "it has no writeClauses" ),
          unconventional(Reason), true),
    (   nonvar(Reason)
    ->  Form = unconventional-Reason
    ;   assertz(course(Goal)),
        ( Goal = writeClauses(_) -> Form = bounded-[] ; Form = course-[] )
    ).

%!  pose(+File, +Text, +Inputs:list, -Posed) is det.
%
%   Inputs is ['K'] or []. Posed is Form-Names, with the names of the variables to compare.

pose(File, Text, Inputs, Form-Names) :-
    read_goal(Text, Inputs, text, _),   % For its errors
    term_string(Term, Text, [module(user), variable_names(Bindings)]),
    ( Inputs == [] -> true ; memberchk('K'=K, Bindings) ),
    exclude(unshown(Inputs), Bindings, Shown),
    maplist(arg(1), Shown, Names),
    maplist(arg(2), Shown, Values),
    ( Term = (?- Goal) -> true ; Goal = Term ),
    (   as_encoding(File, Goal, Form, Encoding, Patterns)
    ->  assertz(encoding(K, Encoding, Patterns))
    ;   Form = plain
    ),
    ( defines(File, Goal, 0, Module) -> true ; Module = user ),
    assertz(plain(K, Module:Goal, Values)),
    (   current_predicate(clpfd:labeling/2)
    ->  wrap_predicate(clpfd:labeling(Options, _), hybrid_checking, Labeling,
                       ( Labeling, hybrid_checking:note_objective(Options) ))
    ;   true
    ).

:- public note_objective/1.

note_objective(Options) :-
    (   member(Option, Options),
        memberchk(Option-Sign, [min(Cost)-1, max(Cost)-(-1)])
    ->  clpfd:'#='(Value, Cost),
        b_setval(hybrid_checked_objective, Sign-Value)
    ;   true
    ).

% The answer in hand rests on a labeling, or on a solver, that minimises Sign*Value.
objective(Sign, Value) :-
    (   nb_current(hybrid_checked_objective, Sign-Value)
    ->  true
    ;   nb_current(hybrid_objective, Optimum-Value),
        janus:py_call(Optimum:sign, Sign)
    ),
    integer(Value).

unshown(Inputs, Name=_) :-
    ( memberchk(Name, Inputs) -> true ; sub_atom(Name, 0, _, _, '_') ).

as_encoding(File, Goal, Form, Module:Encoding, Patterns) :-
    (   model_call(Goal, Encoding, _, Patterns)
    ->  Form = encoding,
        ( defines(File, Encoding, 2, Module) -> true ; Module = user )
    ;   defines(File, Goal, 0, Module)
    ->  Form = wrapped,
        predicate_property(Module:Goal, number_of_clauses(1)),
        \+ predicate_property(Module:Goal, foreign),
        copy_term(Goal, General),
        clause(Module:Goal, Body),
        Goal =@= General,
        model_call(Body, Encoding, True, Patterns),
        once(( sub_term(Part, Goal), Part == True ))
    ;   Form = encoding,
        Patterns = [_],
        (   defines(File, Goal, 2, Module),
            \+ predicate_property(Module:Goal, defined)     % As maplist/2 is, in a library
        ->  Encoding = Goal
        ;   defines(File, Goal, 1, Module),     % Its last argument stands for the model
            Goal =.. Parts,
            append([Name|Arguments], [_], Parts),
            Encoding =.. [Name|Arguments],
            length(Parts, Arity),
            states_constraints(Module:Name/Arity)
        )
    ).

model_call(sat_model(Encoding, True), Encoding, True, [_]).
model_call(sat_model(Encoding, True, Options), Encoding, True, Patterns) :-
    is_list(Options),
    option(show(Patterns), Options, [_]).

defines(File, Closure, Extra, Module) :-
    callable(Closure),
    functor(Closure, Name, Given, _),
    Arity is Given + Extra,
    search_module(File, Name/Arity, Module).

%!  sole_encoding(+File, +Arity, -Name) is semidet.
%
%   Of the predicates in File that have this Arity, only this one states constraints.

sole_encoding(File, Arity, Name) :-
    findall(Each,
            (   source_file(Module:Head, File),
                functor(Head, Each, Arity),
                states_constraints(Module:Each/Arity)
            ),
            [Name]).

states_constraints(Module:Name/Arity) :-
    functor(Head, Name, Arity),
    clause(Module:Head, _),
    arg(Arity, Head, Constraint),
    nonvar(Constraint),
    (   memberchk(Constraint, [ -_, and(_), or(_), implies(_, _), iff(_, _), soft(_, _),
                                at_most(_, _), at_least(_, _), exactly(_, _) ])
    ;   is_list(Constraint),
        member(Literal, Constraint),
        subsumes_term(-_, Literal)
    ),
    !.

%!  uses_graph(+DataFiles:list) is semidet.
%
%   The program or its goal asks about friends/2, and none of DataFiles gives that.

uses_graph(DataFiles) :-
    \+ ( clause(user:friends(_, _), _, Clause),
         clause_property(Clause, source(File)),
         memberchk(File, DataFiles)
       ),
    users_body(Module:Body),
    sub_term(Goal, Body),
    callable(Goal),
    functor(Goal, Name, Written, _),
    (   Name/Arity = friends/2
    ;   provided(Name/Arity, Source),
        memberchk(Source, [social, interleaved, generate_and_test, bridge/max_clique]),
        functor(Head, Name, Arity),
        \+ ( current_predicate(Module:Name/Arity),
             predicate_property(Module:Head, implementation_module(Module)) )
    ),
    Written =< Arity,
    !.

%!  searches(-Names:list) is det.
%
%   Those of the predicates that can hand a search to a solver which the program or its goal calls.

searches(Names) :-
    findall(Name,
            (   users_body(_:Body),
                sub_term(Goal, Body),
                callable(Goal),
                functor(Goal, Name, _, _),
                memberchk(Name, [ label, labeling, sat_label, sat_labeling,
                                  sat_model, sat_conflict ]),
                \+ ( current_predicate(Name, user:Own),
                     predicate_property(user:Own, implementation_module(user)),
                     \+ current_predicate(clpfd:labeling/2) )
            ),
            Found),
    sort(Found, Names).

users_body(Goal) :-
    plain(_, Goal, _).
users_body(Module:Body) :-
    module_property(Module, class(user)),
    \+ sub_atom(Module, 0, _, _, hybrid_),
    Module \== janus,
    current_predicate(_, Module:Head),
    predicate_property(Module:Head, implementation_module(Module)),
    \+ predicate_property(Module:Head, multifile),
    predicate_property(Module:Head, number_of_rules(Rules)),
    Rules > 0,
    clause(Module:Head, Body).

%!  goal_answers(+K, +Shape, +Most, +Inferences, -Listing:list) is det.
%
%   Listing is [Ending, Spent, Rows, Notes]. A row is Texts-Count: the values of
%   an answer or, if Shape is `atoms`, the items of its last; and how often it
%   came. Ending is `all`, `many` past Most rows, `endless` past so many
%   Inferences, or `worse` once the best under an objective have all come.

goal_answers(K, Shape, Most, Inferences, [Ending, Spent, Rows, Pairs]) :-
    plain(K, Goal, Values),
    trie_new(Seen),
    trie_new(Notes),
    Listed = (   call(Goal),
                 labelled(Values, Notes),
                 texts(Shape, Values, Notes, Texts),
                 ends(Texts, Most, Seen, Notes, Ending)
             ->  true
             ;   Ending = all
             ),
    abolish_all_tables,
    ( limited(snapshot(Listed), Inferences, Spent) -> true ; Ending = endless, Spent = Inferences ),
    findall(Row-Count, trie_gen(Seen, Row, Count), Rows),
    findall(Key-Note, trie_gen(Notes, Key, Note), Pairs),
    maplist(trie_destroy, [Seen, Notes]).

limited(Goal, Inferences, Spent) :-
    statistics(inferences, Before),
    call_with_inference_limit(Goal, Inferences, Outcome),
    !,
    Outcome \== inference_limit_exceeded,
    statistics(inferences, After),
    Spent is After - Before.

% An answer with finite domains left in it stands for each of its solutions.
labelled(Values, Notes) :-
    term_variables(Values, Unbound),
    (   Unbound \== [],
        current_predicate(clpfd:fd_size/2),
        include(finite, Unbound, Finite),
        Finite \== []
    ->  trie_update(Notes, unlabelled, true),
        clpfd:label(Finite)
    ;   true
    ).

finite(Variable) :-
    clpfd:fd_size(Variable, Size),
    integer(Size).

texts(Shape, Values, Notes, Texts) :-
    (   ground(Values)
    ->  Plain = Values
    ;   copy_term(Values, Plain, Pending),
        ( Pending == [] -> Key = unbound ; Key = pending ),
        trie_update(Notes, Key, true),
        numbervars(Plain, 0, _, [singletons(true)])
    ),
    ( Shape == atoms, last(Plain, Items), is_list(Items) -> true ; Items = Plain ),
    maplist(text, Items, Texts).

text(Term, Text) :-
    format(atom(Text), "~q", [Term]).

% Fails to ask for the next answer.
ends(Texts, Most, Seen, Notes, Ending) :-
    ( trie_lookup(Notes, first, _) -> true ; note_first(Texts, Notes) ),
    (   trie_lookup(Notes, objective, Best),
        objective(_, Value),
        Value \== Best
    ->  Ending = worse
    ;   trie_lookup(Seen, Texts, Count)
    ->  More is Count + 1,
        trie_update(Seen, Texts, More),
        fail
    ;   trie_insert(Seen, Texts, 1),
        trie_property(Seen, value_count(Rows)),
        Rows > Most,
        Ending = many
    ).

note_first(Texts, Notes) :-
    trie_insert(Notes, first, Texts),
    (   objective(Sign, Value)
    ->  trie_insert(Notes, objective, Value),
        trie_insert(Notes, sign, Sign)
    ;   true
    ).

%!  goal_encoding(+K, +Inferences, -Encoding) is det.
%
%   Encoding is [Data, Families, Chosen], or `endless`. Families has Text-Family
%   for each atom to compare, and Chosen is whether the goal chose those.
%   For a course file, K is the bound.

goal_encoding(K, Inferences, Encoding) :-
    new_table(Table),
    (   course(First)
    ->  ( integer(K), First = writeClauses(_) -> Goal = writeClauses(K) ; Goal = First ),
        Patterns = [_],
        Collect = collect(course_encoding(Goal), Table, Collected)
    ;   encoding(K, Closure, Patterns),
        abolish_all_tables,
        Collect = snapshot(collect(Closure, Table, Collected))
    ),
    (   limited(Collect, Inferences, _)
    ->  describe(Table, Collected, _),
        Collected = collected(Data, _),
        table_atoms(Table, Pairs),
        findall(Text-Family,
                (   member(Atom-_, Pairs),
                    \+ \+ memberchk(Atom, Patterns),
                    text(Atom, Text),
                    family(Atom, Family)
                ),
                Families),
        ( Patterns =@= [_] -> Chosen = false ; Chosen = true ),
        Encoding = [Data, Families, @(Chosen)]
    ;   Encoding = endless
    ).

family(Atom, Family) :-
    (   Atom = Left-_
    ->  family(Left, Start),
        atom_concat(Start, '-_', Family)
    ;   compound(Atom)
    ->  compound_name_arity(Atom, Name, Arity),
        text(Name/Arity, Family)
    ;   number(Atom)
    ->  Family = 'N'
    ;   text(Atom, Family)
    ).
