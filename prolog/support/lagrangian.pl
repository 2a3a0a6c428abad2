:- module(hybrid_lagrangian,
          [ relaxation/5,               % +Graph, +Weights, +Rows, +Requirements, -Relaxation
            lagrangian_bound/8          % +Relaxation, +Steps, +Target, +Slacks, +Candidates,
                                        % +Multipliers0, -Multipliers, -Bound
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3, maplist/5]).
:- use_module(requirements).
:- set_prolog_flag(optimise, true).

/** <module> The Lagrangian bound on a group under requirements

Give each requirement a multiplier of 0 or more. A user's _reduced weight_ is
their weight less their coefficients times the multipliers. The users who join a
group then add no more than its slacks times the multipliers, plus their reduced
weights. Most of those are negative, and of the rest a colour class gives at
most one: its _leader_.

The bound holds for any multipliers. Polyak's subgradient steps find better
ones, by raising that of each requirement that the leaders break and lowering
the others. All the arithmetic is on integers.
*/

%!  relaxation(+Graph, +Weights, +Rows, +Requirements:list, -Relaxation) is det.
%
%   Relaxation is what the bound needs to know. Argument N of Weights is user N's
%   weight, in the same fine unit as the multipliers.

relaxation(graph(Friends, _), Weights, Rows, Requirements,
           relaxation(Friends, Weights, Rows, Norms)) :-
    maplist(typical_coefficient, Requirements, Norms).

typical_coefficient([_, Coefficients, _], Norm) :-
    foldl(add_size, Coefficients, 0, Total),
    length(Coefficients, Count),
    Norm is max(1, Total // max(1, Count)).

add_size(Coefficient, Total0, Total) :-
    Total is Total0 + abs(Coefficient).

%!  lagrangian_bound(+Relaxation, +Steps, +Target, +Slacks:list, +Candidates,
%!                   +Multipliers0:list, -Multipliers:list, -Bound) is semidet.
%
%   Multipliers are the best met within Steps of Multipliers0. Fails if some
%   multipliers show that Candidates cannot add the weight Target. Bound is
%   bound(Most, Constant, Ranking): the most they can add, the part of that due
%   to Slacks, and Reduced-User for each candidate, the highest first.

lagrangian_bound(Relaxation, Steps, Target, Slacks, Candidates, Multipliers0, Multipliers, Bound) :-
    descending(Candidates, Users),
    Node = node(Relaxation, Target, Slacks, Users),
    bound_at(Node, Multipliers0, Bound0, Leaders),
    descend(Steps, Node, Multipliers0-Bound0, Leaders, Multipliers0-Bound0, Multipliers-Bound).

descending(Set0, Users0) :-
    (   Set0 == 0
    ->  Users0 = []
    ;   User is msb(Set0),
        Set is Set0 xor (1 << User),
        Users0 = [User|Users],
        descending(Set, Users)
    ).

descend(Steps0, Node, Multipliers0-Bound0, Leaders0, Best0, Best) :-
    (   Steps0 > 0,
        step(Node, Bound0, Leaders0, Multipliers0, Multipliers)
    ->  bound_at(Node, Multipliers, Bound, Leaders),
        lower(Multipliers-Bound, Best0, Best1),
        Steps is Steps0 - 1,
        descend(Steps, Node, Multipliers-Bound, Leaders, Best1, Best)
    ;   Best = Best0
    ).

lower(First, Second, Lower) :-
    First = _-bound(Most1, _, _),
    Second = _-bound(Most2, _, _),
    (   Most1 < Most2
    ->  Lower = First
    ;   Lower = Second
    ).

%!  step(+Node, +Bound, +Leaders:list, +Multipliers0:list, -Multipliers:list) is semidet.
%
%   Multipliers would take the bound to just below the target, if it fell in a
%   straight line. Fails if no multiplier would move.

step(node(relaxation(_, _, Rows, Norms), Target, Slacks, _), bound(Most, _, _), Leaders,
     Multipliers0, Multipliers) :-
    slacks_after(Leaders, Rows, Slacks, Left),
    maplist(slope, Left, Multipliers0, Norms, Slopes),
    foldl(add_product, Slopes, Slopes, 0, Length),
    Length > 0,
    Distance is (Most - Target) * 5 // 4 + max(1, abs(Target) >> 9),
    maplist(move(Distance, Length), Slopes, Norms, Multipliers0, Multipliers).

% In 256ths of a typical coefficient, so that requirements of any scale move alike.
slope(Slack, Multiplier, Norm, Slope) :-
    (   Multiplier == 0,
        Slack > 0
    ->  Slope = 0
    ;   Slope is Slack * 256 // Norm
    ).

move(Distance, Length, Slope, Norm, Multiplier0, Multiplier) :-
    Multiplier is max(0, Multiplier0 - Distance * Slope * 256 // (Length * Norm)).

add_product(X, Y, Sum0, Sum) :-
    Sum is Sum0 + X * Y.

%!  bound_at(+Node, +Multipliers:list, -Bound, -Leaders:list) is semidet.
%
%   Fails if the bound at Multipliers falls short of the node's target.

bound_at(node(Relaxation, Target, Slacks, Users), Multipliers,
         bound(Most, Constant, Ranking), Leaders) :-
    Relaxation = relaxation(Friends, Weights, Rows, _),
    coefficient_lists(Rows, Coefficients),
    compound_name_arguments(Term, multipliers, Multipliers),
    reduced_weights(Users, Weights, Coefficients, Term, Pairs),
    sort(1, @>=, Pairs, Ranking),
    foldl(add_product, Multipliers, Slacks, 0, Constant),
    leaders(Ranking, Friends, 0, [], Leaders, Constant, Most),
    Most >= Target.

reduced_weights([], _, _, _, []).
reduced_weights([User|Users], Weights, Coefficients, Multipliers, [Reduced-User|Pairs]) :-
    arg(User, Weights, Weight),
    arg(User, Coefficients, Own),
    reduce(Own, Multipliers, Weight, Reduced),
    reduced_weights(Users, Weights, Coefficients, Multipliers, Pairs).

reduce([], _, Weight, Weight).
reduce([Row-Coefficient|Coefficients], Multipliers, Weight0, Weight) :-
    arg(Row, Multipliers, Multiplier),
    Weight1 is Weight0 - Multiplier * Coefficient,
    reduce(Coefficients, Multipliers, Weight1, Weight).

%!  leaders(+Ranking:list, +Friends, +Coloured, +Classes:list, -Leaders:list, +Sum0, -Sum) is det.
%
%   Each user of positive reduced weight joins a class of strangers, or
%   else leads a new one and adds to the Sum.

leaders(Ranking0, Friends, Coloured0, Classes0, Leaders0, Sum0, Sum) :-
    (   Ranking0 = [Reduced-User|Ranking],
        Reduced > 0
    ->  arg(User, Friends, Row),
        Bit is 1 << User,
        Coloured is Coloured0 \/ Bit,
        (   Coloured0 /\ Row =\= Coloured0,
            join_class(Classes0, Row, Bit, Classes)
        ->  Leaders0 = Leaders,
            Sum1 = Sum0
        ;   Classes = [Bit|Classes0],
            Leaders0 = [User|Leaders],
            Sum1 is Sum0 + Reduced
        ),
        leaders(Ranking, Friends, Coloured, Classes, Leaders, Sum1, Sum)
    ;   Leaders0 = [],
        Sum = Sum0
    ).

join_class([Class0|Classes0], Row, Bit, [Class|Classes]) :-
    (   Class0 /\ Row =:= 0
    ->  Class is Class0 \/ Bit,
        Classes = Classes0
    ;   Class = Class0,
        join_class(Classes0, Row, Bit, Classes)
    ).
