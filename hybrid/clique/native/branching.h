/* Branch and bound for a clique worth more than a cutoff, as in prolog/branch_and_bound.pl. */
#pragma once

#include "stack.h"
#include "weighted.h"

enum {
    MANY_BRANCHES = 10, /* Enough to pay for a new order. */
    SLACK = 6,          /* A new order may leave so many more, for the sake of the nodes below. */
    FEW_CLASSES = 56,   /* With those that propagation adds, they fit one word. */
};

/* If the node's clique beats the cutoff, complete it greedily in `members`. */
INLINE bool beats_cutoff(Search *search, const Node *node, int words) {
    if (node->value <= search->cutoff || node->size < search->size) return false;
    word left[words];
    copy(left, node->candidates, words);
    search->found = node->size;
    for (int v; !search->size && (v = first(left, words)) >= 0;) {
        search->members[search->found++] = node->graph->users[v];
        intersect(left, left, row(node->graph, v, words), words);
    }
    return true;
}

/* How many more members the node's clique can take without beating the cutoff. */
INLINE int room_for(const Search *search, const Node *node, const Subgraph *graph) {
    int64_t room = search->cutoff - node->value;
    return room < graph->count ? room : graph->count;
}

INLINE void bound_in(Search *search, const Node *node, const Subgraph *graph,
                     const word *candidates, word *unsafe, Shape shape) {
    int64_t room = search->cutoff - node->value;
    if (!search->weights)
        find_unsafe(graph, &search->propagation, candidates, room_for(search, node, graph),
                    unsafe, shape);
    else if (!search->size)
        find_unsafe_by_weight(graph, search->weights, candidates, room, unsafe, shape.words);
    else if (node->size < search->size)
        find_unsafe_by_size(graph, search->weights, search->propagation.classes.members,
                            candidates, search->size - node->size, room, unsafe, shape.words);
    else
        clear(unsafe, shape.words);
}

/* Which of `candidates` to branch on. This is where the time goes, so if `unrolled`, the usual
 * widths each get their own copy of the code. */
INLINE void bound(Search *search, const Node *node, const Subgraph *graph, const word *candidates,
                  word *unsafe, bool unrolled) {
    int classes = search->weights ? 0 : room_for(search, node, graph);
    Shape any = {graph->words, classes < FEW_CLASSES ? 1 : words_for(classes + RELAXATIONS)};
    search->effort += graph->count * graph->words;
    switch (unrolled && any.class_words == 1 ? graph->words : 0) {
    case 1: bound_in(search, node, graph, candidates, unsafe, (Shape){1, 1}); break;
    case 2: bound_in(search, node, graph, candidates, unsafe, (Shape){2, 1}); break;
    case 3: bound_in(search, node, graph, candidates, unsafe, (Shape){3, 1}); break;
    case 4: bound_in(search, node, graph, candidates, unsafe, (Shape){4, 1}); break;
    default: bound_in(search, node, graph, candidates, unsafe, any);
    }
}

typedef void Bound(Search *, const Node *, const Subgraph *, const word *, word *);

/* Give a node with many branches a graph of its own: fewer words, and a fresh order, which
 * colours better. The old order stays if it leaves far fewer branches. */
INLINE bool reorder(Search *search, Node *node, Bound *bound) {
    const Subgraph *graph = node->graph;
    int words = graph->words, branches = size_of(node->unsafe, words);
    if (branches < MANY_BRANCHES || search->size || graph->count > MOST_TO_ORDER) return true;
    int count = size_of(node->candidates, words), vertices[count];
    if (graph != &node->own && 16 * count > 15 * graph->count) return true;
    order_smallest_last(graph, node->candidates, vertices);
    if (!induce(&search->spare, graph, vertices, count)) return false;
    word everyone[words], unsafe[words];
    fill(everyone, count, words);
    bound(search, node, &search->spare, everyone, unsafe);
    if (size_of(unsafe, search->spare.words) > branches + SLACK) return true;
    Subgraph old = node->own;
    node->own = search->spare, search->spare = old, node->graph = &node->own;
    copy(node->candidates, everyone, node->own.words);
    copy(node->unsafe, unsafe, node->own.words);
    return true;
}

/* Make `child` the node for branch `v`. */
INLINE void branch(Search *search, const Node *node, int v, Node *child, int words) {
    const word *friends = row(node->graph, v, words);
    for (int w = 0; w < words; w++) {
        word later = w > v >> 6 ? ~(word)0 : w == v >> 6 ? -bit(v) : 0;
        child->candidates[w] = node->candidates[w] & ~(node->unsafe[w] & later) & friends[w];
    }
    int32_t user = search->members[node->size] = node->graph->users[v];
    child->graph = node->graph, child->stage = FRESH;
    child->size = node->size + 1, child->value = node->value + weight_of(search, user);
}

/* Go on until `effort` reaches `limit`. After FOUND, the caller may raise the cutoff. */
INLINE Outcome advance(Search *search, int64_t limit, Bound *bound) {
    while (search->depth) {
        Node *node = search->stack + search->depth - 1;
        if (node->stage == FRESH && beats_cutoff(search, node, node->graph->words)) {
            node->stage = REPORTED;
            return FOUND;
        }
        if (node->stage != BOUNDED) {
            if (search->effort >= limit) return PAUSED;
            search->nodes++;
            bound(search, node, node->graph, node->candidates, node->unsafe);
            if (!reorder(search, node, bound)) return NO_MEMORY;
            copy(node->untried, node->unsafe, node->graph->words);
            node->stage = BOUNDED;
        }
        int words = node->graph->words, v = first(node->untried, words);
        if (v < 0) {
            search->depth--;
            continue;
        }
        drop(node->untried, v);
        branch(search, node, v, node + 1, words);
        search->depth++;
    }
    return FINISHED;
}

/* An entry point. `bound` is large and has two callers, so it is not inlined. */
#define ADVANCE(name, target, unrolled)                                                       \
    target static __attribute__((noinline)) void name##_bound(                                \
        Search *search, const Node *node, const Subgraph *graph, const word *in, word *out) { \
        bound(search, node, graph, in, out, unrolled);                                        \
    }                                                                                         \
    target static Outcome name(Search *search, int64_t limit) {                               \
        return advance(search, limit, name##_bound);                                          \
    }

ADVANCE(advance_portable, , false)
ADVANCE(advance_fast, FAST, true)
