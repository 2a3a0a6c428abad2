:- module(hybrid_answers,
          [ answer_template/3,          % +Form, +Shown, -Template
            answer/2,                   % +Template, -Answer
            gathered/3                  % +Form, +Answers, -Data
          ]).
:- use_module(library(apply), [convlist/3, foldl/4, maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(marshal).
:- set_prolog_flag(generate_debug_info, false).

/** <module> A solution as Python gets it

An answer has one of three forms:

  - `text`: a line as the top level would print it.
  - Depth-Strings, as for all_plain/3: the list of the values if Janus can carry
    them as they are, and they hold unconditionally. Otherwise a dict of the
    marshalled `values`. It may also have the marshalled `constraints`, and
    `undefined`, which is 1 or 0. The constraints are text if one is too deep,
    as a domain with many holes is.
  - bulk(Depth-Strings): the same, but ground values are left for gathered/3.
*/

%!  answer_template(+Form, +Shown:list, -Template) is det.
%!  answer(+Template, -Answer) is det.
%
%   After each solution, Answer has the values of the Name=Variable pairs in Shown.

answer_template(text, Shown, text(Shown)) :-
    !.
answer_template(bulk(Depth-_), Shown, bulk(Shown, Depth, Values)) :-
    !,
    maplist(arg(2), Shown, Values).
answer_template(Depth-Strings, Shown, values(Shown, Depth, Strings, Values)) :-
    maplist(arg(2), Shown, Values).

answer(text(Shown), Line) :-
    line(Shown, Line).
answer(values(Shown, Depth, Strings, Values), Answer) :-
    (   all_plain(Values, Depth, Strings),
        '$tbl_delay_list'([])
    ->  Answer = Values
    ;   ground(Values),
        '$tbl_delay_list'([])
    ->  marshal_terms(Values, [], Depth, Items),
        Answer = _{values:Items}
    ;   marshalled(Shown, Depth, Answer)
    ).
answer(bulk(Shown, Depth, Values), Answer) :-
    (   ground(Values),
        '$tbl_delay_list'([])
    ->  Answer = Values
    ;   marshalled(Shown, Depth, Answer)
    ).

%!  gathered(+Form, +Answers:list, -Data) is det.
%
%   Data has the Answers that were found in bulk(Form). The ground ones are in
%   `columns`, which is several times as quick. `others` has a [Place, Answer]
%   for each of the rest. A few plain answers stay as they are.

gathered(Depth-Strings, Answers, Answers) :-
    Answers \= [_, _, _, _, _, _, _, _|_],
    succ(Depth, Deeper),
    all_plain(Answers, Deeper, Strings),
    !.
gathered(Depth-Strings, Answers, _{count:Count, columns:Items, others:Others}) :-
    length(Answers, Count),
    ground_rows(Answers, 0, Rows, Others),
    columns(Rows, Columns),
    maplist(column(Depth, Strings), Columns, Items).

ground_rows([], _, [], []).
ground_rows([Answer|Answers], Place, Rows0, Others0) :-
    (   is_list(Answer)
    ->  Rows0 = [Answer|Rows],
        Others0 = Others
    ;   Rows0 = Rows,
        Others0 = [[Place, Answer]|Others]
    ),
    succ(Place, Next),
    ground_rows(Answers, Next, Rows, Others).

columns(Rows, Columns) :-
    (   Rows = [[_|_]|_]
    ->  Columns = [Column|More],
        heads(Rows, Column, Rests),
        columns(Rests, More)
    ;   Columns = []
    ).

heads([], [], []).
heads([[Head|Rest]|Rows], [Head|Heads], [Rest|Rests]) :-
    heads(Rows, Heads, Rests).

column(Depth, Strings, Values, [@(Plain), Data]) :-
    (   all_plain(Values, Depth, Strings)
    ->  Plain = true,
        Data = Values
    ;   Plain = false,
        marshal_list(Values, Depth, Data)
    ).

marshalled(Shown0, Depth, _{values:Items, constraints:Marshalled, undefined:Undefined}) :-
    conditions(Shown0, Shown, Constraints, Undefined),
    maplist(arg(2), Shown, Values),
    term_variables(Constraints, Constrained),
    convlist(name_among(Constrained), Shown, Named),
    number_variables(Values-Constraints, Named, Names),
    marshal_terms(Values, Names, Depth, Items),
    catch(marshal_terms(Constraints, Names, Depth, Marshalled),
          error(resource_error(nesting), _),
          maplist(written(Names, 999), Constraints, Marshalled)).

name_among(Variables, Name=Value, Name=Value) :-
    member(Variable, Variables),
    Variable == Value,
    !.

% Shown is a copy of Shown0 without attributes, for which Constraints stand.
conditions(Shown0, Shown, Constraints, Undefined) :-
    ( '$tbl_delay_list'([]) -> Undefined = 0 ; Undefined = 1 ),
    (   term_attvars(Shown0, [])
    ->  Shown = Shown0,
        Constraints = []
    ;   copy_term(Shown0, Shown, Goals),
        maplist(unqualified, Goals, Constraints)
    ).

unqualified(Goal0, Goal) :-
    (   Goal0 = freeze(Variable, user:Delayed)
    ->  Goal = freeze(Variable, Delayed)
    ;   strip_module(Goal0, _, Goal)
    ).

line(Shown0, Line) :-
    conditions(Shown0, Shown, Constraints, Undefined),
    (   \+ acyclic_term(Shown)
    ->  throw(error(resource_error(nesting), _))
    ;   ground(Shown-Constraints)
    ->  Names = []
    ;   top_level_names(Shown, Constraints, Names)
    ),
    convlist(binding(Names), Shown, Bindings),
    maplist(written(Names, 999), Constraints, Goals),
    ( Undefined == 1 -> Truth = [undefined] ; Truth = [] ),
    append([Bindings, Goals, Truth], Parts),
    (   Parts == []
    ->  Line = "true"
    ;   with_commas(Parts, Pieces),
        atomics_to_string(Pieces, Line)
    ).

with_commas([Part], [Part]) :-
    !.
with_commas([Part|Parts], [Part, ', '|Pieces]) :-
    with_commas(Parts, Pieces).

% A variable goes by its last name in the goal, else by _ if it occurs once, else by _A, _B...
top_level_names(Shown, Constraints, Names) :-
    foldl(own_name, Shown, [], Own),
    term_singletons(Shown-Constraints, Singletons),
    term_variables(Shown-Constraints, Variables),
    copy_term(Own-Singletons-Variables, OwnCopy-SingletonLabels-Labels),
    maplist(own_label, OwnCopy),
    maplist(label('_'), SingletonLabels),
    foldl(letter, Labels, 0, _),
    maplist(name_value, Labels, Variables, Names).

own_name(Name=Value, Names0, Names) :-
    ( var(Value) -> Names = [Name=Value|Names0] ; Names = Names0 ).

own_label(Name=Label) :-
    label(Name, Label).

label(Name, Label) :-
    ignore(Label = Name).

letter(Label, Count0, Count) :-
    (   var(Label)
    ->  format(atom(Label), "_~W", ['$VAR'(Count0), [numbervars(true)]]),
        Count is Count0 + 1
    ;   Count = Count0
    ).

name_value(Name, Value, Name=Value).

binding(Names, Name=Value, Text) :-
    written(Names, 699, Value, Written),
    \+ ( var(Value), atom_string(Name, Written) ),
    atomics_to_string([Name, ' = ', Written], Text).

written(Names, Priority, Term, Text) :-
    format(string(Text), "~W",
           [ Term,
             [ quoted(true), portray(true), numbervars(true), spacing(next_argument),
               priority(Priority), cycles(true), variable_names(Names), module(user)
             ]
           ]).
