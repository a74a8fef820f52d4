cimport cython
from planum.core.kernel cimport ConstInts, Index, Ints


cdef enum:
    TURN = 0
    PLACE = 2
    COLOR = 4
    NODE_COLOR = 5
    DEGREE = 6
    SIDES = 7


@cython.final
cdef class FlagWalks:
    cdef Ints at, turn, node, face, queue, origin, length
    cdef Index darts, faces, held

    cdef int load(self, ConstInts succ, Index first, Index end) except -1 nogil
    cdef inline Index number_cycles(self, Ints cycle, Index across, Index sizes) noexcept nogil
    cdef void paint(self, Index d, int color, int node_color) noexcept nogil
    cdef void begin(self, Index w, int flag) noexcept nogil
    cdef inline Index enter(self, Index w, Index d, Index side, Index length) noexcept nogil
    cdef inline void look_ahead(self, Index w, Index i) noexcept nogil
    cdef int compare(self, int best, int other) except -2 nogil
    cdef int walk(self, int flag) except -1 nogil
    cdef Index dart(self, Index i) noexcept nogil
    cdef int place(self, Index d) noexcept nogil
    cdef int image(self, int flag) noexcept nogil
