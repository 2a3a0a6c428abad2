:- module(hybrid_modelling_python,
          [ python/2,                   % +Call, -Result
            with_task/3,                % +Creation, -Task, :Goal
            next_result/2               % +Task, -Result
          ]).
:- use_module('../bridge/python', []).

/** <module> Calling hybrid/modelling, in steps between which signals are handled
*/

:- meta_predicate with_task(+, -, 0).

%!  python(+Call, -Result) is det.
%
%   As py_call/2, but the package's own errors come without a traceback.

python(Call, Result) :-
    catch(janus:py_call(Call, Result), error(python_error(Type, Value), Context),
          rethrow(Type, Value, Context)).

rethrow(Type, Value, Context) :-
    (   memberchk(Type, ['InputError', 'EngineError', 'LimitError'])
    ->  janus:py_call(Value:'__str__'(), Text),
        (   Type == 'LimitError'
        ->  throw(error(resource_error(hybrid_limit(Text)), _))
        ;   throw(error(format('~w', [Text]), _))
        )
    ;   throw(error(python_error(Type, Value), Context))
    ).

:- multifile prolog:message//1.

prolog:message(error(resource_error(Limit), _)) -->
    { nonvar(Limit), Limit = hybrid_limit(Text) },
    [ '~w'-[Text] ].

%!  with_task(+Creation, -Task, :Goal) is nondet.
%
%   Call Goal with a `Task` of hybrid/modelling/tasks.py, which is closed however Goal ends.

with_task(Creation, Task, Goal) :-
    setup_call_cleanup(python(Creation, Task), Goal, python(Task:close(), _)).

%!  next_result(+Task, -Result) is semidet.

next_result(Task, Result) :-
    repeat,
    python(Task:step(), State),
    State \== searching,
    !,
    State \== exhausted,
    Result = State.
