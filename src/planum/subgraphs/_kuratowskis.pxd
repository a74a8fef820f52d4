cimport cython
from planum.core.kernel cimport ConstInts, Ints
from planum.planarity.edge_addition.addition cimport EdgeAddition
from planum.planarity.edge_addition.isolation cimport Isolation
from planum.planarity.incremental.blocks cimport Growth


@cython.final
cdef class Kuratowskis:
    cdef int n
    cdef ConstInts tail
    cdef Ints kept, packed
    cdef Growth growth
    cdef EdgeAddition test
    cdef Isolation isolation
