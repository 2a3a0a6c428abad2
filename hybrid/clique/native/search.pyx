# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""The search of branching.h, a slice at a time, over one small graph or the pieces of a large."""

import numpy as np

cimport cython
from libc.stdint cimport int32_t, int64_t
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy

from hybrid.clique.native.subgraph cimport Ordered, Subgraph, resize, seconds_now, use_fast_path

cdef extern from "branching.h" nogil:
    ctypedef enum Outcome:
        FINISHED, PAUSED, FOUND, NO_MEMORY

    ctypedef struct State "Search":
        const int64_t* weights
        int size, depth, found
        int64_t cutoff, nodes, effort
        Subgraph spare
        int32_t* members

    bint reserve_search(State* search, int size, int count)
    void release_search(State* search)
    bint start_among(State* search, int size, const int* users, int count)
    bint start_piece(State* search, const Ordered* whole, const int32_t* ranks, int32_t root)
    Outcome advance_portable(State* search, int64_t limit)
    Outcome advance_fast(State* search, int64_t limit)
    Outcome split_search(State* search, State* other)

cdef int64_t EFFORT_A_LOOK = 20_000  # Between looks at the clock: a fraction of a millisecond.
_NO_ROOTS = np.empty(0, np.int32)


@cython.auto_pickle(False)
cdef class Search:
    cdef State state
    cdef Ordered whole
    cdef const int64_t[::1] weights, starts, bounds
    cdef const int32_t[::1] later, ranks
    cdef const int32_t[:] roots
    cdef Py_ssize_t next_root
    cdef bint fast
    cdef int64_t pieces, discarded, nodes_taken

    def __init__(self, const int64_t[::1] weights=None, int size=0):
        self.weights, self.state.size, self.fast = weights, size, use_fast_path()
        self.roots, self.state.cutoff = _NO_ROOTS, -1
        if weights is not None:
            self.state.weights = &weights[0]

    def __dealloc__(self):
        release_search(&self.state)
        free(self.whole.place)

    def load_rows(self, list rows, list members, list candidates):
        cdef Subgraph* graph = &self.state.spare
        cdef Py_ssize_t v, size = len(members), count = len(candidates)
        cdef int[::1] users = np.array(candidates, np.intc)
        if not (reserve_search(&self.state, size, count) and resize(graph, len(rows))):
            raise MemoryError
        for v, friends in enumerate(rows):
            graph.users[v], data = v, (friends >> 1).to_bytes(8 * graph.words, "little")
            memcpy(graph.rows + v * graph.words, <const char*>data, 8 * graph.words)
        for v in range(size):
            self.state.members[v] = members[v]
        if not start_among(&self.state, size, &users[0], count):
            raise MemoryError

    def load_pieces(self, starts, later, ranks, roots, bounds):
        self.ranks = ranks
        self.starts, self.later, self.roots, self.bounds = starts, later, roots, bounds
        free(self.whole.place)
        place = <int32_t*>calloc(len(starts), sizeof(int32_t))
        self.whole, self.next_root = Ordered(&self.starts[0], &self.later[0], place), 0
        if not place:
            raise MemoryError

    def run(self, int64_t cutoff, double seconds):
        cdef Outcome outcome
        self.state.cutoff = cutoff
        with nogil:
            outcome = self._run(seconds_now() + seconds)
        if _checked(outcome) == FOUND:
            return [self.state.members[i] for i in range(self.state.found)]

    def split(self):
        cdef Search other = Search(self.weights, self.state.size)
        # Every other root goes. The first stays, unless there is a piece to get on with.
        cdef Py_ssize_t given = self.next_root + (self.state.depth == 0)
        cdef Py_ssize_t kept = self.next_root + (self.state.depth > 0)
        other.state.cutoff = self.state.cutoff
        if given < self.roots.shape[0] and self._root_is_open():
            roots = self.roots[given::2]
            other.load_pieces(self.starts, self.later, self.ranks, roots, self.bounds)
            self.roots, self.next_root = self.roots[kept::2], 0
            return other
        if self.state.depth and _checked(split_search(&self.state, &other.state)) == PAUSED:
            return other

    @property
    def finished(self):
        return not (self.state.depth or self._root_is_open())

    def take_effort(self):
        nodes = self.state.nodes - self.nodes_taken
        effort = {"nodes": nodes, "pieces": self.pieces, "pieces_discarded": self.discarded}
        self.nodes_taken, self.pieces, self.discarded = self.state.nodes, 0, 0
        return effort

    cdef bint _root_is_open(self) noexcept nogil:
        if self.next_root == self.roots.shape[0]:
            return False
        return self.bounds[self.roots[self.next_root]] > self.state.cutoff

    cdef Outcome _run(self, double end) noexcept nogil:
        cdef Outcome outcome
        cdef int64_t look = self.state.effort + EFFORT_A_LOOK
        while True:
            if self.state.depth:
                outcome = self._advance(look)
            elif self._root_is_open():
                outcome = self._start_piece()
            else:
                return FINISHED
            if outcome == FOUND or outcome == NO_MEMORY:
                return outcome
            if self.state.effort >= look:
                if seconds_now() >= end:
                    return PAUSED
                look = self.state.effort + EFFORT_A_LOOK

    cdef Outcome _advance(self, int64_t limit) noexcept nogil:
        return (advance_fast if self.fast else advance_portable)(&self.state, limit)

    cdef Outcome _start_piece(self) noexcept nogil:
        """Cut the next piece, and bound it. One that needs no branch counts as discarded."""
        if not start_piece(&self.state, &self.whole, &self.ranks[0], self.roots[self.next_root]):
            return NO_MEMORY
        self.next_root += 1
        cdef Outcome outcome = self._advance(self.state.effort + 1)
        self.discarded += outcome == FINISHED
        self.pieces += outcome != FINISHED
        return outcome


cdef Outcome _checked(Outcome outcome) except? NO_MEMORY:
    if outcome == NO_MEMORY:
        raise MemoryError
    return outcome
