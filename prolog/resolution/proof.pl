:- module(resolution_proof, [proof/2]).
:- use_module(library(apply), [foldl/4, partition/4]).
:- use_module(library(assoc), [assoc_to_list/2, empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(derivation).

/** <module> The steps that led to the empty clause

A clause C that was derived while the case `n` was assumed is written `~n | C`. So each line
holds outright, and leaving a case is plain resolution.
*/

%!  proof(+Id, -Lines) is det.
%
%   Lines derive record Id, inputs first, each as line(Content, Rule, Parents). Parents are the
%   positions of earlier lines, counted from 1.

proof(Id, Lines) :-
    empty_assoc(Empty),
    ancestors(Id, Empty, Needed),
    assoc_to_list(Needed, Records0),
    partition(is_input, Records0, Inputs0, Derived),
    sort([2, 2], @=<, Inputs0, Inputs),
    append(Inputs, Derived, Records),
    phrase(record_lines(Records, Empty, 0), Lines).

is_input(_-step(_, by(input(_, _), _))).

ancestors(step(_, by(_, Premises)), Needed0, Needed) =>
    foldl(ancestors, Premises, Needed0, Needed).
ancestors(Id, Needed0, Needed), get_assoc(Id, Needed0, _) =>
    Needed = Needed0.
ancestors(Id, Needed0, Needed) =>
    recorded_step(Id, Step),
    put_assoc(Id, Needed0, Step, Needed1),
    ancestors(Step, Needed1, Needed).

record_lines([], _, _) --> [].
record_lines([Id-Step|Records], Positions0, Last) -->
    step_lines(Step, Positions0, Last, Position),
    { put_assoc(Id, Positions0, Position, Positions) },
    record_lines(Records, Positions, Position).

step_lines(step(Content0, by(Rule0, Premises)), Positions, Last0, Position) -->
    premise_lines(Premises, Positions, Parents, Last0, Last),
    { basis(by(Rule0, Premises), Basis),
      findall(-Name, member(case(Name), Basis), Conditions),
      append(Conditions, Content0, Content),
      shown_rule(Rule0, Rule),
      Position is Last + 1
    },
    [line(Content, Rule, Parents)].

shown_rule(assumption(_), Rule) => Rule = unfolding.
shown_rule(discharge(_), Rule) => Rule = resolution.
shown_rule(Rule0, Rule) => Rule = Rule0.

premise_lines([], _, [], Last, Last) --> [].
premise_lines([Premise|Premises], Positions, [Parent|Parents], Last0, Last) -->
    (   { integer(Premise) }
    ->  { get_assoc(Premise, Positions, Parent), Last1 = Last0 }
    ;   step_lines(Premise, Positions, Last0, Parent),
        { Last1 = Parent }
    ),
    premise_lines(Premises, Positions, Parents, Last1, Last).
