cimport cython
from planum.core.kernel cimport Bytes, ConstBytes, ConstInts, Ints, Longs

cdef enum:
    STOP = 1
    EDGE = 2
    QUOTE = 4
    SPECIAL = 8
    COMMENT = 16
    AHEAD = 16


@cython.final
cdef class Splitter:
    cdef Bytes data, kinds
    cdef Ints spans, counts, remarks
    cdef int mark, width, rows, remarked
    cdef bint bare_na

    cdef bint split_lines(self, Py_ssize_t size) noexcept nogil
    cdef Py_ssize_t spaced_row(self, Py_ssize_t i) noexcept nogil
    cdef Py_ssize_t parted_row(self, Py_ssize_t i) noexcept nogil
    cdef inline bint is_na(self, Py_ssize_t start, Py_ssize_t stop) noexcept nogil
    cdef inline Py_ssize_t next_stop(self, Py_ssize_t i) noexcept nogil
    cdef Py_ssize_t unquote(self, Py_ssize_t i, Py_ssize_t cell) noexcept nogil
    cdef Py_ssize_t read_dict(self, Py_ssize_t i, Py_ssize_t cell) noexcept nogil
    cdef bint strip(self, Py_ssize_t cell) noexcept nogil
    cdef bint is_wide_blank(self, Py_ssize_t i) noexcept nogil


cdef bint starts_wide_blank(unsigned long long code) noexcept nogil


@cython.final
cdef class Interner:
    cdef ConstInts columns
    cdef Longs slots
    cdef Bytes packed
    cdef Ints slots_hint, packed_hint
    cdef Py_ssize_t used
    cdef readonly int count
    cdef int shift
    cdef unsigned long long seed
    cdef bint merging

    cdef void look_up(
        self, Bytes data, Ints spans, int width, Longs keys, Ints codes
    ) noexcept nogil
    cdef inline Py_ssize_t find(self, long long key, Py_ssize_t s) noexcept nogil
    cdef inline int append(self, Bytes data, Py_ssize_t start, Py_ssize_t stop) noexcept nogil
    cdef inline bint holds(
        self, Py_ssize_t at, Bytes data, Py_ssize_t start, Py_ssize_t stop
    ) noexcept nogil
    cdef inline Py_ssize_t home(self, long long key) noexcept nogil
    cdef void rehash(self, Longs old) noexcept nogil
