:- module(resolution_index,
          [ clear_index/0, activate/2, deactivate/1, active/2,
            add_pattern/4, generalisation/4, instance_holder/2
          ]).
:- set_prolog_flag(optimise, true).
:- use_module(library(lists), [append/3, member/2, nth0/3]).
:- use_module(terms).

/** <module> The active clauses, and finding those that match

Simplification asks two questions. "Which active clauses hold an instance of this pattern?" is
asked once for each given clause, and is left to Prolog's clause indexing.

"Which stored patterns match this frozen term?" is asked of every part of every new clause. A
discrimination tree answers it: patterns are spelt out symbol by symbol, and share their
beginnings. Each edge is a fact whose head does one step of matching, on a stack of the terms
still to match and a list of the values of the variables so far.
*/

%!  active(?Id, ?Frozen) is nondet.

:- dynamic active/2, holds/2, edge/7, child/3, leaf/4.

%!  clear_index is det.

clear_index :-
    deactivate(_),
    retractall(edge(_, _, _, _, _, _, _)),
    retractall(child(_, _, _)).

%!  activate(+Id, +Frozen) is det.

activate(Id, Clause) :-
    assertz(active(Id, Clause)),
    findall(Term, ( member(Literal, Clause), argument_subterm(Literal, Term) ), Terms0),
    sort(Terms0, Terms),
    forall(member(Term, Terms), assertz(holds(Term, Id))).

%!  deactivate(?Id) is det.

deactivate(Id) :-
    retractall(active(Id, _)),
    retractall(holds(_, Id)),
    retractall(leaf(_, _, _, Id)).

%!  instance_holder(+Pattern, -Id) is nondet.
%
%   The active clause Id has an atom or a term that is an instance of the thawed Pattern.

instance_holder(Pattern, Id) :-
    holds(Pattern, Id).

%!  add_pattern(+Tree:atom, +Pattern, +Value, +Id) is det.
%
%   File Value, which may share variables with the thawed Pattern, for the active clause Id.

add_pattern(Tree, Pattern, Value, Id) :-
    frozen(Pattern, Frozen),
    path([Frozen], 0, Tree, Node),
    assertz(leaf(Node, Pattern, Value, Id)).

% Frozen variables are numbered as they first appear, so those below Known have been met.
path([], _, Node, Node).
path([Term|Terms0], Known0, Node0, Node) :-
    label(Term, Known0, Known, Label, Arguments),
    (   child(Node0, Label, Node1)
    ->  true
    ;   flag(resolution_nodes, Node1, Node1 + 1),
        assertz(child(Node0, Label, Node1)),
        add_edge(Label, Node0, Node1)
    ),
    append(Arguments, Terms0, Terms),
    path(Terms, Known, Node1, Node).

label(Term, Known0, Known, Label, Arguments) :-
    (   Term == Known0
    ->  Known is Known0 + 1,
        Label-Arguments = new-[]
    ;   integer(Term)
    ->  Back is Known0 - Term - 1,
        Known-Label-Arguments = Known0-again(Back)-[]
    ;   Term =.. [Name|Arguments],
        length(Arguments, Arity),
        Known-Label = Known0-Name/Arity
    ).

add_edge(new, From, To) :-
    assertz(edge(From, Term, Stack, Stack, Values, [Term|Values], To)).
add_edge(again(Back), From, To) :-
    nth0(Back, Values, Term),
    assertz(edge(From, Term, Stack, Stack, Values, Values, To)).
add_edge(Name/Arity, From, To) :-
    length(Arguments, Arity),
    Term =.. [Name|Arguments],
    append(Arguments, Stack0, Stack),
    assertz(edge(From, Term, Stack0, Stack, Values, Values, To)).

%!  generalisation(+Tree, +Frozen, -Value, ?Id) is nondet.
%
%   A pattern of the active clause Id matches Frozen, and Value is what was filed with it.

generalisation(Tree, Term, Value, Id) :-
    (   var(Id)
    ->  descend([Term], Tree, [], Node),
        leaf(Node, Term, Value, Id)
    ;   leaf(Node, Term, Value, Id),
        descend([Term], Tree, [], Node)
    ).

descend([], Node, _, Node).
descend([Term|Stack0], Node0, Values0, Node) :-
    edge(Node0, Term, Stack0, Stack, Values0, Values, Node1),
    descend(Stack, Node1, Values, Node).
