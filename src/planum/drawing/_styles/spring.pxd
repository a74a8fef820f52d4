cimport cython
from planum.core.kernel cimport ConstBytes, ConstInts, Floats


@cython.final
cdef class Springs:
    cdef ConstInts tail
    cdef ConstBytes fixed
    cdef bint is_walled
    cdef Floats xy, force, cell, far
    cdef int n, finest
    cdef double width, height, rest

    cdef int step(self, double heat) except -1 nogil
    cdef inline double gravity(self, double extent) noexcept nogil
    cdef inline double within(self, double at, double move, double end) noexcept nogil
    cdef inline void repel(self, int v, int w) noexcept nogil
    cdef void fill_cells(self) noexcept nogil
    cdef void expand_far_field(self) noexcept nogil
    cdef inline void expand_cell(self, int side, int across, int up) noexcept nogil
    cdef inline void inherit(self, Py_ssize_t k, Py_ssize_t c, double x, double y) noexcept nogil
    cdef inline void horner_step(self, Py_ssize_t k, double dx, double dy) noexcept nogil
    cdef void add_cell_forces(self, int v) noexcept nogil
    cdef inline int column(self, int side, int k) noexcept nogil
    cdef inline Py_ssize_t cell_at(self, Py_ssize_t side, int i, int j) noexcept nogil
