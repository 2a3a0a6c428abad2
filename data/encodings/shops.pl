% The fewest shops, so that each city has one or is next to one. Friends are neighbours.
% ?- sat_model(shops, Open, [cost(Count)]).
shops(served(City), [shop(City)|Shops]) :-
    friends(City, Near), findall(shop(Other), member(Other, Near), Shops).
shops(closed(City), soft(1, -shop(City))) :-
    friends(City, _).
