name(hybrid).
version('1.2.0').
title('Searches for groups of mutual friends, covers and resolution proofs').
keywords([clique, search, resolution]).
author('The hybrid developers', '').
requires(prolog >= '9.1.19').
