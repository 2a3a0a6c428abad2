:- module(hybrid_functions,
          [ call_defined_function/3     % +Name, +Arguments, -Result
          ]).
:- use_module(marshal).
:- use_module(time_limits).
:- set_prolog_flag(generate_debug_info, false).

/** <module> Calling the Python functions given to Prolog.define

They run in the process that defined them, so each call is a round trip.
*/

%!  call_defined_function(+Name, +Arguments:list, -Result) is semidet.
%
%   @error python_error(Type, Message) if the function raises an exception.

call_defined_function(Name, Arguments, Result) :-
    marshal_copy(Arguments, Items),
    seconds_left(Seconds),
    flush_output(user_output),
    janus:py_call('hybrid.engines.worker':ask_parent(Name, Items, Seconds), Outcome-Data),
    outcome(Outcome, Data, Value),
    Result = Value.

outcome(return, Data, Value) :-
    unmarshal(Data, Value).
outcome(raise, [Type, Message], _) :-
    throw(error(python_error(Type, Message), defined_function)).
outcome(timeout, _, _) :-
    throw(time_limit_exceeded).
