:- module(hybrid_shares,
          [ stated_requirement/2        % +Users, -Requirement
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(library(solution_sequences), [distinct/2]).

/** <module> Reading the user's requirement/1

Each solution of requirement/1 compares two linear expressions over

  - sum(Share, User, Goal): the total of Share over the members for whom Goal holds.
  - count(User, Goal): the number of members for whom Goal holds.

Goal runs here, once, and the searches see only each user's coefficient. As with
aggregate_all/4, a solution that repeats both User and Share counts once.
*/

%!  stated_requirement(+Users:list, -Requirement:list) is nondet.
%
%   Requirement is [Text, Comparison, Constant, Terms] for a solution of
%   requirement/1 that says "Constant plus the Terms compares so with 0". A term
%   is [Factor, Users, Coefficients], and a user may occur in it more than once.
%   Repeats are skipped: a body that says "for each city" may succeed for each user.

stated_requirement(Users, Requirement) :-
    catch(( distinct(Condition, user:requirement(Condition)),
            read_condition(Condition, Users, Requirement)
          ),
          error(Formal, _),
          throw(error(Formal, context(requirement/1, _)))).

read_condition(Condition, Users, [Text, Comparison, Constant, Terms]) :-
    text(Condition, Text),
    (   compound(Condition),
        compound_name_arguments(Condition, Comparison, [Left, Right]),
        memberchk(Comparison, [=<, >=, =:=, <, >])
    ->  phrase(linear(Left - Right, 1, 0, Constant), Sums),
        maplist(term_coefficients(Users), Sums, Terms)
    ;   refuse("~s is no comparison with =<, >=, =:=, < or >", [Text])
    ).

text(Term, Text) :-
    copy_term(Term, Copy, _),
    numbervars(Copy, 0, _, [singletons(true)]),
    format(string(Text), "~W",
           [Copy, [numbervars(true), quoted(true), spacing(next_argument), max_depth(12)]]).

refuse(Format, Arguments) :-
    throw(error(format(Format, Arguments), _)).

%!  linear(+Expression, +Factor, +Constant0, -Constant)// is det.
%
%   Factor times Expression is the listed Factor-Sum pairs plus what Constant gains.

linear(Expression, Factor, Constant0, Constant) -->
    { constant(Expression) },
    !,
    { exact(Expression, Value),
      Constant is Constant0 + Factor * Value
    }.
linear(sum(Share, User, Goal), Factor, Constant, Constant) -->
    !,
    [Factor-sum(Share, User, Goal)].
linear(count(User, Goal), Factor, Constant, Constant) -->
    !,
    [Factor-sum(1, User, Goal)].
linear(A + B, Factor, Constant0, Constant) -->
    !,
    linear(A, Factor, Constant0, Constant1),
    linear(B, Factor, Constant1, Constant).
linear(A - B, Factor, Constant0, Constant) -->
    !,
    linear(A + -1 * B, Factor, Constant0, Constant).
linear(Expression, Factor0, Constant0, Constant) -->
    { scaled(Expression, Scale, Inner) },
    !,
    { exact(Scale, Value),
      Factor is Factor0 * Value
    },
    linear(Inner, Factor, Constant0, Constant).
linear(Expression, _, _, _) -->
    { text(Expression, Text),
      refuse("~s is not linear: use sum(Share, User, Goal), count(User, Goal), \c
              +, -, and * or / by a number", [Text])
    }.

constant(Expression) :-
    ( var(Expression) -> true ; ground(Expression) ),
    \+ ( sub_term(Term, Expression),
         compound(Term),
         compound_name_arity(Term, Name, _),
         memberchk(Name, [sum, count])
       ).

scaled(-A, -1, A).
scaled(A * B, A, B) :-
    constant(A).
scaled(A * B, B, A) :-
    constant(B).
scaled(A / B, 1 / B, A) :-
    constant(B).

%!  exact(+Expression, -Value:rational) is det.
%
%   The four operations do not round, and a float is the decimal it prints as.

exact(Expression, Value) :-
    (   rational(Expression)
    ->  Value = Expression
    ;   compound(Expression),
        compound_name_arguments(Expression, Name, [A, B]),
        memberchk(Name-Exact, [(+)-(+), (-)-(-), (*)-(*), (/)-(rdiv)])
    ->  exact(A, X),
        exact(B, Y),
        compound_name_arguments(Operation, Exact, [X, Y]),
        Value is Operation
    ;   atom(Expression),
        atom_number(Expression, _)      % A table's number that no float holds is text
    ->  atom_decimal(Expression, Value)
    ;   Number is Expression,
        (   float(Number)
        ->  _ is rational(Number),      % Refuses infinity
            format(atom(Digits), "~w", [Number]),
            atom_decimal(Digits, Value)
        ;   Value = Number
        )
    ).

atom_decimal(Atom, Value) :-
    downcase_atom(Atom, Lower),
    atomic_list_concat([Mantissa|Exponents], e, Lower),
    atomic_list_concat([Whole|Fractions], '.', Mantissa),
    atomic_list_concat(Fractions, Fraction),
    atomic_list_concat([Whole, Fraction], Digits),
    atom_number(Digits, Integer),
    atom_length(Fraction, Places),
    (   Exponents = [Written]
    ->  atom_number(Written, Exponent)
    ;   Exponent = 0
    ),
    Value is Integer * 10^max(0, Exponent - Places) rdiv 10^max(0, Places - Exponent).

term_coefficients(Everyone, Factor-sum(Share, User, Quantified), [Factor, Users, Coefficients]) :-
    unquantified(Quantified, Goal),
    (   nonvar(User)
    ->  text(User, Text),
        refuse("the user in a sum or a count must be a variable, not ~s", [Text])
    ;   lists_users(Goal, User)
    ->  findall(User-Share, user:Goal, Solutions)
    ;   findall(User-Share, (member(User, Everyone), user:Goal), Solutions)
    ),
    sort(Solutions, Distinct),
    pairs_keys_values(Distinct, Users, Expressions),
    maplist(exact, Expressions, Coefficients).

% Var^Goal, as for setof/3, says what holds here of every other variable anyway.
unquantified(Quantified, Goal) :-
    (   nonvar(Quantified),
        Quantified = _^Inner
    ->  unquantified(Inner, Goal)
    ;   Goal = Quantified
    ).

%!  lists_users(+Goal, +User) is semidet.
%
%   Goal starts by looking User up in the table, so it need not be tried on each
%   user in turn. Other goals, such as a negation, may need to know who is meant.

lists_users(Goal, User) :-
    nonvar(Goal),
    (   Goal = (First, Rest)
    ->  \+ ( sub_term(Cut, Rest), Cut == ! ),
        lists_users(First, User)
    ;   Goal = attribute(Who, _, _),
        Who == User
    ).
