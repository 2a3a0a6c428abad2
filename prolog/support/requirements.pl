:- module(hybrid_requirements,
          [ requirement_rows/4,         % +Requirements, +Count, -Rows, -Slacks
            all_met/1,                  % +Slacks
            slacks_after/4,             % +Users, +Rows, +Slacks0, -Slacks
            fitting/5,                  % +Rows, +Slacks, +Candidates0, -Candidates, -Needs
            coefficient_lists/2         % +Rows, -Coefficients
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3, maplist/4, partition/4]).
:- use_module(library(lists), [member/2, reverse/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_keys_values/3]).
:- set_prolog_flag(optimise, true).

/** <module> Linear requirements on a growing group

A requirement is [Users, Coefficients, Limit]: the coefficients of those Users
who are members add up to Limit at most. Quotas, budgets and sizes all take this
form, and "at least" is "at most" with the signs turned. Its _slack_ is the
limit less the members' coefficients. While that is negative it is _short_, and
needs _helpers_: users whose coefficient is negative.

Rows holds the requirements twice, as rows(ByUser, ByRow). Argument N of ByUser
lists Row-Coefficient for user N. ByRow has a term levels(Costs, Helps) for each
row, two lists of Amount-Set with the largest amount first.
*/

%!  requirement_rows(+Requirements:list, +Count, -Rows, -Slacks:list) is det.
%
%   Rows are the Requirements on Count users, and Slacks those of the empty group.

requirement_rows(Requirements, Count, rows(ByUser, ByRow), Slacks) :-
    maplist(row_levels, Requirements, ByRow, Slacks),
    length(Lists, Count),
    maplist(=([]), Lists),
    compound_name_arguments(ByUser, coefficients, Lists),
    foldl(add_row(ByUser), Requirements, 1, _).

row_levels([Users, Coefficients, Limit], levels(Costs, Helps), Limit) :-
    pairs_keys_values(Pairs, Coefficients, Users),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    partition(helping, Groups, Helping, Ascending),
    reverse(Ascending, Costing),
    maplist(level, Helping, Helps),
    maplist(level, Costing, Costs).

helping(Coefficient-_) :-
    Coefficient < 0.

level(Coefficient-Users, Amount-Set) :-
    Amount is abs(Coefficient),
    foldl(add_user, Users, 0, Set).

add_user(User, Set0, Set) :-
    Set is Set0 \/ (1 << User).

add_row(ByUser, [Users, Coefficients, _], Row, Next) :-
    maplist(add_coefficient(ByUser, Row), Users, Coefficients),
    Next is Row + 1.

add_coefficient(ByUser, Row, User, Coefficient) :-
    arg(User, ByUser, Coefficients),
    setarg(User, ByUser, [Row-Coefficient|Coefficients]).

%!  coefficient_lists(+Rows, -Coefficients) is det.
%
%   Argument N of Coefficients lists Row-Coefficient for user N.

coefficient_lists(rows(ByUser, _), ByUser).

%!  all_met(+Slacks:list) is semidet.

all_met(Slacks) :-
    \+ ( member(Slack, Slacks), Slack < 0 ).

%!  slacks_after(+Users:list, +Rows, +Slacks0:list, -Slacks:list) is det.
%
%   Slacks is what is left of Slacks0 once Users have joined.

slacks_after(Users, rows(ByUser, _), Slacks0, Slacks) :-
    compound_name_arguments(Term, slacks, Slacks0),
    spend_users(Users, ByUser, Term),
    compound_name_arguments(Term, _, Slacks).

spend_users([], _, _).
spend_users([User|Users], ByUser, Slacks) :-
    arg(User, ByUser, Coefficients),
    spend(Coefficients, Slacks),
    spend_users(Users, ByUser, Slacks).

spend([], _).
spend([Row-Coefficient|Coefficients], Slacks) :-
    arg(Row, Slacks, Slack0),
    Slack is Slack0 - Coefficient,
    setarg(Row, Slacks, Slack),
    spend(Coefficients, Slacks).

%!  fitting(+Rows, +Slacks:list, +Candidates0, -Candidates, -Needs:list) is semidet.
%
%   Candidates are those whose coefficients would fit if every helper joined too.
%   Needs has a pair Count-Set for each short row: the group needs Count more
%   members from Set. Fails if a row cannot be met.

fitting(rows(_, ByRow), Slacks, Candidates0, Candidates, Needs) :-
    foldl(without_costly, ByRow, Slacks, Candidates0, Candidates),
    needs(ByRow, Slacks, Candidates, Needs).

without_costly(levels(Costs, Helps), Slack, Candidates0, Candidates) :-
    spare(Helps, Candidates0, Slack, Spare),
    Spare >= 0,
    without_over(Costs, Spare, Candidates0, Candidates).

spare([], _, Spare, Spare).
spare([Amount-Set|Helps], Candidates, Spare0, Spare) :-
    Spare1 is Spare0 + Amount * popcount(Set /\ Candidates),
    spare(Helps, Candidates, Spare1, Spare).

without_over(Costs0, Spare, Candidates0, Candidates) :-
    (   Costs0 = [Amount-Set|Costs],
        Amount > Spare
    ->  Candidates1 is Candidates0 xor (Candidates0 /\ Set),
        without_over(Costs, Spare, Candidates1, Candidates)
    ;   Candidates = Candidates0
    ).

needs([], [], _, []).
needs([levels(_, Helps)|ByRow], [Slack|Slacks], Candidates, Needs0) :-
    (   Slack < 0
    ->  fewest_helpers(Helps, Candidates, Slack, Count),
        foldl(add_level, Helps, 0, Helpers),
        Set is Helpers /\ Candidates,
        Needs0 = [Count-Set|Needs]
    ;   Needs0 = Needs
    ),
    needs(ByRow, Slacks, Candidates, Needs).

add_level(_-Set, Union0, Union) :-
    Union is Union0 \/ Set.

fewest_helpers([Amount-Set|Helps], Candidates, Slack0, Count) :-
    Supply is popcount(Set /\ Candidates),
    Slack is Slack0 + Amount * Supply,
    (   Slack >= 0
    ->  Count is (Amount - 1 - Slack0) // Amount
    ;   fewest_helpers(Helps, Candidates, Slack, Others),
        Count is Supply + Others
    ).
