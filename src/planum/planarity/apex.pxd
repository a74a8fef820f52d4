from planum.core.kernel cimport ConstInts, Ints

cpdef void add_apex(int n, int m, ConstInts tail, Ints extended) noexcept nogil
cpdef int without_apex(
    int n, ConstInts tail, Ints edges, int count, Ints degree, Ints dart_xor
) noexcept nogil
