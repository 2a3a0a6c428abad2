:- module(hybrid_copies,
          [ load_options/2              % +Text, -Options
          ]).
:- use_module(library(lists), [append/3]).
:- set_prolog_flag(generate_debug_info, false).

/** <module> Consulting another copy of one of our modules

An installed package and a clone have the same modules in different files, and
Prolog refuses to load both. The copy that is consulted replaces ours, since it
may have been edited. The modules that it loads in turn are ours.
*/

%!  load_options(+Text, -Options:list) is det.
%
%   Options are for load_files/2, to load the program Text.

load_options(Text, Options) :-
    (   sub_atom(Text, 0, _, _, ':- module(hybrid_')
    ->  Options = [redefine_module(true)]
    ;   Options = []
    ).

:- multifile user:prolog_load_file/2.

user:prolog_load_file(Module:Spec, Options) :-
    Spec \= library(_),
    \+ memberchk(stream(_), Options),
    absolute_file_name(Spec, Path, [file_type(prolog), access(read), file_errors(fail)]),
    own_copy(Path, Own),
    load_files(Module:Own, Options).

own_copy(Path, Own) :-
    atomic_list_concat(Parts, /, Path),
    append(_, [prolog|Below], Parts),
    module_property(hybrid_copies, file(Here)),
    atomic_list_concat(['..'|Below], /, Relative),
    absolute_file_name(Relative, Own, [relative_to(Here), access(read), file_errors(fail)]),
    \+ same_file(Path, Own),
    setup_call_cleanup(open(Path, read, Stream), peek_string(Stream, 17, Start), close(Stream)),
    Start == ":- module(hybrid_",
    !.
