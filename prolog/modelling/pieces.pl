:- module(hybrid_pieces,
          [ new_table/1,                % -Table
            table_atoms/2,              % +Table, -Pairs
            numbered_atoms/3,           % +Table, +Numbers, -Atoms
            release/2,                  % +Table, +Collected
            collect/3,                  % :Encoding, +Table, -Collected
            describe/3,                 % +Table, +Collected, -Names
            reserved/1,                 % +Term
            signed/1,                   % +Term
            quoted/2,                   % +Term, -Text
            brief/2                     % +Term, -Text
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(python).
:- use_module(slips).
:- set_prolog_flag(generate_debug_info, false).
:- set_prolog_flag(optimise, true).

/** <module> From the solutions of an encoding to a `Constraints` in Python

A _table_ numbers the atoms, and the formulas that are nested in others. Each
constraint becomes one or more _pieces_ over those numbers. A piece is a list:

  - the literals of a clause
  - [-(Role, Kind, Literals, Weights, Bound)], where Role is `hard`, or the
    number that stands for this formula
  - [-(soft, Weight, Literal)]

_Collected_ is collected(Data, Batches): the Python object, and a trie with the
names of the pieces, batch by batch. They stay off the stacks, since there may
be millions and they are seldom wanted.
*/

:- meta_predicate collect(2, +, -).

%!  new_table(-Table) is det.

new_table(table(Trie, 0)) :-
    trie_new(Trie).

%!  table_atoms(+Table, -Pairs:list) is det.
%
%   Pairs are Atom-Number, in the standard order.

table_atoms(table(Trie, _), Pairs) :-
    findall(Atom-Number, ( trie_gen(Trie, Atom, Number), Number > 0 ), Unsorted),
    keysort(Unsorted, Pairs).

%!  numbered_atoms(+Table, +Numbers:list, -Atoms:list) is det.

numbered_atoms(Table, Numbers, Atoms) :-
    Table = table(Trie, Size),
    functor(Row, atoms, Size),
    findall(Number-Atom, ( trie_gen(Trie, Atom, Number), Number > 0 ), Pairs),
    maplist(place(Row), Pairs),
    pairs_keys_values(Wanted, Numbers, Atoms),
    maplist(place(Row), Wanted).

place(Row, Number-Atom) :-
    arg(Number, Row, Atom).

%!  release(+Table, +Collected) is det.
%
%   Free them now. The garbage collector does not know how large they are.

release(table(Trie, _), collected(Data, Batches)) :-
    trie_destroy(Trie),
    trie_destroy(Batches),
    python(Data:clear(), _).

%!  collect(:Encoding, +Table, -Collected) is det.
%
%   @error bad_constraint(Name, Fault)

collect(Encoding, Table, collected(Data, Batches)) :-
    strip_module(Encoding, Module, Closure),
    must_be(callable, Closure),
    forall(unnamed(Module, Closure, Text), python('hybrid.errors':note(Text), _)),
    python('hybrid.modelling.constraints':'Constraints'(), Data),
    trie_new(Batches),
    Table = table(Trie, _),
    forall(findnsols(20000, piece(Name, Items, Tail),
                     piece(Encoding, Table, Trie, Name, Items, Tail), Pieces),
           (   joined(Pieces, Names, All),
               trie_property(Batches, value_count(Batch)),
               trie_insert(Batches, Batch, Names),
               arg(2, Table, Size),
               python(Data:extend(All, Size), _)
           )).

% One flat list crosses to Python much sooner than a list for each clause.
joined([], [], []).
joined([piece(Name, Items, Tail)|Pieces], [Name|Names], Items) :-
    joined(Pieces, Names, Tail).

piece(Encoding, Table, Trie, Name, Items, Tail) :-
    call(Encoding, Name, Constraint),
    (   ground(Constraint)
    ->  (   known_clause(Constraint, Trie, Items, Tail)
        ->  true
        ;   b_setval(hybrid_constraint, Encoding-Name),     % For a warning
            catch(top(Constraint, Table, Pieces, []), fault(Fault), refuse(Name, Fault)),
            member(Piece, Pieces),
            append(Piece, [0|Tail], Items)
        )
    ;   refuse(Name, unbound(Constraint))
    ).

% Nearly all of a large encoding comes this way. The trie holds literals of both signs.
known_clause([], _, [0|Tail], Tail).
known_clause([Literal|Literals], Trie, [Number|Numbers], Tail) :-
    trie_lookup(Trie, Literal, Number),
    known_clause(Literals, Trie, Numbers, Tail).

top(soft(Weight, F), Table) -->
    !,
    { whole(weight, Weight) },
    literal(F, Table, Literal),
    [[-(soft, Weight, Literal)]].
top(and(Fs), Table) -->
    !,
    { listed(Fs) },
    conjuncts(Fs, Table).
top(F, Table) -->
    (   formula(F, Table, Kind, Literals, Weights, Bound)
    ->  (   { Kind == or }
        ->  [Literals]
        ;   [[-(hard, Kind, Literals, Weights, Bound)]]
        )
    ;   literal(F, Table, Literal),
        [[Literal]]
    ).

conjuncts([], _) -->
    [].
conjuncts([F|Fs], Table) -->
    (   { F = soft(_, _) }
    ->  { throw(fault(nested_soft(F))) }
    ;   top(F, Table)
    ),
    conjuncts(Fs, Table).

literal(F, Table, Literal) -->
    (   { arg(1, Table, Trie), trie_lookup(Trie, F, Literal) }
    ->  []
    ;   { negation(F, Positive) }
    ->  literal(Positive, Table, Opposite),
        { Literal is -Opposite }
    ;   formula(F, Table, Kind, Literals, Weights, Bound)
    ->  { next_number(Table, Literal) },
        [[-(Literal, Kind, Literals, Weights, Bound)]]
    ;   { new_atom(F, Table, Literal) }
    ).

negation(-F, F).
negation(N, Positive) :-                % As in DIMACS. Prolog reads -1 as a number, not as -(1).
    integer(N),
    N < 0,
    Positive is -N.

literals([], _, []) -->
    [].
literals([F|Fs], Table, [Literal|Literals]) -->
    literal(F, Table, Literal),
    literals(Fs, Table, Literals).

formula(F, Table, Kind, Literals, Weights, Bound) -->
    (   { connective(F, Kind, Fs) }
    ->  { listed(Fs), Weights = [], Bound = 0 }
    ;   { counting(F, Kind, Bound, Items) }
    ->  { whole(bound, Bound), listed(Items), weighted(Items, Weights, Fs) }
    ),
    literals(Fs, Table, Literals).

connective([], or, []).
connective([F|Fs], or, [F|Fs]).
connective(or(Fs), or, Fs).
connective(and(Fs), and, Fs).
connective(implies(F, G), or, [-F, G]).
connective(iff(F, G), iff, [F, G]).

counting(at_most(K, Items), at_most, K, Items).
counting(at_least(K, Items), at_least, K, Items).
counting(exactly(K, Items), exactly, K, Items).

weighted([], [], []).
weighted([Item|Items], [Weight|Weights], [F|Fs]) :-
    (   Item = Weight*F
    ->  whole(weight, Weight)
    ;   Weight-F = 1-Item
    ),
    weighted(Items, Weights, Fs).

new_atom(Atom, Table, Number) :-
    ( mistake(Atom, Fault) -> throw(fault(Fault)) ; true ),
    next_number(Table, Number),
    Opposite is -Number,
    arg(1, Table, Trie),
    (   suspect(Atom, Trie, Advice)
    ->  b_getval(hybrid_constraint, _-Name),
        maplist(brief, [Name, Atom], [Named, Shown]),
        format(string(Text), "constraint ~w: ~w is taken for an atom; for a formula, write ~w",
               [Named, Shown, Advice]),
        python('hybrid.errors':note(Text), _)
    ;   true
    ),
    trie_insert(Trie, Atom, Number),
    trie_insert(Trie, -Atom, Opposite).

% Each kind only once. No literal is like these keys, as literals are ground.
suspect(Atom, Trie, Advice) :-
    (   lookalike(Atom, Advice)
    ->  trie_insert(Trie, noted(Advice, _), 0)
    ;   compound(Atom),
        compound_name_arity(Atom, Name, Arity),
        trie_insert(Trie, noted(Name, Arity, _), 0),
        misspelt(Atom, Advice),
        b_getval(hybrid_constraint, (Module:_)-_),
        \+ sub_atom(Module, 0, _, _, hybrid_)   % A course file's variables are never formulas.
    ).

next_number(Table, Number) :-
    arg(2, Table, Last),
    Number is Last + 1,
    nb_setarg(2, Table, Number).

% As atoms these would be free to be true, and the constraint would silently say nothing.
mistake(soft(W, F), nested_soft(soft(W, F))).
mistake(\+ F, negation(F)).
mistake(W*F, stray_weight(W*F)) :-
    number(W).

% These may be meant as atoms, as in a Tseitin encoding, but seldom are.
lookalike(not(_), '-F').
lookalike(~(_), '-F').
lookalike((_ -> _), 'implies(F, G)').
lookalike((_ => _), 'implies(F, G)').
lookalike(and(_, _), 'and([F, G])').
lookalike(or(_, _), 'or([F, G])').
lookalike((_ ; _), 'or([F, G])').
lookalike(xor(_, _), '-iff(F, G)').
lookalike(atMost(_, _), 'at_most(K, Fs)').
lookalike(atLeast(_, _), 'at_least(K, Fs)').
lookalike(First-_, '-(x-I), with brackets') :-
    signed(First).

%!  signed(+Term) is semidet.
%
%   Term starts with a sign, though it may negate only a part: -x-I-J is read as (-x)-I-J.

signed(-_).
signed(\+ _).
signed(First-_) :-
    signed(First).

%!  reserved(+Term) is semidet.
%
%   Term cannot be an atom of an encoding, or not without a warning.

reserved(Term) :-
    (   negation(Term, _)
    ;   connective(Term, _, _)
    ;   counting(Term, _, _, _)
    ;   mistake(Term, _)
    ;   lookalike(Term, _)
    ;   Term = _*_
    ),
    !.

whole(Role, Number) :-
    ( integer(Number) -> true ; throw(fault(not_whole(Role, Number))) ).

listed(List) :-
    ( is_list(List) -> true ; throw(fault(not_list(List))) ).

refuse(Name, Fault) :-
    copy_term(bad_constraint(Name, Fault), Formal, _),
    throw(error(Formal, _)).

%!  describe(+Table, +Collected, -Names:list) is det.
%
%   Tell Python the text of the atoms and of Names, which are the distinct
%   names of the pieces in the order in which they first came.

describe(Table, collected(Data, Batches), Names) :-
    findall(Batch-Some, trie_gen(Batches, Batch, Some), Unsorted),
    keysort(Unsorted, Sorted),
    pairs_keys_values(Sorted, _, Lists),
    append(Lists, All),
    trie_new(Seen),
    number_names(All, Seen, 0, Named, Names),
    maplist(quoted, Names, Texts),
    table_atoms(Table, Pairs),
    findall(Text-Number, ( member(Atom-Number, Pairs), quoted(Atom, Text) ), Atoms),
    python(Data:describe(Atoms, Texts, Named), _).

number_names([], _, _, [], []).
number_names([Name|All], Seen, Count, [Number|Named], Names) :-
    (   trie_lookup(Seen, Name, Number)
    ->  number_names(All, Seen, Count, Named, Names)
    ;   trie_insert(Seen, Name, Count),
        Number = Count,
        Names = [Name|Others],
        Next is Count + 1,
        number_names(All, Seen, Next, Named, Others)
    ).

%!  quoted(+Term, -Text:string) is det.

quoted(Term, Text) :-
    (   ground(Term)
    ->  format(string(Text), "~q", [Term])
    ;   copy_term(Term, Copy, _),
        numbervars(Copy, 0, _, [singletons(true)]),
        format(string(Text), "~q", [Copy])
    ).

:- multifile prolog:error_message//1.

prolog:error_message(bad_constraint(Name, Fault)) -->
    { fault(Fault, Format, Terms),
      maplist(brief, [Name|Terms], [Text|Texts])
    },
    [ 'constraint ~w: '-[Text], Format-Texts ].

%!  brief(+Term, -Text:string) is det.
%
%   Term for a message.

brief(Term, Text) :-
    copy_term(Term, Copy, _),
    term_variables(Copy, Unbound),
    maplist(=('$VAR'('_')), Unbound),
    format(string(Text), "~W", [Copy, [quoted(true), numbervars(true), max_depth(10)]]).

fault(unbound(F), 'a variable is unbound in ~w', [Part]) :-
    unbound_part(F, Part).
fault(not_whole(Role, N), 'the ~w ~w is not an integer', [Role, N]).
fault(not_list(Term), '~w is not a list', [Term]).
fault(nested_soft(F), '~w is inside a formula, and soft/2 belongs at the top', [F]).
fault(negation(F), '~w is no negation here: write ~w', [\+ F, -F]).
fault(stray_weight(F), '~w has a weight outside at_most, at_least and exactly', [F]).

% In a long list, the culprit would be cut off.
unbound_part(F, Part) :-
    (   sub_term(List, F),
        is_list(List),
        member(Item, List),
        compound(Item),
        \+ ground(Item)
    ->  unbound_part(Item, Part)
    ;   Part = F
    ).
