cimport cython
from planum.core.heap cimport Heap
from planum.core.kernel cimport Bytes, ConstInts, Ints, Longs
from planum.core.random cimport Random


cdef enum:
    BLOCKED = -2
    REACH = 1000
    MOST_SCANNED = 256


@cython.final
cdef class Packing:
    cdef readonly int faces, free
    cdef readonly long long work
    cdef public int longest
    cdef int meeting, displaced, cycles, scan
    cdef long long stamp
    cdef double reluctance, age
    cdef ConstInts tail
    cdef Ints darts, start, succ, face, length, pool, place, via, depth, victim, queue
    cdef Longs seen
    cdef Bytes waiting
    cdef Heap heap
    cdef Random random

    cdef void offer(self, int d, double key) noexcept nogil
    cdef inline double priority(self, int d, int length) noexcept nogil
    cdef inline int random_dart(self, int v) noexcept nogil
    cdef inline int degree(self, int v) noexcept nogil
    cdef int search(self, int d, bint displace, int most) noexcept nogil
    cdef inline void visit(self, int i, int via, int side, int depth, int f) noexcept nogil
    cdef inline int either(self, int f, int g) noexcept nogil
    cdef inline int turn(self, int y, int side, int f, bint displace) noexcept nogil
    cdef inline bint meet(self, int y, int side, int f, bint displace) noexcept nogil
    cdef void close(self, int d) noexcept nogil
    cdef void enlist(self, int f) noexcept nogil
    cdef void evict(self, int f) noexcept nogil
    cdef inline void move_to(self, int d, int i) noexcept nogil
