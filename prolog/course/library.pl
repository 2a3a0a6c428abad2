:- module(hybrid_course_library,
          [ take_over_library/0,
            withdraw_supplied/0,
            library_pasted/0,
            library_predicate/1,        % ?Predicate
            writer/1,                   % ?Predicate
            course_variable/2           % +Atom, -Variable
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(inspection).
:- use_module(parts).
:- use_module('../modelling/pieces', [reserved/1, signed/1]).
:- set_prolog_flag(generate_debug_info, false).

/** <module> Standing in for the library that is pasted into course files

Students edit their copy. So a predicate of theirs is replaced only after it has
been seen to behave as the usual one does, and what they lack is supplied.
*/

:- dynamic negation/1, checks_declarations/0, known/1, met/1, lacked/1.
:- public write_clause/1, count/4, supplied/1.

%!  library_predicate(?Predicate) is nondet.
%!  writer(?Predicate) is nondet.

library_predicate(Predicate) :-
    (   writer(Predicate)
    ;   member(Predicate, [ w/1, var2num/2, existsOrCreate/3, countClause/0, newVarNumber/1,
                            initClauseGeneration/0, writeHeader/0, symbolicModel/1, readModel/1 ])
    ).

writer(writeClause/1).
writer(writeOneClause/1).

%!  library_pasted is semidet.

library_pasted :-
    defined(var2num/2).

%!  take_over_library is det.
%
%   @throws unconventional(Reason)

take_over_library :-
    forall(( writer(Writer), current_predicate(user:Writer), \+ defined(Writer) ),
           unconventional('its ~w comes from another module', [Writer])),
    trie_new(Known),
    asserta(known(Known)),
    interpose(library, user:symbolicOutput(Flag), _, Flag = 0),
    learn_dialect,
    forall(( writer(Name/1), Head =.. [Name, Clause] ),
           interpose(library, user:Head, _, write_clause(Clause))),
    forall(member(Head, [var2num(_, _), countClause]),
           interpose(library, user:Head, _,
                     unconventional('it numbers variables or clauses itself', []))),
    forall(( clause(supplied(Head), _),
             indicator(Head, Predicate),
             \+ current_predicate(user:Predicate)
           ),
           (   head(Predicate, General),
               assertz(lacked(Predicate)),
               assertz(user:(General :- hybrid_course_library:supplied(General)))
           )),
    take_over_count(atMost, at_most),
    take_over_count(atLeast, at_least).

%!  withdraw_supplied is det.
%
%   What the file lacked is undefined again, so that calling it is an error.

withdraw_supplied :-
    forall(retract(lacked(Predicate)), abolish(user:Predicate)).

supplied(writeClause(Clause)) :-
    write_clause(Clause).
supplied(writeOneClause(Clause)) :-
    write_clause(Clause).
supplied(atMost(K, Literals)) :-
    count(at_most, K, Literals, none).
supplied(atLeast(K, Literals)) :-
    count(at_least, K, Literals, none).
supplied(exactly(K, Literals)) :-
    user:atLeast(K, Literals),
    user:atMost(K, Literals).
supplied(expressOr(Output, Inputs)) :-
    opposite(Output, Off),
    write_clause([Off|Inputs]),
    forall(( member(Input, Inputs), opposite(Input, Not) ), write_clause([Output, Not])).
supplied(expressAnd(Output, Inputs)) :-
    maplist(opposite, [Output|Inputs], [Off|Nots]),
    supplied(expressOr(Off, Nots)).
supplied(negate(Literal, Opposite)) :-
    opposite(Literal, Opposite).
supplied(negateAll(Literals, Opposites)) :-
    maplist(opposite, Literals, Opposites).
supplied(subsetOfSize(Size, Items, Subset)) :-
    choice(Size, Items, Subset).
supplied(symbolicOutput(0)).
supplied(initClauseGeneration).

opposite(Literal, Opposite) :-
    (   negated(Literal, Variable)
    ->  Opposite = Variable
    ;   negation(Sign)
    ->  Opposite =.. [Sign, Literal]
    ;   Opposite = -Literal
    ).

% With no library to say which sign negates, both do, and -1 is as in DIMACS.
negated(Literal, Variable) :-
    integer(Literal),
    !,
    Literal < 0,
    \+ negation(_),
    Variable is -Literal.
negated(Literal, Variable) :-
    compound(Literal),
    compound_name_arguments(Literal, Sign, [Variable]),
    memberchk(Sign, [-, \+]),
    ( negation(_) -> once(negation(Sign)) ; true ).

choice(Size, Items, Chosen) :-
    (   Size =:= 0
    ->  Chosen = []
    ;   append(_, [Item|Later], Items),
        Chosen = [Item|Others],
        choice(Size - 1, Later, Others)
    ).

% Have the file's own writer print a clause, with the numbering and the declarations ours.
learn_dialect :-
    interpose(probe, user:var2num(Variable, N), _, memberchk(Variable-N, [p-1, q-2, _-3])),
    interpose(probe, user:countClause, _, true),
    interpose(probe, user:satVariable(Variable), _,
                 ( assertz(checks_declarations), memberchk(Variable, [p, q]) )),
    interpose(probe, system:halt(_), _, fail),
    interpose(probe, system:told, _, true),
    forall(( writer(Name/1), defined(Name/1) ),
           (   bagof(Sign, ( member(Sign, [-, \+]), prints_dimacs(Name, Sign) ), Signs)
           ->  forall(member(Sign, Signs), assertz(negation(Sign)))
           ;   unconventional('its ~w is not the usual one', [Name/1])
           )),
    withdraw_interposed(probe).

prints_dimacs(Writer, Sign) :-
    Negated =.. [Sign, q],
    catch(with_output_to(string(Text), call(user:Writer, [p, Negated])), error(Formal, _),
          (   Formal = existence_error(procedure, satVariable/1),
              mistake(Writer/1, 'it needs satVariable/1, which is not defined', [])
          )),
    normalize_space(atom('1 -2 0'), Text).

take_over_count(Name, Kind) :-
    Head =.. [Name, K, Literals],
    (   \+ predicate_property(user:Head, dynamic),
        predicate_property(user:Head, number_of_clauses(Clauses)),
        Clauses =< 3,
        forall(( between(1, 5, N), between(0, N, Bound) ), by_subsets(Name, Kind, Bound, N))
    ->  interpose(library, user:Head, Own, count(Kind, K, Literals, Own))
    ;   true
    ).

% The usual definition forbids each subset that is one too large.
by_subsets(Name, Kind, K, N) :-
    findall(Literal,
            (   between(1, N, I),
                ( I == 2 -> opposite(probe(I), Literal) ; Literal = probe(I) )
            ),
            Literals),
    (   Kind == at_most
    ->  maplist(opposite, Literals, Pool),
        Size is K + 1
    ;   Pool = Literals,
        Size is N - K + 1
    ),
    findall(Clause, ( choice(Size, Pool, Subset), sort(Subset, Clause) ), Expected),
    new_part(Name/2, Part),
    \+ \+ ( enter_part(Part),
            b_setval(hybrid_course_probing, true),
            catch(call(user:Name, K, Literals), error(_, _), fail)
          ),
    findall(Clause, ( written(Part, Subset), sort(Subset, Clause) ), Actual),
    forget_part(Part),
    sort(Expected, Clauses),
    sort(Actual, Clauses).

write_clause(Clause) :-
    (   nb_current(hybrid_course_probing, true)
    ->  write_constraint(Clause)
    ;   is_list(Clause)
    ->  once(known(Known)),
        literals(Clause, Known, Literals),
        write_constraint(Literals)
    ;   ( var(Clause) ; Clause = [_|_] )
    ->  mistake('the clause ~w is not a list', [Clause])
    ;   remark(no_list, 'the clause ~w is not a list, so it is left out; write ~w',
               [Clause, [Clause]]),
        fail
    ).

% Own is the file's definition, or `none`. It is called for any unusual arguments.
count(Kind, Bound, Items, Own) :-
    (   is_list(Items),
        catch(K is Bound, error(_, _), fail),
        integer(K)
    ->  length(Items, N),
        ( Kind == at_most -> Slack = K ; Slack is N - K ),
        count(Kind, K, Items, Slack, N, Own)
    ;   Own == none
    ->  mistake('~w needs an integer and a list, not ~w and ~w', [Kind, Bound, Items])
    ;   remark(odd_count, 'a cardinality needs an integer and a list, not ~w and ~w',
               [Bound, Items]),
        call(Own)
    ).

count(Kind, K, Items, Slack, N, Own) :-
    Written =.. [Kind, K, Items],
    (   Slack >= N
    ->  true
    ;   Own \== none,
        Slack < -1
    ->  remark(impossible, '~w cannot hold, but the library makes no clause of it', [Written]),
        call(Own)
    ;   Own \== none,
        \+ ground(Items)
    ->  call(Own)
    ;   once(known(Known)),
        literals(Items, Known, Literals),
        Constraint =.. [Kind, K, Literals],
        write_constraint(Constraint)
    ).

literals([], _, []).
literals([Item|Items], Known, [Literal|Literals]) :-
    (   ground(Item),
        trie_lookup(Known, Item, Found)
    ->  Literal = Found
    ;   new_literal(Item, Literal),
        trie_update(Known, Item, Literal)
    ),
    literals(Items, Known, Literals).

new_literal(Item, Literal) :-
    (   negated(Item, Variable)
    ->  Literal = -Positive,
        ( negation(_) -> new_variable(Variable, Positive) ; new_literal(Variable, Positive) )
    ;   new_variable(Item, Literal)
    ).

new_variable(Variable, Atom) :-
    (   ground(Variable)
    ->  check_declared(Variable),
        assertz(met(Variable))
    ;   negation(_),
        copy_term(Variable, Open),
        ( checks_declarations -> once(user:satVariable(Variable)) ; once(met(Variable)) ),
        ground(Variable)
    ->  remark(unbound, '~w is not ground, so the library takes ~w', [Open, Variable])
    ;   mistake('the variable ~w is not ground', [Variable])
    ),
    (   ( signed(Variable) ; integer(Variable), Variable < 0 )
    ->  remark(signed, '~w is a variable of its own, and no negation', [Variable])
    ;   is_list(Variable)
    ->  remark(nested, 'the list ~w is taken for one variable', [Variable])
    ;   true
    ),
    ( reserved(Variable) -> Atom = '$variable'(Variable) ; Atom = Variable ).

check_declared(Variable) :-
    (   ( \+ defined(satVariable/1) ; user:satVariable(Variable) )
    ->  true
    ;   negation(_),
        \+ checks_declarations
    ->  remark(undeclared, 'the variable ~w is undeclared in satVariable/1', [Variable])
    ;   mistake('the variable ~w is undeclared in satVariable/1', [Variable])
    ).

%!  course_variable(+Atom, -Variable) is det.
%
%   A variable that looks like a connective is wrapped, to be an atom of an encoding.

course_variable(Atom, Variable) :-
    ( Atom = '$variable'(Wrapped) -> Variable = Wrapped ; Variable = Atom ).
