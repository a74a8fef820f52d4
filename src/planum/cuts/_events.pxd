cimport cython
from planum.core.kernel cimport Bytes, Ints, Longs


@cython.final
cdef class EventQueue:
    cdef Ints ring, item, slot
    cdef Longs at
    cdef Bytes is_due
    cdef long long now
    cdef Py_ssize_t front, waiting, size

    cdef void add(self, int x) noexcept nogil
    cdef void schedule(self, int x, long long time) noexcept nogil
    cdef int next_due(self) noexcept nogil
    cdef inline int pop(self) noexcept nogil
    cdef inline void put(self, Py_ssize_t i, int x, long long time) noexcept nogil
