cimport cython
from planum.core.heap cimport Heap
from planum.core.kernel cimport Bytes, ConstFloats, ConstInts, Floats, Ints, Longs
from planum.core.random cimport Random


cdef enum:
    TAIL = 0, SUCC = 1, PRED = 2, ARC = 3
    SPARE = 0, USED = 1, FIRST = 2
    BARE = -1, ANY = -2, APART = -2, TOO_FAR = -1


@cython.final
cdef class Rerouting:
    cdef ConstInts tail
    cdef ConstFloats weight
    cdef Ints after, before, some_arc, degree, cell, journal, back, faulty, star
    cdef Bytes kind, is_listed
    cdef Longs walked, scored
    cdef Floats far, gain
    cdef Heap heap
    cdef Random random
    cdef object best
    cdef readonly double cost, best_cost
    cdef readonly long long work
    cdef double lightest, temperature, top_gain
    cdef long long stamp, turn, copied_at
    cdef int m, mirrors, darts, logged, faults, arrival, top_face
    cdef bint crosses

    cdef inline int at(self, int d, int field) noexcept nogil
    cdef inline int first(self, int a) noexcept nogil
    cdef inline int put(self, int i, int value) except -1 nogil
    cdef inline int set(self, int d, int field, int value) except -1 nogil
    cdef inline int follow(self, int d, int after) except -1 nogil
    cdef void undo(self) noexcept nogil
    cdef int new_segment(self, int a) except -1 nogil
    cdef int release(self, int d) except -1 nogil
    cdef int attach(self, int d, int corner) except -1 nogil
    cdef int replace(self, int old, int new) except -1 nogil
    cdef int erase(self, int e) except -1 nogil
    cdef int corner(self, int a) noexcept nogil
    cdef int search(self, int a, double reach, int goal, double worth) noexcept nogil
    cdef void score(self, int face, double gain) noexcept nogil
    cdef int draw(self, int a, double limit, int face) except -1 nogil
    cdef int lay(self, int a, int entry) except -1 nogil
    cdef int push(self, int a, double limit) except -1 nogil
    cdef int move_node(self, int v, double limit) except -1 nogil
    cdef double crossed_weight(self, int a) noexcept nogil
    cdef void blame(self, int e) noexcept nogil
    cdef int pick_fault(self) noexcept nogil
    cdef int move(self) except -1 nogil
