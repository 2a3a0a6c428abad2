import hybrid


def test_five_are_friends(hybrid_backend):
    assert hybrid.max_clique("data/friends.pl", backend=hybrid_backend, shrink=False).size == 5
