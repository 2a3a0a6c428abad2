:- module(rules,
          [ defined_rules/1,            % -Rules
            has_rule/1,                 % ?Rule
            eligible_verdicts/2,        % +Users, -Verdicts
            compatible_verdicts/3,      % +Users, +Others, -Verdicts
            group_obeys/2,              % +Rule, +Group
            group_refusal/3             % +Group, -Rule, -Culprits
          ]).
:- use_module(library(apply), [maplist/3, maplist/4]).
:- use_module(library(lists), [append/3]).

/** <module> Asking the user's own rules

A rules file may define any of these in module `user`:

  - eligible(User): who may be a member.
  - compatible(A, B): which friends may be together. It must hold both ways.
  - admissible(Group): holds of every non-empty part of a good group.
  - acceptable(Group): holds of a finished group.

A rule that is not defined allows everything. Groups are passed in the standard
order of terms, so a verdict cannot depend on the order of the search.
*/

rule_arity(eligible, 1).
rule_arity(compatible, 2).
rule_arity(admissible, 1).
rule_arity(acceptable, 1).

%!  defined_rules(-Rules:list) is det.
%
%   Rules has Name-Arity for each predicate that is named like a rule.

defined_rules(Rules) :-
    findall(Name-Arity, (rule_arity(Name, _), current_predicate(user:Name/Arity)), Rules).

%!  has_rule(?Rule) is nondet.

has_rule(Rule) :-
    rule_arity(Rule, Arity),
    current_predicate(user:Rule/Arity).

%!  eligible_verdicts(+Users:list, -Verdicts:list) is det.
%!  compatible_verdicts(+Users:list, +Others:list, -Verdicts:list) is det.
%
%   Verdicts has 1 for each user or pair that the rule allows, else 0.

eligible_verdicts(Users, Verdicts) :-
    maplist(eligible_verdict, Users, Verdicts).

compatible_verdicts(Users, Others, Verdicts) :-
    maplist(compatible_verdict, Users, Others, Verdicts).

eligible_verdict(User, Verdict) :-
    verdict(eligible(User), Verdict).

compatible_verdict(A, B, Verdict) :-
    verdict((compatible(A, B), !, compatible(B, A)), Verdict).

verdict(Goal, Verdict) :-
    (   \+ user:Goal
    ->  Verdict = 0
    ;   Verdict = 1
    ).

%!  group_obeys(+Rule, +Group:list) is semidet.
%
%   Rule, which is `admissible` or `acceptable`, does not refuse Group.

group_obeys(admissible, []) :-
    !.
group_obeys(Rule, Group) :-
    (   has_rule(Rule)
    ->  msort(Group, Sorted),
        \+ \+ call(user:Rule, Sorted)
    ;   true
    ).

%!  group_refusal(+Group:list, -Rule, -Culprits:list) is semidet.
%
%   Rule refuses Group. For `admissible`, Culprits is a part that is refused
%   too, and from which nobody can be dropped. For `acceptable` it is Group.

group_refusal(Group, Rule, Culprits) :-
    (   \+ group_obeys(admissible, Group)
    ->  Rule = admissible,
        culprits(Group, [], Culprits)
    ;   \+ group_obeys(acceptable, Group)
    ->  Rule = acceptable,
        Culprits = Group
    ).

culprits([], Culprits, Culprits).
culprits([User|Users], Culprits0, Culprits) :-
    append(Culprits0, Users, Without),
    (   group_obeys(admissible, Without)
    ->  culprits(Users, [User|Culprits0], Culprits)
    ;   culprits(Users, Culprits0, Culprits)
    ).
