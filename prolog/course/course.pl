:- module(hybrid_course,
          [ course_file/0,
            course_goal/2,              % +Starts, -Goal
            course_encoding/3           % +Goal, -Name, -Constraint
          ]).
:- use_module(library(lists), [append/3]).
:- use_module(driving).
:- use_module(inspection).
:- use_module(library).
:- use_module(parts).
:- use_module(writing).

/** <module> A course file as an encoding

The file is loaded in module `user`. It defines writeClauses/0, or
writeClauses/1 of a bound on the cost, as a conjunction of predicates that call
writeClause/1, atMost/2 and the like. Those predicates name the constraints.

    ?- course_goal([], Goal), sat_model(course_encoding(Goal), True).
*/

%!  course_file is semidet.
%
%   The program looks like one. Only running it shows whether it is.

course_file :-
    (   defined(writeClauses/0)
    ;   defined(writeClauses/1)
    ;   library_pasted,                 % An exercise that is still to be done
        defined(main/0)
    ),
    !.

%!  course_goal(+Starts:list, -Goal) is det.
%
%   Take over the library, and run the file as far as Goal, its first call of
%   writeClauses. Starts are the goals that it starts by itself. Call this once.
%
%   @throws unconventional(Reason)

course_goal(Starts, Goal) :-
    course_driver(Starts, Driver),
    take_over_library,
    catch(( drive(Driver, stop_at_writing, _),
            unconventional('its main does not come to writeClauses', [])
          ),
          first_goal(Goal), true).

stop_at_writing(Event) :-
    Event = write(Goal),
    throw(first_goal(Goal)).

%!  course_encoding(+Goal, -Name, -Constraint) is nondet.
%
%   Goal is that of course_goal/2, or the same with another bound.

course_encoding(Goal, Name, Constraint) :-
    write_parts(Goal, Lasting, Temporary),
    append(Lasting, Temporary, Unsorted),
    sort(Unsorted, Parts),
    parts_constraint(Parts, Name, Constraint).
