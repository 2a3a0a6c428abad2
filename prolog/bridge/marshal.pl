:- module(hybrid_marshal,
          [ unmarshal/2,                % +Data, -Term
            all_plain/3,                % @Terms, +MaxDepth, +Strings
            number_variables/3,         % +Term, +Named, -Names
            marshal_copy/2,             % +Terms, -Items
            marshal_list/3,             % +Terms, +MaxDepth, -Data
            marshal_terms/4             % +Terms, +Names, +MaxDepth, -Items
          ]).
:- use_module(library(apply), [foldl/5, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, numlist/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- set_prolog_flag(optimise, true).

/** <module> Any term, in a form that Janus can carry

Janus carries numbers, text, lists, dicts, `-(...)` as a tuple, and `@(true)`,
`@(false)` and `@(none)`. Every other term travels as a dict:

  - `_{name:Name, args:Items}` for a compound,
  - `_{name:Name, columns:Lists}` for a list of compounds that are all alike,
  - `_{keys:Keys, values:Items}` for a dict,
  - `_{string:Text}` for a string, which Janus would not tell from an atom,
  - `_{variable:Name}` for an unbound variable.

No tuple goes to Python, since Janus 1.5 never frees the items of one.
*/

%!  unmarshal(+Data, -Term) is det.

unmarshal(Data, Term) :-
    (   atomic(Data)
    ->  Term = Data
    ;   Data = [Item|Items]
    ->  Term = [Value|Values],
        unmarshal(Item, Value),
        unmarshal(Items, Values)
    ;   is_dict(Data)
    ->  dict_term(Data, Term)
    ;   compound_name_arguments(Data, Name, Args),
        dict_term(_{name:Name, args:Args}, Term)
    ).

dict_term(Data, Term) :-
    (   get_dict(args, Data, Items)
    ->  get_dict(name, Data, Name),
        unmarshal(Items, Args),
        compound_name_arguments(Term, Name, Args)
    ;   get_dict(string, Data, Text)
    ->  atom_string(Text, Term)
    ;   _{keys:Keys, values:Items} :< Data,
        maplist(unmarshal, Items, Values),
        pairs_keys_values(Pairs, Keys, Values),
        dict_pairs(Term, _, Pairs)
    ).

%!  all_plain(@Terms:list, +MaxDepth, +Strings) is semidet.
%
%   Terms are made of numbers, text and lists, and so need no marshalling.
%   Strings is @(true) if Python is to tell a string from an atom.

all_plain([], _, _).
all_plain([Term|Terms], Depth, Strings) :-
    ( integer(Term) -> true ; atom(Term) -> true ; plain(Term, Depth, Strings) ),
    all_plain(Terms, Depth, Strings).

plain(Term, Depth0, Strings) :-
    (   string(Term)
    ->  Strings == @(false)
    ;   Term \== [],
        is_list(Term)
    ->  Depth0 > 0,
        Depth is Depth0 - 1,
        all_plain(Term, Depth, Strings)
    ;   nonvar(Term),
        carried(Term)
    ->  true
    ).

%!  number_variables(+Term, +Named:list, -Names:list) is det.
%
%   Names is Named, a list of Name=Variable, and then the other variables of
%   Term as _1, _2 and so on.

number_variables(Term, Named, Names) :-
    term_variables(Named, Known),
    term_variables(Known-Term, Variables),
    append(Known, Others, Variables),
    foldl(number_variable, Others, Numbered, 1, _),
    append(Named, Numbered, Names).

number_variable(Variable, Name=Variable, Number, Next) :-
    atom_concat('_', Number, Name),
    Next is Number + 1.

%!  marshal_terms(+Terms:list, +Names:list, +MaxDepth, -Items:list) is det.
%
%   Names has a Name=Variable for each variable of Terms. The first one counts.
%
%   @error resource_error(nesting) if a term is cyclic or deeper than MaxDepth.

marshal_terms(Terms, [], MaxDepth, Items) :-
    !,
    marshal_all(Terms, MaxDepth, Items).
marshal_terms(Terms, Names, MaxDepth, Items) :-
    copy_term_nat(Terms-Names, Copy-NamesCopy),
    maplist(name_variable, NamesCopy),
    marshal_all(Copy, MaxDepth, Items).

name_variable(Name=Variable) :-
    (   attvar(Variable)
    ->  true
    ;   put_attr(Variable, hybrid_marshal, Name)
    ).

%!  marshal_copy(+Terms:list, -Items:list) is det.
%
%   As marshal_terms/4, with the variables numbered and the limit on nesting in force.

marshal_copy(Terms, Items) :-
    janus:py_call('hybrid.limits':limit(nesting), Depth),
    copy_term_nat(Terms, Copy),
    number_variables(Copy, [], Names),
    marshal_terms(Copy, Names, Depth, Items).

%!  marshal_list(+Terms:list, +MaxDepth, -Data) is det.
%
%   Any variable in Terms has been named by marshal_terms/4.

marshal_list(Terms, Depth0, Data) :-
    (   Terms = [First, _, _, _|_],
        compound(First),
        compound_name_arity(First, Name, Arity),
        atom(Name),
        \+ memberchk(Name, ['[|]', @]),
        between(1, 16, Arity),
        succ(Depth, Depth0),
        all_like(Terms, Name, Arity)
    ->  numlist(1, Arity, Places),
        maplist(marshal_column(Terms, Depth), Places, Columns),
        Data = _{name:Name, columns:Columns}
    ;   marshal_all(Terms, Depth0, Data)
    ).

all_like([], _, _).
all_like([Term|Terms], Name, Arity) :-
    compound(Term),
    compound_name_arity(Term, Name, Arity),
    all_like(Terms, Name, Arity).

marshal_column(Terms, Depth, Place, Data) :-
    arguments(Terms, Place, Column),
    marshal_list(Column, Depth, Data).

arguments([], _, []).
arguments([Term|Terms], Place, [Argument|Arguments]) :-
    arg(Place, Term, Argument),
    arguments(Terms, Place, Arguments).

marshal_all([], _, []).
marshal_all([Term|Terms], Depth, [Data|Items]) :-
    ( integer(Term) -> Data = Term ; atom(Term) -> Data = Term ; marshal(Depth, Term, Data) ),
    marshal_all(Terms, Depth, Items).

marshal(Depth0, Term, Data) :-
    Depth is Depth0 - 1,
    (   var(Term)
    ->  get_attr(Term, hybrid_marshal, Name),
        Data = _{variable:Name}
    ;   carried(Term)
    ->  Data = Term
    ;   string(Term)
    ->  Data = _{string:Term}
    ;   atomic(Term)
    ->  term_to_atom(Term, Data)
    ;   Depth < 0
    ->  throw(error(resource_error(nesting), _))
    ;   marshal_compound(Term, Depth, Data)
    ).

carried(Term) :-
    (   Term = @(Constant)
    ->  atom(Constant),
        memberchk(Constant, [true, false, none])
    ;   number(Term)
    ->  true
    ;   atom(Term)
    ->  true
    ;   Term == []
    ).

marshal_compound(Term, Depth, Data) :-
    (   is_list(Term)
    ->  marshal_list(Term, Depth, Data)
    ;   is_dict(Term)
    ->  dict_pairs(Term, _, Pairs),
        pairs_keys_values(Pairs, Keys, Values),
        marshal_all(Values, Depth, Items),
        Data = _{keys:Keys, values:Items}
    ;   compound_name_arguments(Term, Name, Args),
        marshal_all(Args, Depth, Items),
        ( atom(Name) -> Text = Name ; marshal(Depth, Name, Text) ),
        Data = _{name:Text, args:Items}
    ).
