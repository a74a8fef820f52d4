from planum.core.kernel cimport Floats


cdef void move_node(Floats far, int count, Floats points, int v) noexcept nogil
cdef double energy(Floats far, int count, double x, double y) noexcept nogil
cdef double squares(Floats far, int i, double x, double y) noexcept nogil
