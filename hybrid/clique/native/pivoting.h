/* The maximal cliques of a piece: Bron and Kerbosch's search with Tomita's pivot, as in
 * prolog/maximal_cliques.pl. The stack is explicit, so that it can stop after any clique.
 */
#pragma once

#include "colouring.h"

/* A clique is maximal once no candidate is left, and none of the `excluded` knows all of it. */
typedef struct {
    word *candidates, *untried;
    const word **excluded; /* Their rows. */
    int excluded_count;
} Level;

typedef struct {
    int min_size;
    Subgraph graph; /* The root's later friends. */
    Level *stack;
    int depth;        /* Also the size of the top level's clique. */
    int32_t *members; /* The clique, root first. */
    int64_t effort;
    Buffer memory, excluded;
} Listing;

static inline void release_listing(Listing *listing) {
    free(listing->graph.memory.start);
    free(listing->memory.start);
    free(listing->excluded.start);
}

/* Whether the candidates take `colours` colours, as a clique of that many would. */
INLINE bool needs_colours(const Subgraph *graph, const word *candidates, int colours, int words) {
    word left[words], members[words];
    copy(left, candidates, words);
    for (; colours > 0 && size_of(left, words) >= colours; colours--) {
        strangers_among(graph, left, members, words);
        subtract(left, left, members, words);
    }
    return colours <= 0;
}

/* A maximal clique has a stranger to any given user, or that user. So branch only on the
 * strangers to the pivot, who is whoever has fewest. */
INLINE void choose_branches(const Subgraph *graph, Level *level, int words) {
    const word *candidates = level->candidates, *pivot = NULL;
    int most = -1;
    for (int i = 0; i < level->excluded_count; i++) {
        int count = count_common(level->excluded[i], candidates, words);
        if (count > most) most = count, pivot = level->excluded[i];
    }
    if (most < size_of(candidates, words) - 1) {
        EACH_MEMBER(v, candidates, words) {
            int count = count_common(row(graph, v, words), candidates, words);
            if (count > most) most = count, pivot = row(graph, v, words);
        }
    }
    subtract(level->untried, candidates, pivot, words);
}

/* Put `level` on the stack if it has branches. Returns whether its own clique is to be listed. */
INLINE bool enter(Listing *listing, Level *level, int words) {
    int missing = listing->min_size - (listing->depth + 1);
    listing->effort += words * (level->excluded_count + size_of(level->candidates, words)) + 1;
    if (is_empty(level->candidates, words)) return missing <= 0 && !level->excluded_count;
    if (needs_colours(&listing->graph, level->candidates, missing, words)) {
        choose_branches(&listing->graph, level, words);
        listing->depth++;
    }
    return false;
}

enum { FEW_PLACES = 1 << 16 }; /* Room for so many excluded is not worth reckoning closely. */

/* Cut the piece of `root`, whose earlier friends among `friends` are the first to be excluded.
 * Returns the size of a clique to list, or 0; -1 if memory has run out. */
INLINE int start_listing(Listing *listing, const Ordered *whole, int32_t root,
                         const int32_t *friends, int degree) {
    const int32_t *later = whole->later + whole->starts[root];
    const int count = whole->starts[root + 1] - whole->starts[root], words = words_for(count);
    listing->effort += degree * (int64_t)(count + 1) + 1;
    if (count + 1 < listing->min_size) return 0;
    /* An excluded friend lasts a level for each of their later friends at most, and needs a row
     * only if they have one besides the root. So a celebrity's fans take next to no room. */
    size_t levels = count + 2, rows = degree, places = levels * degree;
    if (places > FEW_PLACES) {
        rows = 1, places = levels * levels;
        for (int i = 0; i < degree; i++) {
            int64_t known = whole->starts[friends[i] + 1] - whole->starts[friends[i]];
            if (known > 1) rows++, places += known;
        }
    }
    size_t sets = (2 * levels + rows) * words;
    size_t size = sets * sizeof(word) + levels * (sizeof(Level) + sizeof(int32_t));
    word *set = reserve(&listing->memory, size);
    const word **excluded = reserve(&listing->excluded, places * sizeof(word *));
    if (!set || !excluded) return -1;
    Level *top = listing->stack = (Level *)(set + sets);
    listing->members = (int32_t *)(top + levels), listing->members[0] = root;
    for (Level *level = top; level < top + levels; level++, set += 2 * words)
        level->candidates = set, level->untried = set + words;
    fill(top->candidates, count, words);
    top->excluded = excluded, top->excluded_count = 0;
    bool covered = false; /* Whether an earlier friend knows the whole piece. */
    mark(whole, later, count);
    for (int i = 0; i < degree && !covered; i++) {
        if (whole->place[friends[i]]) continue;
        marked_later_friends(whole, friends[i], set, words);
        covered = !memcmp(set, top->candidates, sizeof(word) * words);
        if (!is_empty(set, words)) excluded[top->excluded_count++] = set, set += words;
    }
    unmark(whole, later, count);
    if (covered) return 0;
    return cut(&listing->graph, whole, later, count) ? enter(listing, top, words) : -1;
}

INLINE int next_clique_in(Listing *listing, int64_t limit, int words) {
    while (listing->depth && listing->effort < limit) {
        Level *level = listing->stack + listing->depth - 1, *child = level + 1;
        int v = first(level->untried, words), count = 0;
        if (v < 0) {
            listing->depth--;
            continue;
        }
        const word *friends = row(&listing->graph, v, words);
        drop(level->untried, v);
        drop(level->candidates, v);
        intersect(child->candidates, level->candidates, friends, words);
        child->excluded = level->excluded + level->excluded_count + 1;
        for (int i = 0; i < level->excluded_count; i++) {
            child->excluded[count] = level->excluded[i];
            count += has(level->excluded[i], v);
        }
        child->excluded_count = count;
        level->excluded[level->excluded_count++] = friends;
        listing->members[listing->depth] = listing->graph.users[v];
        if (enter(listing, child, words)) return listing->depth + 1;
    }
    return 0;
}

/* The size of the next clique, which is in `members`. 0 means that the piece is finished, or that
 * `effort` has reached `limit`. */
INLINE int next_clique(Listing *listing, int64_t limit) {
    int words = listing->graph.words;
    return words == 1 ? next_clique_in(listing, limit, 1) : next_clique_in(listing, limit, words);
}

static int next_clique_portable(Listing *listing, int64_t limit) {
    return next_clique(listing, limit);
}

FAST static int next_clique_fast(Listing *listing, int64_t limit) {
    return next_clique(listing, limit);
}
