cimport cython
from planum.core.kernel cimport Ints


@cython.final
cdef class Rotation:
    cdef readonly Ints tail, succ, pred, out, face, leader
    cdef Ints spare
    cdef readonly int nodes, darts, faces
    cdef int spare_count
    cdef readonly bint has_faces

    cpdef int new_node(self) except -1 nogil
    cpdef int new_edge(self) except -1 nogil

    cpdef void attach(self, int d, int v, int corner) noexcept nogil
    cpdef int detach(self, int d) noexcept nogil
    cdef inline void follow(self, int d, int after) noexcept nogil

    cpdef void insert(self, int d, int u, int here, int v, int there) noexcept nogil
    cpdef void remove(self, int d) noexcept nogil
    cpdef void split_edge(self, int d, int middle, int new) noexcept nogil
    cpdef void split_node(self, int first, int last, int w, int new) noexcept nogil
    cpdef void contract(self, int d) noexcept nogil
    cpdef void flip(self, int d) noexcept nogil

    cpdef void clear(self) noexcept nogil
    cpdef void trace_faces(self) noexcept nogil
    cpdef bint share_face(self, int a, int b) noexcept nogil
    cdef inline int shorter(self, int a, int b) noexcept nogil
    cdef inline void part_faces(self, int a, int b) noexcept nogil
    cdef inline void merge_faces(self, int a, int b) noexcept nogil
    cdef inline int open_face(self, int d) noexcept nogil
    cdef inline void close_face(self, int f) noexcept nogil
    cdef inline void paint(self, int d, int f) noexcept nogil
