% Finish every job(Name, Ready, Hours, Hands) as early as a crew can.
:- use_module(library(clpfd)).

schedule(Crew, End, Starts) :-
    findall(Name-_, job(Name, _, _, _), Starts),
    maplist(task(End), Starts, Tasks, Times),
    cumulative(Tasks, [limit(Crew)]),
    labeling([min(End)], [End|Times]).

task(End, Name-Start, task(Start, Hours, _, Hands, Name), Start) :-
    job(Name, Ready, Hours, Hands),
    [Start, End] ins Ready..100,
    Start + Hours #=< End.
