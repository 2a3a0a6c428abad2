:- module(hybrid_course_parts,
          [ new_part/2,                 % +Predicate, -Part
            part/2,                     % ?Part, ?Predicate
            forget_part/1,              % +Part
            current_part/1,             % -Part
            enter_part/1,               % +Part
            write_constraint/1,         % +Constraint
            written/2,                  % ?Part, ?Constraint
            remark/3,                   % +Kind, +Format, +Terms
            remark/4,                   % +Predicate, +Kind, +Format, +Terms
            mistake/2,                  % +Format, +Terms
            mistake/3,                  % +Predicate, +Format, +Terms
            unconventional/2            % +Format, +Terms
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(inspection).
:- use_module('../modelling/pieces', [brief/2]).
:- use_module('../modelling/python').

/** <module> What each of a course file's predicates has written, and what is wrong with it

A _part_ is one call of a predicate by writeClauses. Its constraints take that
predicate's name.
*/

:- dynamic part/2, written/2, remarked/2.

%!  new_part(+Predicate, -Part:integer) is det.
%!  forget_part(+Part) is det.

new_part(Predicate, Part) :-
    flag(hybrid_course_parts, Part, Part + 1),
    assertz(part(Part, Predicate)).

forget_part(Part) :-
    retractall(part(Part, _)),
    retractall(written(Part, _)).

%!  enter_part(+Part) is det.
%!  current_part(-Part) is semidet.
%
%   Part is the one that is running, until backtracking. It may be `none`.

enter_part(Part) :-
    b_setval(hybrid_course_part, Part).

current_part(Part) :-
    nb_current(hybrid_course_part, Part),
    integer(Part).

%!  write_constraint(+Constraint) is det.

write_constraint(Constraint) :-
    (   current_part(Part)
    ->  assertz(written(Part, Constraint))
    ;   unconventional('it writes clauses outside writeClauses', [])
    ).

%!  remark(+Kind, +Format, +Terms:list) is det.
%!  remark(+Predicate, +Kind, +Format, +Terms:list) is det.
%
%   Warn of something in Predicate, or in the current part, once for each Kind.

remark(Kind, Format, Terms) :-
    culprit(Predicate),
    remark(Predicate, Kind, Format, Terms).

remark(Predicate, Kind, _, _) :-
    remarked(Predicate, Kind),
    !.
remark(Predicate, Kind, Format, Terms) :-
    assertz(remarked(Predicate, Kind)),
    text(Format, Terms, Cause),
    format(string(Text), "~q: ~w", [Predicate, Cause]),
    head(Predicate, Head),
    (   predicate_property(user:Head, file(Path)),
        predicate_property(user:Head, line_count(Line))
    ->  python(os:path:relpath(Path), File),
        python('hybrid.errors':note(Text, File, Line), _)
    ;   python('hybrid.errors':note(Text), _)
    ).

%!  mistake(+Format, +Terms:list).
%!  mistake(+Predicate, +Format, +Terms:list).
%
%   Raise an error that names Predicate, or the current part's.

mistake(Format, Terms) :-
    culprit(Predicate),
    mistake(Predicate, Format, Terms).

mistake(Predicate, Format, Terms) :-
    text(Format, Terms, Text),
    throw(error(format('~w', [Text]), context(Predicate, _))).

%!  unconventional(+Format, +Terms:list).
%
%   @throws unconventional(Reason), for a file that only resembles a course file

unconventional(Format, Terms) :-
    text(Format, Terms, Reason),
    throw(unconventional(Reason)).

culprit(Predicate) :-
    ( current_part(Part) -> part(Part, Predicate) ; Predicate = main/0 ).

text(Format, Terms, Text) :-
    maplist(brief, Terms, Texts),
    format(string(Text), Format, Texts).
