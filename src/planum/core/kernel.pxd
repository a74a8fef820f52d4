from cpython.exc cimport PyErr_CheckSignals

ctypedef Py_ssize_t Index  # as wide as an address, which saves the hottest loops a step for each access
ctypedef int[::1] Ints
ctypedef const int[::1] ConstInts
ctypedef long long[::1] Longs
ctypedef double[::1] Floats
ctypedef const double[::1] ConstFloats
ctypedef unsigned char[::1] Bytes
ctypedef const unsigned char[::1] ConstBytes


cdef extern from *:
    """
    #if defined(__GNUC__)
    #define planum_prefetch(view, i) __builtin_prefetch((const int *)(view).data + (i))
    #else
    #define planum_prefetch(view, i) ((void)0)
    #endif
    """
    void prefetch "planum_prefetch"(Ints view, Py_ssize_t i) noexcept nogil


cdef inline Index pick(bint condition, Index if_true, Index if_false) noexcept nogil:
    return if_false ^ ((if_true ^ if_false) & -<Index>(condition != 0))


cdef inline int poll(long long step) except -1 nogil:
    if step & 0xFFFF == 0xFFFF:
        with gil:
            PyErr_CheckSignals()
    return 0


cdef inline unsigned int low_32(unsigned long long value) noexcept nogil:
    return <unsigned int>value


cdef inline unsigned long long low_64(unsigned long long value) noexcept nogil:
    return value
