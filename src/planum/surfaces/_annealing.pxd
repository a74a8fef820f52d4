cimport cython
from planum.core.kernel cimport ConstInts, Floats, Ints
from planum.core.random cimport Random


@cython.final
cdef class GenusAnnealing:
    cdef readonly int faces
    cdef readonly long long work
    cdef int best_faces
    cdef ConstInts tail
    cdef Ints ring, start, succ, best, face, place, length
    cdef Floats worth
    cdef Random random

    cdef inline void try_move(self, int v, double temperature) noexcept nogil
    cdef inline double gain(self, int x, int y, int z) noexcept nogil
    cdef inline int steps(self, int a, int b) noexcept nogil
    cdef inline double trade(self, int kept, int f, int g) noexcept nogil
    cdef void exchange(self, int i, int j, int k) noexcept nogil
    cdef inline void trace(self, int f) noexcept nogil
    cdef void remember(self) noexcept nogil
