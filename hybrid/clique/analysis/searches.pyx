# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""The three headers of this folder, over a kernel. They share one module, which compiles sooner."""

import numpy as np

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memcpy

from hybrid.clique.native.subgraph cimport Buffer, Ordered, use_fast_path

cdef extern from "size_counts.h" nogil:
    ctypedef struct wide:
        pass

    ctypedef struct Counter:
        const uint8_t* stop
        wide* tally
        size_t side

    void release_counter(Counter* counter)
    bint count_piece(Counter* counter, const Ordered* whole, int32_t root, bint fast)

cdef extern from "branching.h" nogil:
    ctypedef enum Outcome:
        FOUND, NO_MEMORY

    ctypedef struct Search:
        int depth
        int64_t cutoff, effort

    void release_search(Search* search)
    void sort_by_rank(int32_t* users, int count, const int32_t* ranks)
    bint start_piece(Search* search, const Ordered* whole, const int32_t* ranks, int32_t root)
    Outcome advance_portable(Search* search, int64_t limit)
    Outcome advance_fast(Search* search, int64_t limit)

cdef extern from "clique_numbers.h" nogil:
    ctypedef struct Finder:
        const uint8_t* stop
        Ordered whole
        const int32_t* ranks
        int32_t *least
        int32_t *most
        int32_t *best
        int32_t *friends
        int32_t *shared
        bint fast
        Search search

    int find_largest(Finder* finder, int32_t user, const int32_t* friends, int degree)

cdef extern from "largest.h" nogil:
    ctypedef struct Listing:
        int min_size, depth
        int32_t* members
        int64_t effort

    ctypedef struct Largest:
        Listing listing
        Ordered whole
        Buffer memory

    void release_listing(Listing* listing)
    int start_largest(
        Largest* largest, int32_t root, const int32_t* friends, int degree,
        const int32_t* earlier, const int64_t* ends, int count, int shared,
    )
    int next_largest(Largest* largest, int64_t limit, bint fast)

cdef int64_t EFFORT_A_CALL = 1_000_000  # Some hundredths of a second.


@cython.auto_pickle(False)
cdef class _OnKernel:
    """Keeps alive the arrays that the C code points into. A rank counts from the order's end."""

    cdef Ordered whole
    cdef const int64_t[::1] indptr, starts
    cdef const int32_t[::1] indices, later, ranks
    cdef int32_t[::1] place
    cdef bint fast

    def __init__(self, kernel, later):
        self.indptr, self.indices = kernel.graph.indptr, kernel.graph.indices
        self.starts, self.later = kernel.cutter.starts, later
        self.place, ranks = np.zeros((2, len(kernel.order)), np.int32)
        ranks[kernel.order[::-1]] = np.arange(len(ranks))
        self.ranks, self.fast = ranks, use_fast_path()
        self.whole = Ordered(&self.starts[0], &self.later[0], &self.place[0])

    cdef const int32_t* friends(self, int32_t user) noexcept nogil:
        return &self.indices[self.indptr[user]]

    cdef int degree(self, int32_t user) noexcept nogil:
        return self.indptr[user + 1] - self.indptr[user]


@cython.auto_pickle(False)
cdef class SizeCounter(_OnKernel):
    cdef Counter counter
    cdef const uint8_t[::1] stop
    cdef readonly object tally

    def __init__(self, kernel, stop):
        super().__init__(kernel, kernel.cutter.later)
        side = int(kernel.cores.max()) + 2
        self.tally, self.stop = np.zeros((side, side, 2), np.uint64), stop
        cdef uint64_t[::1] words = self.tally.reshape(-1)
        self.counter.tally, self.counter.side = <wide*>&words[0], side
        self.counter.stop = &self.stop[0]

    def __dealloc__(self):
        release_counter(&self.counter)

    def run(self, const int32_t[:] roots):
        cdef Py_ssize_t i
        with nogil:
            for i in range(roots.shape[0]):
                if self.stop[0]:
                    break
                if not count_piece(&self.counter, &self.whole, roots[i], self.fast):
                    raise MemoryError


@cython.auto_pickle(False)
cdef class CliqueFinder(_OnKernel):
    cdef Finder finder
    cdef const uint8_t[::1] stop
    cdef int32_t[::1] least, most, best, chosen, shared

    def __init__(self, kernel, least, most, stop):
        super().__init__(kernel, kernel.cutter.later)
        room = kernel.graph.degrees.max() + 1
        self.best, self.chosen, self.shared = np.empty((3, room), np.int32)
        self.least, self.most, self.stop = least, most, stop
        cdef Finder* finder = &self.finder
        finder.whole, finder.ranks, finder.fast = self.whole, &self.ranks[0], self.fast
        finder.least, finder.most, finder.stop = &self.least[0], &self.most[0], &self.stop[0]
        finder.best, finder.friends = &self.best[0], &self.chosen[0]
        finder.shared = &self.shared[0]

    def __dealloc__(self):
        release_search(&self.finder.search)

    def run(self, const int32_t[:] users):
        members = np.empty(np.asarray(self.most)[users].sum(), np.int32)
        sizes = np.empty(len(users), np.int32)
        cdef int32_t[::1] members_view = members, sizes_view = sizes
        cdef Py_ssize_t i, size, count = 0, total = 0
        with nogil:
            for i in range(users.shape[0]):
                if self.stop[0]:
                    break
                size = find_largest(
                    &self.finder, users[i], self.friends(users[i]), self.degree(users[i])
                )
                if size < 0:
                    raise MemoryError
                if size:
                    memcpy(&members_view[total], &self.best[0], size * sizeof(int32_t))
                    sizes_view[count] = size
                    count, total = count + 1, total + size
        return members[:total], sizes[:count]


@cython.auto_pickle(False)
cdef class LargeCliques(_OnKernel):
    cdef Largest largest
    cdef Search probe
    cdef int32_t[::1] marks
    cdef int32_t[::1] bounds, sortable
    cdef const int32_t[::1] roots, earlier
    cdef const int64_t[::1] ends
    cdef Py_ssize_t next_root
    cdef int32_t root
    cdef int max_shared

    def __init__(self, kernel, bounds, int max_shared):
        later = kernel.cutter.later.copy()
        super().__init__(kernel, later)
        self.largest.whole, self.sortable, self.marks = self.whole, later, self.place.copy()
        self.largest.whole.place = &self.marks[0]  # Its marks outlast a call, so are its own.
        self.bounds, self.max_shared = bounds, max_shared

    def __dealloc__(self):
        release_listing(&self.largest.listing)
        release_search(&self.probe)
        free(self.largest.memory.start)

    def start(self, roots, earlier, ends):
        self.roots, self.earlier, self.ends = roots, earlier, ends
        self.next_root, self.root = 0, -1

    @property
    def finished(self):
        return self.root < 0 and self.next_root == self.roots.shape[0]

    def run(self, int min_size):
        cdef Listing* listing = &self.largest.listing
        cdef int size = 0
        listing.min_size, self.probe.cutoff = min_size, min_size - 1
        listing.effort = self.probe.effort = 0
        with nogil:
            while not size and listing.effort + self.probe.effort < EFFORT_A_CALL:
                if self.root < 0 or self.bounds[self.root] < min_size:
                    if not self._next_piece():
                        break
                elif self.probe.depth:
                    size = self._probe()
                elif listing.depth:
                    size = next_largest(&self.largest, EFFORT_A_CALL, self.fast)
                else:
                    self.bounds[self.root] = min_size - 1
        if size:
            return [listing.members[i] for i in range(size)]

    cdef bint _next_piece(self) except -1 nogil:
        self.root, self.largest.listing.depth = -1, 0
        if self.next_root == self.roots.shape[0]:
            return False
        if self.bounds[self.roots[self.next_root]] <= self.probe.cutoff:
            self.next_root = self.roots.shape[0]
            return False
        self.root, self.next_root = self.roots[self.next_root], self.next_root + 1
        if not start_piece(&self.probe, &self.whole, &self.ranks[0], self.root):
            raise MemoryError
        return True

    cdef int _probe(self) except -1 nogil:
        """List only a piece that holds a clique of the size. Branch and bound tells that sooner."""
        cdef Outcome outcome = (advance_fast if self.fast else advance_portable)(
            &self.probe, EFFORT_A_CALL
        )
        cdef int32_t root = self.root
        cdef int size = 0
        if outcome == FOUND:
            self.probe.depth = 0
            # Colourings are tighter with the best connected first.
            sort_by_rank(
                &self.sortable[self.starts[root]],
                self.starts[root + 1] - self.starts[root],
                &self.ranks[0],
            )
            size = start_largest(
                &self.largest, root, self.friends(root), self.degree(root),
                &self.earlier[0], &self.ends[0], self.ends.shape[0] - 1, self.max_shared,
            )
        if size < 0 or outcome == NO_MEMORY:
            raise MemoryError
        return size
