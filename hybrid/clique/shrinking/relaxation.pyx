# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""The Lagrangian relaxation of the requirements, with a colouring for the friendships.

Give each row a Lagrange multiplier of 0 or more. A user's *reduced weight* is their weight less
their coefficients times the multipliers. No group then weighs more than the limits times the
multipliers, plus its members' reduced weights, and a colour class gives it one member at most.
That holds for any multipliers, so the subgradient steps that look for good ones need no trust.
"""

import numpy as np

from libc.math cimport INFINITY
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.stdlib cimport qsort
from libc.string cimport memcpy, memset

cdef enum:
    OUT, OPEN, MEMBER  # What a user is to the group.

cdef enum:
    PATIENCE = 4  # Steps without a better bound, after which the step is halved.
    PROBE_STEPS = 12
    SCARCE = 8  # A row's helpers are scarce when they are under one in so many users.

cdef struct Ranked:
    double weight
    int64_t user


cdef int _heavier_first(const void* first, const void* second) noexcept nogil:
    cdef const Ranked* a = <const Ranked*>first
    cdef const Ranked* b = <const Ranked*>second
    if a.weight != b.weight:
        return -1 if a.weight > b.weight else 1
    return -1 if a.user > b.user else 1


cdef class Relaxation:
    cdef Py_ssize_t n, m
    cdef const double[::1] weights, coefficients
    cdef const int64_t[::1] starts, rows
    cdef double[::1] slack, multipliers, best_multipliers, spare, spread, gradient, direction
    cdef double[::1] reduced, tops
    cdef int64_t[::1] colour, leaders
    cdef uint8_t[::1] status
    cdef double value, tolerance
    cdef object deadline

    def __init__(self, weights, starts, rows, coefficients, limits, multipliers, colours, deadline):
        self.n, self.m = n, m = len(weights), len(limits)
        self.weights, self.starts, self.rows = weights, starts, rows
        self.coefficients = coefficients
        # More than rounding can add to a sum of these terms, none of which is over 1.
        self.tolerance = (n + m + 2.0) * (n + 2.0) * 2.0**-50
        self.slack, self.multipliers = limits + self.tolerance, multipliers
        self.best_multipliers, self.gradient, self.direction = np.empty((3, m))
        self.spare, self.spread = np.empty((2, m))
        self.reduced, self.tops = np.empty((2, n + 1))
        self.colour, self.leaders = colours, np.empty(n + 1, np.int64)
        self.status = np.full(n, OPEN, np.uint8)
        self.deadline = deadline

    @property
    def kept(self):
        return np.flatnonzero(self.status)

    @property
    def members(self):
        return np.flatnonzero(np.equal(self.status, MEMBER)).tolist()

    def bound(self, double target, int steps):
        return self._bound(target, steps) + self.tolerance

    def reduced_weights(self):
        self._evaluate()
        constant = self.value + np.dot(self.multipliers, self.slack) + self.tolerance
        return constant, np.where(np.equal(self.status, OPEN), self.reduced[: self.n], -INFINITY)

    def user_bounds(self):
        cdef Py_ssize_t u
        cdef double bound = self._evaluate() + self.tolerance
        bounds = np.full(self.n, -INFINITY)
        cdef double[::1] view = bounds
        for u in range(self.n):
            if self.status[u] != OUT:
                view[u] = bound - (self._loss(u) if self.status[u] == OPEN else 0)
        return bounds

    cdef double _bound(self, double target, int steps) except? -1:
        """Lower the bound by Polyak's steps, and leave the multipliers that gave the lowest."""
        cdef Py_ssize_t u, stalled = 0
        cdef double bound, best = INFINITY, stride = 1.5
        target -= self.tolerance
        if not self._propagate():
            return -INFINITY
        self._measure_rows()
        self.direction[:] = 0
        for _ in range(steps):
            if self.n > 1000:
                self.deadline.check()
            bound = self._evaluate()
            if bound < target:
                return bound
            for u in range(self.n):
                if self.status[u] == OPEN and bound - self._loss(u) < target:
                    self.status[u] = OUT
            stalled += 1
            if bound < best:
                best, stalled = bound, 0
                self.best_multipliers[:] = self.multipliers
            elif stalled % PATIENCE == 0:
                stride /= 2
            if stride < 0.002 or not self._step(stride * (bound - target + 0.02)):
                break
        self.multipliers[:] = self.best_multipliers
        return best if self._propagate() else -INFINITY

    cdef double _evaluate(self) noexcept:
        """The bound at these multipliers. Also sets the slack that the classes' leaders leave."""
        cdef Py_ssize_t u, e, r, c
        cdef double bound = self.value
        for r in range(self.m):
            bound += self.multipliers[r] * self.slack[r]
            self.gradient[r] = self.slack[r]
        for u in range(self.n):
            if self.status[u] == OPEN:
                self.reduced[u] = self.weights[u]
                for e in range(self.starts[u], self.starts[u + 1]):
                    self.reduced[u] -= self.multipliers[self.rows[e]] * self.coefficients[e]
        for c in range(self._colour()):
            if self.tops[c] > 0:
                bound += self.tops[c]
                for e in range(self.starts[self.leaders[c]], self.starts[self.leaders[c] + 1]):
                    self.gradient[self.rows[e]] -= self.coefficients[e]
        return bound

    cdef Py_ssize_t _colour(self) noexcept:
        """Find each class's leader and their reduced weight, or 0. Gives the number of classes."""
        cdef Py_ssize_t u, count = 0
        self.tops[:] = 0
        for u in range(self.n):
            if self.status[u] == OPEN and self.reduced[u] > self.tops[self.colour[u]]:
                self.tops[self.colour[u]], self.leaders[self.colour[u]] = self.reduced[u], u
                count = max(count, self.colour[u] + 1)
        return count

    cdef inline double _loss(self, Py_ssize_t u) noexcept:
        """How far the bound falls if `u` must be a member."""
        return self.tops[self.colour[u]] - self.reduced[u]

    cdef bint _step(self, double distance) noexcept:
        """Raise the multipliers of the short rows, and lower the rest. False if none would move."""
        cdef Py_ssize_t r
        cdef double length = 0
        for r in range(self.m):
            # Keeping some of the last direction damps the zigzag.
            self.direction[r] = 0.7 * self.gradient[r] + 0.3 * self.direction[r]
            if self.multipliers[r] == 0 and self.direction[r] > 0:
                self.direction[r] = 0
            length += self.direction[r] * self.direction[r] / self.spread[r]
        if length < 1e-12:
            return False
        for r in range(self.m):
            self.multipliers[r] -= distance * self.direction[r] / self.spread[r] / length
            self.multipliers[r] = min(max(self.multipliers[r], 0), 1e30)
        return True

    cdef void _measure_rows(self) noexcept:
        """The mean square of each row's coefficients, so that rows of any scale move alike."""
        cdef Py_ssize_t u, e, r
        self.spread[:] = 1e-40
        self.spare[:] = 1e-9
        for u in range(self.n):
            if self.status[u] == OPEN:
                for e in range(self.starts[u], self.starts[u + 1]):
                    self.spread[self.rows[e]] += self.coefficients[e] * self.coefficients[e]
                    self.spare[self.rows[e]] += 1
        for r in range(self.m):
            self.spread[r] = self.spread[r] / self.spare[r] if self.spare[r] >= 1 else 1

    cdef bint _propagate(self) noexcept:
        """Drop who cannot fit, and take who cannot be spared. False if a row cannot be met."""
        cdef Py_ssize_t u, e, r
        cdef bint changed = True
        while changed:
            self.spare[:] = self.slack
            for u in range(self.n):
                if self.status[u] == OPEN:
                    for e in range(self.starts[u], self.starts[u + 1]):
                        self.spare[self.rows[e]] -= min(self.coefficients[e], 0)
            for r in range(self.m):
                if self.spare[r] < 0:
                    return False
            changed = self._keep_near_helpers()
            for u in range(self.n):
                for e in range(self.starts[u], self.starts[u + 1]):
                    if self.status[u] != OPEN:
                        break
                    if abs(self.coefficients[e]) > self.spare[self.rows[e]]:
                        changed = True
                        if self.coefficients[e] > 0:
                            self.status[u] = OUT
                        else:
                            self._join(u)
        return True

    cdef bint _keep_near_helpers(self) noexcept:
        return False

    cdef void _join(self, Py_ssize_t user) noexcept:
        cdef Py_ssize_t e
        self.status[user] = MEMBER
        self.value += self.weights[user]
        for e in range(self.starts[user], self.starts[user + 1]):
            self.slack[self.rows[e]] -= self.coefficients[e]


cdef class PieceRelaxation(Relaxation):
    cdef Py_ssize_t words
    cdef const uint64_t[:, ::1] friends
    cdef uint64_t[:, ::1] blocked, near
    cdef Ranked[::1] ranking
    cdef int64_t[::1] helper_counts

    def __init__(
        self, weights, starts, rows, coefficients, limits, multipliers, list friends, deadline
    ):
        n, self.words = len(weights), len(weights) // 64 + 1
        colours = np.empty(n, np.int64)
        super().__init__(
            weights, starts, rows, coefficients, limits, multipliers, colours, deadline
        )
        packed = b"".join([(row >> 1).to_bytes(8 * self.words, "little") for row in friends])
        self.friends = np.frombuffer(packed, "<u8").reshape(n, self.words)
        self.blocked = np.empty((n, self.words), np.uint64)
        self.near = np.empty((self.m, self.words), np.uint64)
        self.ranking = np.empty(n, _RANKED)
        self.helper_counts = np.empty(self.m, np.int64)
        self._join(0)

    def probe(self, double target):
        cdef Py_ssize_t u, tried = 1, dropped = 1
        while dropped * 8 >= tried:
            tried, dropped = 1, 0
            self._evaluate()
            for u in np.argsort(self.reduced[: self.n], kind="stable")[::-1]:
                if self.status[u] == OPEN:
                    tried += 1
                    before = self._save()
                    fits = self._try(u, target)
                    self._restore(before)
                    if not fits:
                        dropped += 1
                        self.status[u] = OUT
                        if self._bound(target, 3) < target - self.tolerance:
                            return False
        return True

    def dive(self, double target, double unit):
        cdef Py_ssize_t u
        start, best = self._save(), []
        while True:
            if self.value >= target - self.tolerance and self._met():
                best = self.members
                target = self.value + max(unit, 4 * self.tolerance)
            if (u := self._most_promising()) < 0:
                break
            before = self._save()
            if not self._try(u, target):
                self._restore(before)
                self.status[u] = OUT
                if self._bound(target, 3) < target - self.tolerance:
                    break
        self._restore(start)
        return best

    cdef int _try(self, Py_ssize_t user, double target) except -1:
        """Let the user join, and tell whether the bound still reaches the target."""
        self.deadline.check()
        self._join(user)
        return self._bound(target, PROBE_STEPS) >= target - self.tolerance

    cdef tuple _save(self):
        # A piece may have no rows, and a memoryview's own `copy` refuses an empty one.
        return self.value, bytes(self.status), np.array(self.slack), np.array(self.multipliers)

    cdef void _restore(self, tuple saved):
        cdef double[::1] slack = saved[2], multipliers = saved[3]
        self.value = saved[0]
        memcpy(&self.status[0], <const char*><bytes>saved[1], self.n)
        self.slack[:] = slack
        self.multipliers[:] = multipliers

    cdef bint _met(self) noexcept:
        cdef Py_ssize_t r
        for r in range(self.m):
            if self.slack[r] < 0:
                return False
        return True

    cdef Py_ssize_t _most_promising(self) noexcept:
        """Who has the highest reduced weight: among a short row's helpers, if those are scarce."""
        cdef Py_ssize_t u, e, r, best = -1, scarce = -1, fewest = 0
        cdef bint helps
        self._keep_near_helpers()
        self._evaluate()
        for u in range(self.n):
            fewest += self.status[u] == OPEN
        fewest //= SCARCE
        for r in range(self.m):
            if 0 < self.helper_counts[r] <= fewest:
                scarce, fewest = r, self.helper_counts[r]
        for u in range(self.n):
            if self.status[u] == OPEN and (best < 0 or self.reduced[u] >= self.reduced[best]):
                helps = scarce < 0
                for e in range(self.starts[u], self.starts[u + 1]):
                    helps |= self.rows[e] == scarce and self.coefficients[e] < 0
                if helps:
                    best = u
        return best

    cdef inline bint _knows(self, const uint64_t* row, Py_ssize_t user) noexcept:
        return row[user >> 6] >> (user & 63) & 1

    cdef void _join(self, Py_ssize_t user) noexcept:
        cdef Py_ssize_t u
        Relaxation._join(self, user)
        for u in range(self.n):
            if self.status[u] == OPEN and not self._knows(&self.friends[user, 0], u):
                self.status[u] = OUT

    cdef Py_ssize_t _colour(self) noexcept:
        """Colour afresh, the heaviest first. Those who add nothing go in a class worth 0."""
        cdef Py_ssize_t i, j, u, c, count = 0, positive = 0
        for u in range(self.n):
            if self.status[u] == OPEN and self.reduced[u] > 0:
                self.ranking[positive] = Ranked(self.reduced[u], u)
                positive += 1
            self.colour[u] = self.n
        self.tops[self.n] = 0
        qsort(&self.ranking[0], positive, sizeof(Ranked), _heavier_first)
        for i in range(positive):
            u, c = self.ranking[i].user, 0
            while c < count and self._knows(&self.blocked[c, 0], u):
                c += 1
            if c == count:
                self.tops[c], self.leaders[c] = self.reduced[u], u
                memset(&self.blocked[c, 0], 0, 8 * self.words)
                count += 1
            self.colour[u] = c
            for j in range(self.words):
                self.blocked[c, j] |= self.friends[u, j]
        return count

    cdef bint _keep_near_helpers(self) noexcept:
        """A short row needs one of its helpers, so drop whoever knows none of them."""
        cdef Py_ssize_t u, e, r, j
        cdef bint changed = False
        self.helper_counts[:] = 0
        self.near[:, :] = 0
        for u in range(self.n):
            if self.status[u] == OPEN:
                for e in range(self.starts[u], self.starts[u + 1]):
                    r = self.rows[e]
                    if self.slack[r] < 0 and self.coefficients[e] < 0:
                        self.helper_counts[r] += 1
                        self.near[r, u >> 6] |= 1ULL << (u & 63)
                        for j in range(self.words):
                            self.near[r, j] |= self.friends[u, j]
        for r in range(self.m):
            for u in range(self.n if self.slack[r] < 0 else 0):
                if self.status[u] == OPEN and not self._knows(&self.near[r, 0], u):
                    self.status[u], changed = OUT, True
        return changed


_RANKED = np.dtype([("weight", np.float64), ("user", np.int64)])
