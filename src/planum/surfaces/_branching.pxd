cimport cython
from planum.core.kernel cimport Bytes, ConstInts, Ints, Longs


cdef enum:
    ONE = 720720
    WHOLE = 14400
    NEAR = 36000
    SWEEPS = 5
    ROUNDS = 5


@cython.final
cdef class Branching:
    cdef readonly bint found, ended, doubtful
    cdef readonly long long work
    cdef long long bound
    cdef double estimate
    cdef int wanted, level, free, open_count, active_count
    cdef Py_ssize_t row_count
    cdef ConstInts tail, sides, floor, rows, begin
    cdef Ints degree, price, live, alive, chosen, succ, open, asked, share, active
    cdef Longs profit
    cdef Bytes used

    cdef bint is_promising(self) noexcept nogil
    cdef void prepare(self) noexcept nogil
    cdef void evaluate(self) noexcept nogil
    cdef void adjust(self) noexcept nogil
    cdef inline bint is_open(self, int r) noexcept nogil
    cdef int choice(self) noexcept nogil
    cdef inline void drop(self, int i, int level) noexcept nogil
    cdef void descend(self, int c) noexcept nogil
    cdef void back(self) noexcept nogil
    cdef bint is_mirror(self, int b, int c) noexcept nogil
    cdef inline bint fits(self, int c) noexcept nogil
    cdef inline bint closes_early(self, int a, int b) noexcept nogil
    cdef bint link(self, int c) noexcept nogil
    cdef void unlink(self, int c) noexcept nogil
