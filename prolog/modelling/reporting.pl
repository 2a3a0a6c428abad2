:- module(hybrid_reporting,
          [ minimal_conflict/3,         % +Table, +Collected, -Names
            count_search/0,
            note_refuted/2,             % +Table, +Collected
            refuted/2,                  % ?Table, ?Collected
            forget_refuted/0,
            cheap_conflict/2,           % +Seconds, -Texts
            show_formula/4              % +Viewer, +Table, +Collected, +Encoding
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../bridge/time_limits').
:- use_module('../labeling/effort').
:- use_module(pieces).
:- use_module(python).

/** <module> What can be said of an encoding besides its models: its conflict, and its formula
*/

%!  minimal_conflict(+Table, +Collected, -Names:list) is semidet.

minimal_conflict(Table, Collected, Names) :-
    describe(Table, Collected, All),
    Collected = collected(Data, _),
    with_task('hybrid.modelling.tasks':'Conflict'(Data), Task, next_result(Task, Places)),
    Row =.. [names|All],
    findall(Name, ( member(Place, Places), arg(Place, Row, Name) ), Unsorted),
    sort(Unsorted, Names).

%!  count_search is det.
%
%   In the statistics, solving an encoding counts as a labeling by SAT.

count_search :-
    count(labelings),
    count(sat_labelings).

%!  note_refuted(+Table, +Collected) is det.
%!  refuted(?Table, ?Collected) is semidet.
%!  forget_refuted is det.
%
%   The latest encoding that had no model is kept, in case its conflict is wanted.

note_refuted(Table, Collected) :-
    forget_refuted,
    recorda(hybrid_refuted, Table-Collected).   % Not a clause, which a transaction could restore

refuted(Table, Collected) :-
    recorded(hybrid_refuted, Table-Collected).

forget_refuted :-
    forall(recorded(hybrid_refuted, Table-Collected, Record),
           ( erase(Record), release(Table, Collected) )).

%!  cheap_conflict(+Seconds, -Texts:list) is semidet.
%
%   The names of its conflict, if they can be found so soon.

cheap_conflict(Seconds, Texts) :-
    refuted(Table, Collected),
    thread_self(Me),
    catch(within(Seconds, Me, minimal_conflict(Table, Collected, Names)),
          time_limit_exceeded, fail),
    maplist(quoted, Names, Texts).

%!  show_formula(+Viewer, +Table, +Collected, +Encoding) is det.

show_formula(Viewer, Table, Collected, Encoding) :-
    describe(Table, Collected, _),
    Collected = collected(Data, _),
    python('hybrid.modelling.dimacs':dimacs_text(Data, Encoding), Text),
    call(user:Viewer, Text, _).
