cimport cython


@cython.final
cdef class Random:
    cdef unsigned long long a, b, c, counter

    cdef unsigned long long bits(self) noexcept nogil
    cdef int below(self, unsigned int bound) noexcept nogil
    cdef double uniform(self) noexcept nogil
