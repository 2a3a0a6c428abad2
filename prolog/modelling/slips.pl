:- module(hybrid_slips,
          [ misspelt/2,                 % +Atom, -Advice
            unnamed/3                   % +Module, +Closure, -Text
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- set_prolog_flag(generate_debug_info, false).

/** <module> Slips that leave an encoding valid, but without some of its constraints
*/

% A functor, its letters, and how it is used.
form(exactly, exactly, 'exactly(K, Fs)').
form(at_most, atmost, 'at_most(K, Fs)').
form(at_least, atleast, 'at_least(K, Fs)').
form(implies, implies, 'implies(F, G)').
form(iff, iff, 'iff(F, G)').
form(and, and, 'and([F, G])').
form(or, or, 'or([F, G])').
form(soft, soft, 'soft(Weight, F)').

%!  misspelt(+Atom:compound, -Advice:atom) is semidet.
%
%   Atom has nearly the name of a formula, or that name and another arity.

misspelt(Atom, Advice) :-
    compound_name_arguments(Atom, Name, Arguments),
    downcase_atom(Name, Lower),
    atomic_list_concat(Words, '_', Lower),
    atomic_list_concat(Words, Written),
    form(Real, Letters, Advice),
    (   Name == Real
    ->  once(( Real \== soft ; member(Argument, Arguments), compound(Argument) ))
    ;   near(Written, Letters),
        fits(Real, Arguments)
    ),
    !.

near(imply, implies).
near(Written, Letters) :-
    member(Ending, ['', one, '1', k]),
    atom_concat(Letters, Ending, Written).
near(Written, Letters) :-
    atom_length(Letters, Length),
    (   Length > 4
    ->  ( dwim_match(Written, Letters) ; sub_atom(Letters, 0, _, 2, Written) )
    ;   atom_chars(Written, [First|Some]),  % One letter off would take in diff, hand and sort.
        atom_chars(Letters, [First|Others]),
        sort(Some, Set),
        sort(Others, Set)
    ).

fits(Real, Arguments) :-
    (   memberchk(Real, [implies, iff, soft])
    ->  Arguments = [_, _]
    ;   member(List, Arguments),
        is_list(List)
    ).

%!  unnamed(+Module, +Closure, -Text:string) is semidet.
%
%   Beside the encoding is a clause with a constraint but no name, which it never calls.

unnamed(Module, Closure, Text) :-
    functor(Closure, Name, Given, _),
    Short is Given + 1,
    Full is Given + 2,
    stored(Module, Name/Short, Head, _),
    arg(Short, Head, Last),
    constraint(Last),
    !,
    current_predicate(Module:Name/Full),
    \+ ( member(Arity, [Short, Full]),
         stored(Module, Name/Arity, _, Body),
         sub_term(Goal, Body),
         compound(Goal),
         compound_name_arity(Goal, Called, Count),
         memberchk(Called/Count, [Name/Short, sat_model/_, sat_conflict/_])
       ),
    format(string(Text), "~q is no part of the encoding ~q: does its constraint lack a name?",
           [Name/Short, Name/Full]).

stored(Module, Name/Arity, Head, Body) :-
    current_predicate(Module:Name/Arity),
    functor(Head, Name, Arity),
    catch(clause(Module:Head, Body), error(permission_error(_, _, _), _), fail).

constraint(Term) :-
    compound(Term),
    (   is_list(Term)
    ->  once(( member(Literal, Term), callable(Literal) ))
    ;   compound_name_arity(Term, Name, Arity),
        ( form(Name, _, _) -> true ; Name/Arity == (-)/1 )
    ).
