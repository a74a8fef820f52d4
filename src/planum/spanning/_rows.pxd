from libc.string cimport memcpy
from planum.core.kernel cimport Ints


cdef inline void copy_row(Ints out, Py_ssize_t at, Ints row) noexcept nogil:
    memcpy(&out[at], &row[0], row.shape[0] * sizeof(int))
