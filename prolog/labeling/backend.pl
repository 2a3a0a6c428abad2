:- module(hybrid_backend,
          [ use_backend/1               % +Backend
          ]).
:- use_module(library(clpfd)).
:- use_module(library(prolog_wrap), [wrap_predicate/4]).
:- use_module(global_constraints).
:- use_module(labeling).
:- use_module(prolog_labeling).

/** <module> Choosing who answers label/1 and labeling/2

The predicate itself is wrapped, so the choice holds in every module, however
that imports it.
*/

%!  use_backend(+Backend) is det.
%
%   Backend is `prolog`, `sat`, `cp-sat` or `hybrid`. indomain/1 stays with
%   Prolog, since programs count on its ascending order.

use_backend(Backend) :-
    wrap_predicate(clpfd:labeling(Options, Vars), hybrid_backend, Own,
                   hybrid_backend:dispatch(Backend, Options, Vars, Own)),
    wrap_predicate(clpfd:indomain(X), hybrid_backend, _,
                   hybrid_prolog_labeling:prolog_labeling([], [X])),
    ( Backend == prolog -> true ; catch_global_constraints ).

:- public dispatch/4.

dispatch(Backend, Options, Vars, Own) :-
    (   within_prolog_labeling
    ->  call(Own)
    ;   backend_labeling(Backend, Options, Vars)
    ).
