from planum.core.kernel cimport ConstInts, Ints

cdef int number_by_clusters(int n, int m, ConstInts tail, Ints leader, Ints number) except -1 nogil
