:- module(hybrid_constrained,
          [ better_group/7,             % +Rows, +Weights, +Requirements, +Least, +Start,
                                        % +Rules, -Group
            set_cutoff/1                % +Cutoff
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3]).
:- use_module(library(lists), [max_list/2, member/2]).
:- use_module(support/bitsets).
:- use_module(support/lagrangian).
:- use_module(support/requirements).
:- use_module(bridge/rules).
:- set_prolog_flag(optimise, true).

/** <module> The heaviest group under requirements and rules

Branch and bound in which every reason to need another member names a set of
candidates that this member must come from: the helpers of a requirement that is
short, the users left over by a colouring, or those whose reduced weights do not
fit under the weight to beat. The search branches on the smallest such set, the
highest reduced weight first, and backtracks when one is empty.

A node is node(Group, Weight, Candidates, Slacks, Multipliers). Each node starts
from its parent's multipliers, and improves them for the candidates that it has
left.
*/

%!  set_cutoff(+Cutoff) is det.
%
%   From now on only groups that weigh more than Cutoff are wanted.

set_cutoff(Cutoff) :-
    nb_setval(hybrid_cutoff, Cutoff),
    get_time(Now),
    nb_setval(hybrid_resumed, Now).

%!  better_group(+Rows:list, +Weights:list, +Requirements:list, +Least, +Start,
%!               +Rules, -Group:list) is nondet.
%
%   Group is a clique with user 1 in it that meets Requirements and Rules and
%   weighs more than the cutoff, which then rises. So the last solution is the
%   heaviest there is. Now and then Group is [], so that the caller can raise
%   the cutoff too.
%
%   Rows are as for bit_graph/2. No group of fewer than Least is of interest.
%   Start is Scale-Multipliers: a first multiplier for each requirement, in
%   weight times Scale. Rules is `none`, or the names by which the rules know
%   these users.

better_group(FriendRows, WeightList, Requirements, Least, Scale-Multipliers, Rules, Group) :-
    bit_graph(FriendRows, Graph),
    length(WeightList, Count),
    requirement_rows(Requirements, Count, Rows, Slacks),
    maplist(times(Scale), WeightList, Scaled),
    compound_name_arguments(Weights, weights, Scaled),
    max_list([1|Scaled], Heaviest),
    relaxation(Graph, Weights, Rows, Requirements, Relaxation),
    (   Rules == none
    ->  Names = none
    ;   compound_name_arguments(Names, names, Rules)
    ),
    Problem = problem(Graph, weights(Weights, Scale, Heaviest), Rows, Relaxation, Least, Names),
    everyone(Graph, Everyone),
    obeys(admissible, Names, [1]),
    join(1, node([], 0, Everyone, Slacks, Multipliers), Problem, Root),
    improvement(Root, 30, Problem, Group).

times(X, Y, Product) :-
    Product is X * Y.

%!  improvement(+Node, +Steps, +Problem, -Group:list) is nondet.
%
%   Group is Node's own or an extension of it. Its bound may take Steps.

improvement(node(Group, Weight, _, Slacks, _), _, Problem, Group) :-
    Problem = problem(_, weights(_, Scale, _), _, _, _, Names),
    nb_getval(hybrid_cutoff, Cutoff),
    Weight > Cutoff * Scale,
    all_met(Slacks),
    obeys(acceptable, Names, Group),
    Value is Weight // Scale,
    set_cutoff(Value).
improvement(Node, Steps, Problem, Group) :-
    extension(Node, Steps, Problem, Group).

extension(_, _, _, []) :-
    nb_getval(hybrid_resumed, Resumed),
    get_time(Now),
    Now - Resumed > 0.1,
    nb_setval(hybrid_resumed, Now).
extension(Node0, Steps, Problem, Group) :-
    narrowed(Node0, Steps, Problem, Node, Ranking, Branches),
    Node = node(_, _, _, _, Multipliers),
    (   maplist(==(0), Multipliers)
    ->  each_branch(Branches, Node, Problem, Group)
    ;   highest_ranked(Ranking, Branches, User),
        (   with(User, Node, Problem, Group)
        ;   without(User, Node, Rest),  % That moves the multipliers, so bound afresh
            extension(Rest, 3, Problem, Group)
        )
    ).

each_branch(Branches0, Node, Problem, Group) :-
    Branches0 \== 0,
    User is lsb(Branches0),
    (   with(User, Node, Problem, Group)
    ;   without(User, Node, Rest),
        Branches is Branches0 xor (1 << User),
        each_branch(Branches, Rest, Problem, Group)
    ).

highest_ranked(Ranking, Set, User) :-
    member(_-User, Ranking),
    (Set >> User) /\ 1 =:= 1,
    !.

with(User, Node0, Problem, Group) :-
    join(User, Node0, Problem, Node),
    improvement(Node, 3, Problem, Group).

without(User, node(Group, Weight, Candidates0, Slacks, Multipliers),
        node(Group, Weight, Candidates, Slacks, Multipliers)) :-
    Candidates is Candidates0 xor (1 << User).

join(User, node(Group, Weight0, Candidates0, Slacks0, Multipliers), Problem,
     node([User|Group], Weight, Candidates, Slacks, Multipliers)) :-
    Problem = problem(graph(Friends, _), weights(Weights, _, _), Rows, _, _, Names),
    arg(User, Weights, Gain),
    Weight is Weight0 + Gain,
    slacks_after([User], Rows, Slacks0, Slacks),
    arg(User, Friends, Row),
    Common is Candidates0 /\ Row,
    admitted([User|Group], Names, Common, Candidates).

%!  admitted(+Group:list, +Names, +Candidates0, -Candidates) is det.
%
%   Candidates are those whom admissible/1 lets join Group.

admitted(Group, Names, Candidates0, Candidates) :-
    (   Names \== none,
        has_rule(admissible)
    ->  aggregate_all(sum(1 << User),
                      (   set_member(User, Candidates0),
                          obeys(admissible, Names, [User|Group])
                      ),
                      Candidates)
    ;   Candidates = Candidates0
    ).

obeys(_, none, _) :-
    !.
obeys(Rule, Names, Group) :-
    findall(Name, (member(User, Group), arg(User, Names, Name)), Named),
    group_obeys(Rule, Named).

%!  narrowed(+Node0, +Steps, +Problem, -Node, -Ranking:list, -Branches) is semidet.
%
%   Node has better multipliers than Node0, and only the candidates who might be
%   in a better group. Every such group has a member in Branches. Fails if the
%   bounds show that there is none.

narrowed(Node, _, Problem, Node, [], Branches) :-
    Node = node(_, Weight, Candidates, [], _),
    !,                                  % No requirements, so no multipliers
    Problem = problem(Graph, weights(Weights, Scale, _), _, _, _, _),
    nb_getval(hybrid_cutoff, Cutoff),
    Room is Cutoff * Scale - Weight,
    duplicate_term(Weights, Residuals),
    overflow(Candidates, Room, Graph, Residuals, Branches).
narrowed(node(Group, Weight, Candidates0, Slacks, Multipliers0), Steps, Problem,
         node(Group, Weight, Candidates, Slacks, Multipliers), Ranking, Branches) :-
    Problem = problem(Graph, weights(_, Scale, Heaviest), Rows, Relaxation, Least, _),
    fitting(Rows, Slacks, Candidates0, Candidates1, Needs),
    nb_getval(hybrid_cutoff, Cutoff),
    Target is (Cutoff + 1) * Scale - Weight,
    length(Group, Size),
    Missing is max(1, max(Least - Size, (Target + Heaviest - 1) // Heaviest)),
    foldl(smaller_need(Graph), [Missing-Candidates1|Needs], Candidates1, Needed),
    lagrangian_bound(Relaxation, Steps, Target, Slacks, Candidates1,
                     Multipliers0, Multipliers, Bound),
    Bound = bound(Most, Constant, Ranking),
    Worst is Target - Most,
    foldl(without_worse(Worst), Ranking, Candidates1, Candidates),
    Room is Target - 1 - Constant,
    (   Room >= 0
    ->  reduced_overflow(Ranking, Room, Graph, Overflow),
        smaller(Overflow, Needed, Smallest)
    ;   Smallest = Needed
    ),
    Branches is Smallest /\ Candidates,
    Branches \== 0.

% Count members from Set cannot all come from Count - 1 colour classes.
smaller_need(Graph, Count-Set, Smallest0, Smallest) :-
    Colours is Count - 1,
    colour_classes(Colours, Set, Graph, _, Rest),
    smaller(Rest, Smallest0, Smallest).

smaller(Set1, Set2, Smaller) :-
    (   popcount(Set1) =< popcount(Set2)
    ->  Smaller = Set1
    ;   Smaller = Set2
    ).

without_worse(Worst, Reduced-User, Set0, Set) :-
    (   Reduced < Worst
    ->  Set is Set0 xor (1 << User)
    ;   Set = Set0
    ).

reduced_overflow(Ranking, Room, Graph, Set) :-
    Graph = graph(Friends, _),
    compound_name_arity(Friends, _, Count),
    compound_name_arity(Residuals, residuals, Count),
    foldl(add_residual(Residuals), Ranking, 0, Positive),
    overflow(Positive, Room, Graph, Residuals, Set).

add_residual(Residuals, Reduced-User, Set0, Set) :-
    (   Reduced > 0
    ->  setarg(User, Residuals, Reduced),
        Set is Set0 \/ (1 << User)
    ;   Set = Set0
    ).

%!  overflow(+Set0, +Room, +Graph, !Residuals, -Set) is det.
%
%   No clique in Set0 without a member of Set weighs more than Room. A colour
%   class adds only one member, so its least weight, counted once, covers that
%   much of everyone in it. Set are those with weight left when Room runs out.

overflow(Set0, Room0, Graph, Residuals, Set) :-
    Graph = graph(_, Strangers),
    (   Set0 \== 0,
        next_class(Set0, Strangers, Residuals, Class, Amount),
        Amount =< Room0
    ->  Room is Room0 - Amount,
        subtract_weight(Class, Amount, Residuals, Set0, Set1),
        overflow(Set1, Room, Graph, Residuals, Set)
    ;   Set = Set0
    ).

%!  next_class(+Set, +Strangers, +Residuals, -Class:list, -Least) is det.
%
%   Class is a colour class from Set, and Least its smallest residual weight.

next_class(Open0, Strangers, Residuals, [User|Users], Least) :-
    User is msb(Open0),
    arg(User, Residuals, Residual),
    arg(User, Strangers, Row),
    Open is Open0 /\ Row,
    (   Open == 0
    ->  Users = [],
        Least = Residual
    ;   next_class(Open, Strangers, Residuals, Users, Least0),
        Least is min(Residual, Least0)
    ).

subtract_weight([], _, _, Set, Set).
subtract_weight([User|Users], Amount, Residuals, Set0, Set) :-
    arg(User, Residuals, Residual0),
    (   Residual0 == Amount
    ->  Set1 is Set0 xor (1 << User)
    ;   Residual is Residual0 - Amount,
        setarg(User, Residuals, Residual),
        Set1 = Set0
    ),
    subtract_weight(Users, Amount, Residuals, Set1, Set).
