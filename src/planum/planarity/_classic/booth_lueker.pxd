from planum.core.kernel cimport Ints
from planum.orderings.pq cimport PQKernel
from planum.orderings.st_graph cimport StGraph
from planum.planarity._classic.blockwise cimport BlockwiseTest
from planum.planarity._classic.obstruction cimport Obstruction


cdef class BoothLueker(BlockwiseTest):
    cdef StGraph graph
    cdef PQKernel tree
    cdef Obstruction obstruction
    cdef Ints order, bearing, cursor, sorted_dart, stack
    cdef int top

    cdef int test(self) except -1 nogil
    cdef int embed(self) except -1 nogil
    cdef inline void enter(self, int v) noexcept nogil
