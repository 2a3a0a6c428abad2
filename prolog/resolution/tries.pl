:- module(resolution_tries, [renew_trie/1]).

/** <module> Tries kept in global variables */

%!  renew_trie(+Variable:atom) is det.
%
%   Give the global Variable an empty trie. Any that it had is freed at once, which garbage
%   collection would do too late.

renew_trie(Variable) :-
    (   nb_current(Variable, Old), is_trie(Old)
    ->  trie_destroy(Old)
    ;   true
    ),
    trie_new(Trie),
    nb_setval(Variable, Trie).
