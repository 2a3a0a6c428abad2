:- module(hybrid_sat_labeling,
          [ sat_label/1,                % +Vars
            sat_labeling/2              % +Options, +Vars
          ]).
:- use_module(labeling).

/** <module> labeling/2 by a SAT solver

    ?- [X, Y] ins 1..9, X*Y #= 12, X #< Y, sat_labeling([max(X)], [X, Y]).
    X = 3, Y = 4 ;
    X = 2, Y = 6.

There is one difference. If constraints remain on variables that are not
labelled, labeling/2 answers on condition that they hold. SAT may leave out
such an answer where they cannot.
*/

%!  sat_label(+Vars:list) is nondet.

sat_label(Vars) :-
    sat_labeling([], Vars).

%!  sat_labeling(+Options:list, +Vars:list) is nondet.
%
%   The solutions of labeling/2, each once. They come best first under min(Expr)
%   and max(Expr), and otherwise in any order: other options have no effect.
%   Where the domains are too large to encode, Prolog labels, with a warning.

sat_labeling(Options, Vars) :-
    backend_labeling(sat, Options, Vars).
