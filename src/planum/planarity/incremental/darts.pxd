cimport cython
from planum.core.kernel cimport Ints, Longs


cdef enum:
    LONG_SCAN = 16


cdef struct Dart:
    int tail, succ, pred, twin, face, chain, port


@cython.final
cdef class Darts:
    cdef Dart[::1] at
    cdef Ints home, bucket, spare_faces
    cdef Longs apart
    cdef int count, spare, faces, spare_face_count, shift, here, there

    cdef void clear(self) noexcept nogil
    cdef int new_link(self, int u, int v) noexcept nogil
    cdef void drop(self, int d, int heir, int other_heir) noexcept nogil
    cdef void move_home(self, int port, int d) noexcept nogil
    cdef inline void follow(self, int d, int after) noexcept nogil
    cdef void put_after(self, int corner, int d) noexcept nogil
    cdef void make_ring(self, int a, int b) noexcept nogil
    cdef void make_twins(self, int a, int b) noexcept nogil
    cdef void splice(self, int gate, int entry) noexcept nogil
    cdef inline int slot(self, int a, int b) noexcept nogil
    cdef int corner(self, int face, int v) noexcept nogil
    cdef bint find_common_face(self, int a, int b) noexcept nogil
    cdef void split_face(self, int here, int there, int d) noexcept nogil
    cdef void extend_face(self, int d) noexcept nogil
    cdef void wipe_face(self, int d) noexcept nogil
    cdef inline int new_face(self) noexcept nogil
    cdef inline void paint(self, int d, int face) noexcept nogil
    cdef inline void unpaint(self, int d) noexcept nogil
