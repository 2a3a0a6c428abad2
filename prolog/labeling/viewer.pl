:- module(hybrid_viewer,
          [ show_next_problem/1,        % +Viewer
            take_viewer/1               % -Viewer
          ]).

/** <module> Who is waiting to see the next problem, for `hybrid solve --dimacs`
*/

:- dynamic viewer/1.

%!  show_next_problem(+Viewer:atom) is det.
%
%   Before the next labeling, Viewer is called in module `user` with what
%   problem_data/4 gives for it; or, before the next encoding is solved, with
%   its text as DIMACS. A last argument is for a result.

show_next_problem(Viewer) :-
    assertz(viewer(Viewer)).

%!  take_viewer(-Viewer) is semidet.

take_viewer(Viewer) :-
    retract(viewer(Viewer)).
