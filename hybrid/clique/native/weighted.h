/* The candidates to branch on when users have weights. */
#pragma once

#include "colouring.h"

/* Cover the weights with classes whose own weights add up to `room` at most. A vertex may spread
 * its weight over several classes, and is safe once all of it is covered. */
INLINE void find_unsafe_by_weight(const Subgraph *graph, const int64_t *weights,
                                  const word *candidates, int64_t room, word *unsafe, int words) {
    int64_t uncovered[64 * words];
    word members[words];
    copy(unsafe, candidates, words);
    if (room < 0) return;
    EACH_MEMBER(v, candidates, words) {
        uncovered[v] = weights[graph->users[v]];
        if (!uncovered[v]) drop(unsafe, v);
    }
    while (room && !is_empty(unsafe, words)) {
        int64_t least = room;
        strangers_among(graph, unsafe, members, words);
        EACH_MEMBER(v, members, words) least = uncovered[v] < least ? uncovered[v] : least;
        EACH_MEMBER(v, members, words) {
            uncovered[v] -= least;
            unsafe[v >> 6] ^= (word)!uncovered[v] << (v & 63);
        }
        room -= least;
    }
}

/* The same when exactly `missing` more members are wanted. The vertices must be in order of
 * weight, lightest first, so that a class's latest member is its heaviest. They are safe until the
 * `missing` heaviest classes weigh more than `room`. `scratch` has room for a set a vertex. */
INLINE void find_unsafe_by_size(const Subgraph *graph, const int64_t *weights, word *scratch,
                                const word *candidates, int missing, int64_t room, word *unsafe,
                                int words) {
    struct { word *members; int64_t weight; } classes[64 * words]; /* Lightest first. */
    int count = 0;
    copy(unsafe, candidates, words);
    EACH_MEMBER(v, candidates, words) {
        int c = count - 1;
        while (c >= 0 && meet(classes[c].members, row(graph, v, words), words)) c--;
        if (c < 0) {
            c = count++;
            clear(classes[c].members = scratch + (size_t)c * words, words);
        }
        word *members = classes[c].members;
        add(members, v);
        memmove(classes + c, classes + c + 1, (count - 1 - c) * sizeof *classes);
        classes[count - 1].members = members, classes[count - 1].weight = weights[graph->users[v]];
        if (count >= missing) {
            int64_t total = 0;
            for (c = count - missing; c < count; c++) total += classes[c].weight;
            if (total > room) return;
        }
        drop(unsafe, v);
    }
}
