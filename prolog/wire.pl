:- module(hybrid_wire,
          [ wire_term/2,                % +Wire, -Term
            terms_wires/3               % +Terms, +MaxDepth, -Wires
          ]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).

/** <module> Any term, in a form that Janus can carry

Janus carries numbers, text, lists, dicts, `-(...)` as a tuple, and `@(true)`,
`@(false)` and `@(none)`. Every other term travels as a dict:

  - `_{name:Name, args:Wires}` for a compound,
  - `_{keys:Keys, values:Wires}` for a dict,
  - `_{variable:Name}` for an unbound variable.
*/

%!  wire_term(+Wire, -Term) is det.

wire_term(Wire, Term) :-
    (   is_dict(Wire)
    ->  dict_term(Wire, Term)
    ;   is_list(Wire)
    ->  maplist(wire_term, Wire, Term)
    ;   compound(Wire)
    ->  compound_name_arguments(Wire, Name, Args),
        dict_term(_{name:Name, args:Args}, Term)
    ;   Term = Wire
    ).

dict_term(Wire, Term) :-
    (   _{name:Name, args:Wires} :< Wire
    ->  maplist(wire_term, Wires, Args),
        compound_name_arguments(Term, Name, Args)
    ;   _{keys:Keys, values:Wires} :< Wire,
        maplist(wire_term, Wires, Values),
        pairs_keys_values(Pairs, Keys, Values),
        dict_pairs(Term, _, Pairs)
    ).

%!  terms_wires(+Terms:list, +MaxDepth, -Wires:list) is det.
%
%   @error resource_error(nesting) if a term is cyclic or deeper than MaxDepth.

terms_wires(Terms, MaxDepth, Wires) :-
    copy_term_nat(Terms, Copy),
    term_variables(Copy, Variables),
    foldl(name_variable, Variables, 1, _),
    maplist(term_wire(MaxDepth), Copy, Wires).

name_variable(Variable, Number, Next) :-
    atom_concat('_', Number, Name),
    put_attr(Variable, hybrid_wire, Name),
    Next is Number + 1.

term_wire(Depth0, Term, Wire) :-
    Depth is Depth0 - 1,
    (   get_attr(Term, hybrid_wire, Name)
    ->  Wire = _{variable:Name}
    ;   carried(Term)
    ->  Wire = Term
    ;   atomic(Term)
    ->  term_to_atom(Term, Wire)
    ;   Depth < 0
    ->  throw(error(resource_error(nesting), _))
    ;   compound_wire(Term, Depth, Wire)
    ).

carried(Term) :- number(Term).
carried(Term) :- atom(Term).
carried(Term) :- string(Term).
carried([]).
carried(@(Constant)) :- atom(Constant), memberchk(Constant, [true, false, none]).

compound_wire(Term, Depth, Wire) :-
    (   is_list(Term)
    ->  maplist(term_wire(Depth), Term, Wire)
    ;   is_dict(Term)
    ->  dict_pairs(Term, _, Pairs),
        pairs_keys_values(Pairs, Keys, Values),
        maplist(term_wire(Depth), Values, Wires),
        Wire = _{keys:Keys, values:Wires}
    ;   compound_name_arguments(Term, Name, Args),
        maplist(term_wire(Depth), Args, Wires),
        term_wire(Depth, Name, Text),
        Wire = _{name:Text, args:Wires}
    ).
