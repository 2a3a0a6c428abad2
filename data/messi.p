% Every politician lies. No friend of a football player lies. Messi is a football player.
% So no friend of Messi is a politician.

fof(politicians_lie, axiom, ![X]: (politician(X) => lies(X))).
fof(friends_are_honest, axiom, ![X, Y]: ((player(Y) & friend(X, Y)) => ~lies(X))).
fof(messi_plays, axiom, player(messi)).
fof(goal, conjecture, ![X]: (friend(X, messi) => ~politician(X))).
