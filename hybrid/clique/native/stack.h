/* The state of a search, and the ways to start one.
 *
 * The stack is explicit, so a search can stop at any node, go on later in another thread, or give
 * some of its branches away. A function that returns false has run out of memory.
 */
#pragma once

#include "propagation.h"

typedef enum { FINISHED, PAUSED, FOUND, NO_MEMORY } Outcome;

/* A node of the search. Branch v adds v to the clique, and keeps as candidates its friends among
 * the safe vertices and the unsafe ones before it. */
typedef struct {
    const Subgraph *graph; /* `own`, or that of a node above. */
    Subgraph own;
    word *candidates, *unsafe, *untried;
    int64_t value; /* Of the clique so far. */
    int size;
    enum { FRESH, REPORTED, BOUNDED } stage; /* Only a bounded node has its branches. */
} Node;

typedef struct {
    const int64_t *weights; /* By user; NULL if each counts 1. */
    int size;               /* With weights, the exact size wanted; 0 for any. */
    int64_t cutoff, nodes;
    int64_t effort; /* Roughly the words visited: the clock that `limit` is set by. */
    Node *stack;
    int depth, room;   /* How many nodes are on the stack, and how many fit. */
    int32_t *members;  /* The clique so far. After FOUND, the first `found` are the better one. */
    int found;
    Propagation propagation;
    Subgraph spare; /* Where a new graph is made. */
    Buffer memory;
} Search;

static inline void release_stack(Search *search) {
    for (int i = 0; i < search->room; i++) free(search->stack[i].own.memory.start);
    free(search->stack);
    search->stack = NULL, search->room = search->depth = 0;
}

static inline void release_search(Search *search) {
    release_stack(search);
    free(search->propagation.memory.start);
    free(search->spare.memory.start);
    free(search->memory.start);
}

/* Make room for cliques of `size` members and some of `count` vertices. The caller then makes the
 * top node's own graph, and calls `start_search`. */
static inline bool reserve_search(Search *search, int size, int count) {
    int room = size + count + 2, words = words_for(room);
    if (room <= search->room) return true;
    release_stack(search);
    word *sets = reserve(&search->memory, room * (3 * words * sizeof(word) + sizeof(int32_t)));
    if (!sets || !reserve_propagation(&search->propagation, room)) return false;
    if (!(search->stack = calloc(room, sizeof(Node)))) return false;
    for (Node *node = search->stack; node < search->stack + room; node++, sets += 3 * words)
        node->candidates = sets, node->unsafe = sets + words, node->untried = sets + 2 * words;
    search->members = (int32_t *)sets, search->room = room;
    return true;
}

INLINE int64_t weight_of(const Search *search, int32_t user) {
    return search->weights ? search->weights[user] : 1;
}

/* Search the top node's graph, all of whom know the first `size` members. */
static inline void start_search(Search *search, int size) {
    Node *node = search->stack;
    node->graph = &node->own, node->size = size, node->value = 0, node->stage = FRESH;
    for (int i = 0; i < size; i++) node->value += weight_of(search, search->members[i]);
    fill(node->candidates, node->own.count, node->own.words);
    search->depth = 1;
}

/* Search `users` of the graph in `spare`, all of whom know the first `size` members. */
static inline bool start_among(Search *search, int size, const int *users, int count) {
    if (!induce(&search->stack->own, &search->spare, users, count)) return false;
    start_search(search, size);
    return true;
}

/* Search `root` with its later friends, who are put in order of their `ranks`. */
static inline bool start_piece(Search *search, const Ordered *whole, const int32_t *ranks,
                               int32_t root) {
    const int count = whole->starts[root + 1] - whole->starts[root];
    if (!reserve_search(search, 1, count)) return false;
    int32_t *users = search->members + 1;
    memcpy(users, whole->later + whole->starts[root], sizeof(int32_t) * count);
    sort_by_rank(users, count, ranks);
    if (!cut(&search->stack->own, whole, users, count)) return false;
    search->effort += 1 + (int64_t)count * count / 16;
    search->members[0] = root;
    start_search(search, 1);
    return true;
}

/* Give every other untried branch of the highest node that has any to `other`, which must be
 * idle. FINISHED means that there were none. */
static inline Outcome split_search(Search *search, Search *other) {
    Node *node = search->stack, *last = node + search->depth - 1;
    while (node < last && is_empty(node->untried, node->graph->words)) node++;
    if (node >= last) return FINISHED;
    const Subgraph *graph = node->graph;
    const int words = graph->words;
    if (!reserve_search(other, node->size, graph->count)) return NO_MEMORY;
    Node *top = other->stack;
    if (!resize(&top->own, graph->count)) return NO_MEMORY;
    memcpy(top->own.rows, graph->rows, sizeof(word) * graph->count * words);
    memcpy(top->own.users, graph->users, sizeof(int32_t) * graph->count);
    memcpy(other->members, search->members, sizeof(int32_t) * node->size);
    start_search(other, node->size);
    top->stage = BOUNDED;
    copy(top->candidates, node->candidates, words);
    copy(top->unsafe, node->unsafe, words);
    clear(top->untried, words);
    bool given = false;
    EACH_MEMBER(v, node->untried, words) if ((given = !given)) add(top->untried, v);
    subtract(node->untried, node->untried, top->untried, words);
    return PAUSED;
}
