/* A largest clique with a given user in it, by the search of branching.h among that user's friends.
 *
 * Each answer helps the later ones. It is a lower bound for its members, and it rules its user
 * out of any search for a larger clique. So few users need a search, and few friends are in it.
 */
#pragma once

#include "branching.h"

enum {
    MOST_AT_ONCE = 1024,   /* Friends in one search. A celebrity's others are roots of pieces. */
    EFFORT_A_LOOK = 50000, /* Between looks at `stop`. */
};

typedef struct {
    const volatile uint8_t *stop;
    Ordered whole;
    const int32_t *ranks;
    /* Bounds on each user's answer. Threads share them, since any value once written stays true. */
    volatile int32_t *least, *most;
    int32_t *best, *friends, *shared; /* Each has room for any user with all of their friends. */
    bool fast;
    Search search;
} Finder;

/* Search `users`, who all know the `size` users `held`. False if memory has run out. */
static inline bool search_among(Finder *finder, const int32_t *held, int size,
                                const int32_t *users, int count) {
    Search *search = &finder->search;
    if (size + count <= search->cutoff) return true;
    if (!reserve_search(search, size, count)) return false;
    if (!cut(&search->stack->own, &finder->whole, users, count)) return false;
    memcpy(search->members, held, sizeof(int32_t) * size);
    start_search(search, size);
    int64_t cutoff = search->cutoff;
    search->cutoff = 0; /* So that it first reports a greedy clique, which is often a largest. */
    while (search->depth && !*finder->stop) {
        int64_t limit = search->effort + EFFORT_A_LOOK;
        Outcome outcome = (finder->fast ? advance_fast : advance_portable)(search, limit);
        if (outcome == NO_MEMORY) return false;
        if (outcome == FOUND && search->found > cutoff) {
            cutoff = search->found;
            memcpy(finder->best, search->members, sizeof(int32_t) * cutoff);
        }
        search->cutoff = cutoff;
    }
    return true;
}

/* Search the cliques of `user` whose earliest other member is `root`. `friends` is ascending. */
static inline bool search_piece(Finder *finder, int32_t user, int32_t root, const int32_t *friends,
                                int degree) {
    const Ordered *whole = &finder->whole;
    int count = 0;
    for (int64_t e = whole->starts[root]; e < whole->starts[root + 1]; e++) {
        const int32_t other = whole->later[e], *place = friends;
        for (int left = degree; left > 1; left -= left / 2)
            place += left / 2 * (place[left / 2] <= other);
        if (*place == other) finder->shared[count++] = other;
    }
    return search_among(finder, (int32_t[]){user, root}, 2, finder->shared, count);
}

/* Settle `user`. Returns the size of a largest clique of theirs, which is in `best`; or 0 if one
 * was known already, or on `stop`; or -1 if memory has run out. */
static inline int find_largest(Finder *finder, int32_t user, const int32_t *friends, int degree) {
    const int known = finder->least[user];
    int count = 0;
    if (known >= finder->most[user]) return 0;
    for (int i = 0; i < degree; i++)
        if (finder->most[friends[i]] > known) finder->friends[count++] = friends[i];
    sort_by_rank(finder->friends, count, finder->ranks);
    finder->search.cutoff = known;
    int at_once = count < MOST_AT_ONCE ? count : MOST_AT_ONCE;
    if (!search_among(finder, &user, 1, finder->friends, at_once)) return -1;
    for (int i = at_once; i < count && !*finder->stop; i++)
        if (finder->most[finder->friends[i]] > finder->search.cutoff &&
            !search_piece(finder, user, finder->friends[i], friends, degree))
            return -1;
    if (*finder->stop) return 0;
    const int size = finder->most[user] = finder->search.cutoff;
    if (size == known) return 0;
    for (int i = 0; i < size; i++)
        if (finder->least[finder->best[i]] < size) finder->least[finder->best[i]] = size;
    return size;
}
