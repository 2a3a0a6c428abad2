:- module(hybrid_provided,
          [ provided/2,                 % ?Predicate, ?File
            withdraw_provided/0
          ]).
:- use_module('../social', []).
:- set_prolog_flag(generate_debug_info, false).

/** <module> Predicates that are there without a consult

Module `user` inherits friend/2 and clique/2. The others are loaded when they
are called and found undefined, and cost nothing until then. Either way the
first call imports them, so until then a user's own predicate of the same name
wins. The imports are withdrawn whenever the user loads a file, which lets it
define those names even if ours were called before.
*/

%!  provided(?Predicate, ?File) is nondet.
%
%   File, which is relative to the folder above, exports Predicate.

provided(friend/2, social).
provided(clique/2, social).
provided(interleaved/2, interleaved).
provided(generate_and_test/2, generate_and_test).
provided(max_clique/1, bridge/max_clique).
provided(sat_label/1, labeling/sat_labeling).
provided(sat_labeling/2, labeling/sat_labeling).
provided(sat_model/2, modelling/sat_model).
provided(sat_model/3, modelling/sat_model).
provided(sat_conflict/2, modelling/sat_model).
provided(call_defined_function/3, bridge/functions).

:- set_module(hybrid_inherited:base(system)),
   forall(provided(Predicate, social), hybrid_inherited:import(hybrid_social:Predicate)),
   add_import_module(user, hybrid_inherited, end).

:- multifile user:exception/3.

user:exception(undefined_predicate, Missing, retry) :-
    strip_module(user:Missing, Caller, Predicate),
    provided(Predicate, File),
    default_module(Caller, user),
    sig_atomic(provide(Predicate, File)).  % An exception would leave it undefined for good

provide(Predicate, File) :-
    path(File, Path),
    use_module(Path, []),
    source_file_property(Path, module(Module)),
    user:import(Module:Predicate).

path(File, Path) :-
    module_property(hybrid_provided, file(Here)),
    absolute_file_name('..'/File, Path, [relative_to(Here), file_type(prolog), access(read)]).

%!  withdraw_provided is det.

withdraw_provided :-
    forall(( provided(Name/Arity, File),
             current_predicate(user:Name/Arity),
             functor(Head, Name, Arity),
             predicate_property(user:Head, imported_from(Module)),
             path(File, Path),
             module_property(Module, file(Path))
           ),
           abolish(user:Name/Arity)).
