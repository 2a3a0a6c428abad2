% Thirteen invented people. One fact a user: friends(User, ListOfAllFriends).
friends(ada, [bram, cleo, dev, esme, juno, kit]).
friends(bram, [ada, cleo, dev, esme, finn]).
friends(cleo, [ada, bram, dev, esme, finn, hana]).
friends(dev, [ada, bram, cleo, esme, finn, gus]).
friends(esme, [ada, bram, cleo, dev, finn, gus]).
friends(finn, [bram, cleo, dev, esme, gus]).
friends(gus, [dev, esme, finn, hana, ivo, juno]).
friends(hana, [cleo, gus, ivo, juno, lior]).
friends(ivo, [gus, hana, juno]).
friends(juno, [ada, gus, hana, ivo, kit]).
friends(kit, [ada, juno, lior]).
friends(lior, [hana, kit]).
friends(mo, []).
