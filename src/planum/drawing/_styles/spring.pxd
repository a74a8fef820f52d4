cimport cython
from planum.core.kernel cimport ConstBytes, ConstInts, Floats


@cython.final
cdef class Springs:
    cdef ConstInts tail
    cdef ConstBytes fixed
    cdef bint is_walled
    cdef Floats xy, force, cell
    cdef int n, finest
    cdef double width, height, rest

    cdef int step(self, double heat) except -1 nogil
    cdef inline double gravity(self, double extent) noexcept nogil
    cdef inline double within(self, double at, double move, double end) noexcept nogil
    cdef inline void repel(self, int v, double x, double y, double mass) noexcept nogil
    cdef void fill_cells(self) noexcept nogil
    cdef void feel_cells(self, int v) noexcept nogil
    cdef inline int column(self, int side, int k) noexcept nogil
    cdef inline Py_ssize_t cell_at(self, Py_ssize_t side, int i, int j) noexcept nogil
