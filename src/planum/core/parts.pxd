from planum.core.kernel cimport Ints
from planum.core.search cimport DepthFirstSearch

cdef int number_blocks(DepthFirstSearch search, Ints block_above, Ints block) noexcept nogil
