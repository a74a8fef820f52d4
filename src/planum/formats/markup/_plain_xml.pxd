cimport cython
from planum.core.kernel cimport ConstBytes, Index, Longs

cdef enum:
    FIRST = 1
    NAME = 2
    BLANK = 4
    STOP = 8
    QUOTE = 34
    AMPERSAND = 38
    APOSTROPHE = 39
    SLASH = 47
    LESS = 60
    EQUALS = 61
    GREATER = 62
    MOST_ATTRIBUTES = 64


@cython.final
cdef class PlainParser:
    cdef public object StartElementHandler, EndElementHandler, CharacterDataHandler
    cdef bytes text
    cdef ConstBytes data, kinds
    cdef list open, names
    cdef Longs name_start

    cdef int take(self, str document) except -1
    cdef inline Index after_blanks(self, Index i) noexcept
    cdef inline Index after_name(self, Index i) except *
    cdef str name(self, Index start, Index stop)
    cdef Index characters(self, Index start) except *
    cdef int report(self, object text) except -1
    cdef Index start_tag(self, Index start) except *
    cdef Index attribute(self, Index start, list attributes) except *
    cdef Index end_tag(self, Index start) except *
    cdef Index comment_or_cdata(self, Index i) except *
