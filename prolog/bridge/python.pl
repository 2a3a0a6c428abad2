:- module(hybrid_python, []).
:- use_module(library(filesex), [directory_file_path/3]).

/** <module> Reaching the SAT solver from plain swipl

The solver is in Python. Under `hybrid`, Python is there already. Otherwise the
first call starts it through library(janus), or says what to run.
*/

:- multifile user:exception/3, prolog:error_message//1.

user:exception(undefined_predicate, janus:py_call/_, retry) :-
    (   exists_source(library(janus)),
        use_module(library(janus), []),
        current_predicate(janus:py_call/2)      % Its compiled half may not have loaded
    ->  true
    ;   throw(error(hybrid_needs(janus), _))
    ),
    % Janus reads no .pth file, which is how Python finds a clone.
    module_property(hybrid_python, file(Here)),
    absolute_file_name('../..', Clone, [relative_to(Here)]),
    directory_file_path(Clone, hybrid, Package),
    ( exists_directory(Package) -> janus:py_add_lib_dir(Clone, last) ; true ),
    catch(janus:py_call(importlib:import_module('hybrid.labeling.search'), _Module),
          error(python_error(_, _), _),
          % Printed, since Prolog drops this hook's exception once the predicate is defined.
          print_message(error, error(hybrid_needs(package), _))).

prolog:error_message(hybrid_needs(What)) -->
    [ 'SAT is called through Python, and ' ],
    lacking(What),
    [ nl, 'Or run: hybrid solve PROGRAM GOAL' ].

lacking(janus) -->
    [ 'this SWI-Prolog has no library(janus). Use one that has.' ].
lacking(package) -->
    [ 'that cannot import hybrid. Activate its virtual environment, and start swipl again.' ].
