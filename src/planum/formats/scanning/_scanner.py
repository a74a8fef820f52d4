"""A lexer that splits blocks of lines into cells, and interns their texts: O(bytes).

data[i]      a block of UTF-8 that ends in a line feed, and then has eight bytes to spare
kinds[byte]  STOP: an unquoted cell may end here. EDGE: may be white space. QUOTE: it opens a cell.
             SPECIAL: a word that starts with it may not be a cell. COMMENT: it starts one.
spans[2c]    where cell c starts, and spans[2c + 1] where it stops; each row has `width` of them
counts[row]  its cells, without the empty ones at its end
remarks[k]   where the k-th comment line starts
packed[i]    texts, each followed by a zero byte
keys[k]      a text of up to eight bytes itself; or its hash, which has a lowest byte of 0; or 0,
             if the cell is empty or not to be merged
slots[2s]    a key, or 0; slots[2s + 1] has the text's place in `packed`, above 29 bits of its code

A splitter gives up on whatever `tables._sample.split_rows` might split in another way.
"""

import os

import cython
import numpy as np

if cython.compiled:
    from cython.cimports.planum.core.kernel import (
        Bytes,
        ConstInts,
        Ints,
        Longs,
        low_64,
        prefetch,
    )
else:
    from planum.core.kernel import Bytes, ConstInts, Ints, Longs, low_64, prefetch

    STOP, EDGE, QUOTE, SPECIAL, COMMENT = 1, 2, 4, 8, 16
    AHEAD = 16


@cython.final
@cython.cclass
class Splitter:
    """Splits lines into cells.

    A `delimiter` of " " is any run of blanks. `comments` holds the characters that start a comment.

    With `table` the rules are those of edge lists and CSV. With `bare_na`, an NA without quotes is
    an empty cell.
    """

    def __init__(
        self, delimiter: str, width: int, comments: str, quotes: bool, table: bool, bare_na: bool
    ) -> None:
        kinds = np.zeros(256, np.uint8)
        kinds[:32] = STOP
        kinds[128:] = kinds[9] = kinds[32] = EDGE
        kinds[ord(delimiter)] |= STOP
        kinds[34] = QUOTE if quotes else 0
        kinds[list(comments.encode())] |= COMMENT
        if delimiter == " ":
            kinds[[9, 0xC2, 0xE1, 0xE2, 0xE3]] |= STOP
        if table and delimiter == " ":
            kinds[list(b"'({#-<=\xe2")] |= SPECIAL
        self.kinds, self.mark, self.width = kinds, ord(delimiter), width
        self.bare_na, self.rows, self.remarked = bare_na, 0, 0

    def split(self, block: bytes) -> np.ndarray | None:
        """Return the number of cells in each row of these whole lines; None if one is unusual."""
        size: cython.Py_ssize_t = len(block) + 1
        data = np.frombuffer(bytearray().join((block, b"\n", bytes(8))), np.uint8)
        lines = int(np.count_nonzero(data == 10))
        if lines * int(self.width) > min(2**12 + 4 * len(block), 2**28):
            return None
        counts = np.empty(lines, np.int32)
        self.data, self.counts, self.rows = data, counts, 0
        self.remarks, self.remarked = np.empty(lines, np.int32), 0
        self.spans = np.zeros(2 * lines * self.width, np.int32)
        with cython.nogil:
            usual: cython.bint = self.split_lines(size)
        return counts[: self.rows] if usual else None

    def comment_starts(self) -> list[int]:
        """Return where the comment lines of the last block start."""
        starts: list[int] = np.asarray(self.remarks)[: self.remarked].tolist()
        return starts

    def split_lines(self, size: cython.Py_ssize_t) -> cython.bint:
        i: cython.Py_ssize_t = 0
        while 0 <= i < size:
            j: cython.Py_ssize_t = i
            while self.data[j] == 32 or self.data[j] == 9:
                j += 1
            slash: cython.bint = self.data[j] == 47
            if self.kinds[self.data[j]] & COMMENT and (not slash or self.data[j + 1] == 47):
                self.remarks[self.remarked] = i
                self.remarked += 1
                while self.data[j] != 10:
                    j += 1
            if self.data[j] == 10:
                i = j + 1
                continue
            i = self.spaced_row(j) if self.mark == 32 else self.parted_row(i)
            self.rows += 1 if self.counts[self.rows] else 0
            if i - j > 100_000:  # the csv module has a limit for a cell
                return False
        return i >= 0

    def spaced_row(self, i: cython.Py_ssize_t) -> cython.Py_ssize_t:
        """Split a row at blanks, and return the start of the next line, or -1."""
        column: cython.int = 0
        cell: cython.Py_ssize_t = 2 * self.rows * self.width
        self.counts[self.rows] = 0
        while self.data[i] != 10:
            start: cython.Py_ssize_t = i
            byte: cython.int = self.data[i]
            if self.kinds[byte] & SPECIAL:
                if byte == 35 and column > 1:  # "#"
                    while self.data[i] != 10:
                        i += 1
                    break
                if byte == 123 and column == 2:  # "{"
                    i = self.read_dict(i, cell)
                    column += 1 if i > start + 2 else 0
                    if i < 0 or self.data[i] != 10:
                        return -1
                    break
                if byte in (35, 39, 40, 123):  # "#'({"
                    return -1
                if column == 1 and not 48 <= self.data[i + 1] <= 57:  # perhaps an arrow
                    return -1
            if column == self.width:
                return -1
            if self.kinds[byte] & QUOTE:
                i = self.unquote(i, cell)
                if i <= start + 2:
                    return -1
            else:
                while True:
                    i = self.next_stop(i)
                    if self.data[i] < 128 or self.is_wide_blank(i):
                        break
                    i += 1
                self.spans[cell], self.spans[cell + 1] = start, i
                if self.bare_na and self.is_na(start, i):
                    return -1
            if self.data[i] not in (9, 10, 32):
                return -1
            while self.data[i] == 32 or self.data[i] == 9:
                i += 1
            column += 1
            cell += 2
        self.counts[self.rows] = column
        return i + 1

    def parted_row(self, i: cython.Py_ssize_t) -> cython.Py_ssize_t:
        """Split a row at delimiters, and return the start of the next line, or -1."""
        column: cython.int = 0
        cell: cython.Py_ssize_t = 2 * self.rows * self.width
        self.counts[self.rows] = 0
        while True:
            while self.data[i] == 32:
                i += 1
            if column == self.width:  # only empty cells may follow
                column -= 1
                if self.data[i] != self.mark and self.data[i] != 10:
                    return -1
            else:
                if self.kinds[self.data[i]] & QUOTE:
                    i = self.unquote(i, cell)
                    if i < 0:
                        return -1
                    while self.data[i] == 32:
                        i += 1
                else:
                    self.spans[cell] = i
                    i = self.next_stop(i)
                    self.spans[cell + 1] = i
                    if self.bare_na and self.is_na(self.spans[cell], i):
                        self.spans[cell] = i
                first: cython.int = self.spans[cell]
                last: cython.int = self.spans[cell + 1] - 1
                if first <= last:
                    edges: cython.int = self.kinds[self.data[first]] | self.kinds[self.data[last]]
                    if edges & EDGE and not self.strip(cell):
                        return -1
                    if self.spans[cell] < self.spans[cell + 1]:
                        self.counts[self.rows] = column + 1
            if self.data[i] != self.mark:
                return i + 1 if self.data[i] == 10 else -1
            i += 1
            column += 1
            cell += 2

    def is_na(self, start: cython.Py_ssize_t, stop: cython.Py_ssize_t) -> cython.bint:
        while stop > start and self.data[stop - 1] <= 32:
            stop -= 1
        return stop == start + 2 and self.data[start] == 78 and self.data[start + 1] == 65

    def next_stop(self, i: cython.Py_ssize_t) -> cython.Py_ssize_t:
        """Return the next STOP byte, testing eight at once to avoid a mispredicted branch."""
        ones: cython.ulonglong = 0x0101010101010101
        places: cython.ulonglong = 0x0001020304050607
        found: cython.ulonglong = 0  # has the top bit of the first byte that may be a STOP
        i -= 8
        while not found:
            i += 8
            word: cython.ulonglong = _eight_bytes(self.data, i)
            marks: cython.ulonglong = word ^ ones * low_64(self.mark)
            found = (word - 32 * ones) & ~word | (marks - ones) & ~marks
            found = (found | word if self.mark == 32 else found) & 128 * ones
        i += low_64(((found & (~found + 1)) >> 7) * places) >> 56
        while not self.kinds[self.data[i]] & STOP:
            i += 1
        return i

    def unquote(self, i: cython.Py_ssize_t, cell: cython.Py_ssize_t) -> cython.Py_ssize_t:
        """Unescape a quoted cell in place, and return the offset after it, or -1."""
        stop: cython.Py_ssize_t = i + 1
        self.spans[cell] = stop
        while True:
            i += 1
            if self.data[i] < 32 and self.data[i] != 9:
                return -1
            if self.data[i] == 34:
                i += 1
                if self.data[i] != 34:
                    self.spans[cell + 1] = stop
                    return i
            self.data[stop] = self.data[i]
            stop += 1

    def read_dict(self, i: cython.Py_ssize_t, cell: cython.Py_ssize_t) -> cython.Py_ssize_t:
        """Parse {} or {'weight': 1.5}, and return the offset after it, or -1."""
        if self.data[i + 1] == 125:
            return i + 2
        key: cython.ulonglong = 0x2774686769657727  # 'weight', with its quotes
        if self.width < 3 or _word(self.data, i + 1, 8) != key:
            return -1
        if self.data[i + 9] != 58 or self.data[i + 10] != 32:
            return -1
        stop: cython.Py_ssize_t = i + 11
        while 48 <= self.data[stop] <= 57 or self.data[stop] in (43, 45, 46, 101):  # "+-.e"
            stop += 1
        self.spans[cell], self.spans[cell + 1] = i + 11, stop
        return stop + 1 if stop > i + 11 and self.data[stop] == 125 else -1

    def strip(self, cell: cython.Py_ssize_t) -> cython.bint:
        """Strip ASCII white space from a cell. Return False if other white space is left."""
        start: cython.Py_ssize_t = self.spans[cell]
        stop: cython.Py_ssize_t = self.spans[cell + 1]
        while start < stop and self.data[start] <= 32:
            start += 1
        while start < stop and self.data[stop - 1] <= 32:
            stop -= 1
        self.spans[cell], self.spans[cell + 1] = start, stop
        if start == stop:
            return True
        while stop - 1 > start and 128 <= self.data[stop - 1] < 192:
            stop -= 1
        return not (self.is_wide_blank(start) or self.is_wide_blank(stop - 1))

    def is_wide_blank(self, i: cython.Py_ssize_t) -> cython.bint:
        return starts_wide_blank(_word(self.data, i, 3))


def starts_wide_blank(code: cython.ulonglong) -> cython.bint:
    """Return whether three bytes, the first being the lowest, start white space beyond ASCII."""
    if code & 0xFFFF == 0x80E2:
        return code >> 16 <= 0x8A or code >> 16 in (0xA8, 0xA9, 0xAF)
    return code & 0xFFFF in (0x85C2, 0xA0C2) or code in (0x809AE1, 0x9F81E2, 0x8080E3)


@cython.final
@cython.cclass
class Interner:
    """Numbers the texts in some columns in order of first appearance, and empty cells as -1.

    Without `merging` each cell gets a new code. The hash is seeded, so that no input always
    collides.
    """

    def __init__(self, columns: list[int], merging: bool) -> None:
        self.columns, self.merging = np.array(columns, np.int32), merging
        self.seed = int.from_bytes(os.urandom(8)) | 1
        self.count = self.used = 0
        self.shift = 63
        self.slots = np.zeros(4, np.int64)
        self.packed = np.zeros(8, np.uint8)
        self.slots_hint = self.packed_hint = np.zeros(1, np.int32)

    def keys_of(self, block: Splitter) -> np.ndarray:
        """Return the hash keys of the block's cells, row by row. It may run alongside `add`."""
        result = np.zeros(int(block.rows) * len(self.columns) + 2 * AHEAD, np.int64)
        keys: Longs = result
        data: Bytes = block.data
        spans: Ints = block.spans
        columns: ConstInts = self.columns
        seed: cython.ulonglong = self.seed
        k: cython.Py_ssize_t = 0
        row: cython.Py_ssize_t
        c: cython.Py_ssize_t
        with cython.nogil:
            for row in range(block.rows if self.merging else 0):
                for c in range(len(columns)):
                    cell: cython.Py_ssize_t = 2 * (row * block.width + columns[c])
                    if spans[cell] < spans[cell + 1]:
                        keys[k] = _key(data, spans[cell], spans[cell + 1] - spans[cell], seed)
                    k += 1
        return result

    def add(self, block: Splitter, keys: Longs) -> np.ndarray:
        """Return the codes of the block's cells, row by row."""
        size = int(block.rows) * len(self.columns)
        if self.used + len(block.data) + 8 > len(self.packed):
            grown = np.empty(2 * (self.used + len(block.data)) // 8 * 8 + 8, np.uint8)
            grown[: self.used] = np.asarray(self.packed)[: self.used]
            self.packed, self.packed_hint = grown, grown.view(np.int32)
        old: Longs = self.slots
        if self.merging and 4 * (self.count + size + 1) > 3 * (len(old) // 2):
            bits = (4 * (int(self.count) + size + 1) // 3).bit_length()
            slots = np.zeros(2 << bits, np.int64)
            self.slots, self.slots_hint, self.shift = slots, slots.view(np.int32), 64 - bits
            with cython.nogil:
                self.rehash(old)
        result = np.empty(size, np.int32)
        codes: Ints = result
        with cython.nogil:
            self.look_up(block.data, block.spans, block.width, keys, codes)
        return result

    def texts(self) -> bytes:
        """Return the texts in the order of their codes, each followed by a zero byte."""
        return np.asarray(self.packed)[: self.used].tobytes()

    def look_up(
        self, data: Bytes, spans: Ints, width: cython.int, keys: Longs, codes: Ints
    ) -> cython.void:
        """Fill `codes`, prefetching for later cells so that their cache misses overlap."""
        each: cython.int = len(self.columns)
        k: cython.int
        for k in range(len(codes)):
            s: cython.Py_ssize_t = self.home(keys[k + 2 * AHEAD])
            prefetch(self.slots_hint, 2 * s)
            prefetch(self.slots_hint, 2 * s + 12)  # a probe may run on into the next cache line
            key: cython.longlong = keys[k + AHEAD]
            if key and not key & 255:
                s = self.find(key, self.home(key))
                prefetch(self.packed_hint, self.slots[s + 1] >> 31)
                prefetch(self.packed_hint, (self.slots[s + 1] >> 31) + 8)
            key = keys[k]
            s = self.find(key, self.home(key)) if key else 0
            if not (key & 255 and self.slots[s]):
                cell: cython.int = 2 * (k // each * width + self.columns[k % each])
                start: cython.Py_ssize_t = spans[cell]
                stop: cython.Py_ssize_t = spans[cell + 1]
                if not key:
                    codes[k] = -1 if start == stop else self.append(data, start, stop)
                    continue
                while self.slots[s] and not self.holds(self.slots[s + 1] >> 29, data, start, stop):
                    s = self.find(key, (s + 2) & (len(self.slots) - 1))
                if not self.slots[s]:
                    place: cython.longlong = self.used
                    self.slots[s] = key
                    self.slots[s + 1] = place << 29 | self.append(data, start, stop)
            codes[k] = self.slots[s + 1] & 0x1FFFFFFF

    def find(self, key: cython.longlong, s: cython.Py_ssize_t) -> cython.Py_ssize_t:
        """Return the first slot from s on that has this key or is empty."""
        while self.slots[s] != key and self.slots[s]:
            s = (s + 2) & (len(self.slots) - 1)
        return s

    def append(self, data: Bytes, start: cython.Py_ssize_t, stop: cython.Py_ssize_t) -> cython.int:
        at: cython.Py_ssize_t = self.used
        i: cython.Py_ssize_t
        for i in range(stop - start):
            self.packed[at + i] = data[start + i]
        self.packed[at + stop - start] = 0
        self.used = at + low_64(stop - start) + 1
        self.count += 1
        return self.count - 1

    def holds(
        self, at: cython.Py_ssize_t, data: Bytes, start: cython.Py_ssize_t, stop: cython.Py_ssize_t
    ) -> cython.bint:
        """Return whether the text at this place in `packed` is that of the cell."""
        while start < stop:
            if _word(self.packed, at, stop - start) != _word(data, start, stop - start):
                return False
            at, start = at + 8, start + 8
        return not self.packed[at + stop - start]

    def home(self, key: cython.longlong) -> cython.Py_ssize_t:
        return 2 * (_mixed(low_64(key), self.seed) >> self.shift)

    def rehash(self, old: Longs) -> cython.void:
        i: cython.Py_ssize_t
        for i in range(0, len(old), 2):
            if old[i]:
                s: cython.Py_ssize_t = self.find(0, self.home(old[i]))
                self.slots[s], self.slots[s + 1] = old[i], old[i + 1]


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _eight_bytes(data: Bytes, i: cython.Py_ssize_t) -> cython.ulonglong:
    """Return the eight bytes at `i` as a little-endian number."""
    assert 0 <= i <= len(data) - 8
    if not cython.compiled:
        return int.from_bytes(data[i : i + 8].tobytes(), "little")
    at: cython.p_uchar = cython.address(data[i])  # through it, compilers make one load of the eight
    low: cython.ulonglong = at[0] | at[1] << 8 | at[2] << 16 | low_64(at[3]) << 24
    return (
        low | low_64(at[4]) << 32 | low_64(at[5]) << 40 | low_64(at[6]) << 48 | low_64(at[7]) << 56
    )


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _word(data: Bytes, i: cython.Py_ssize_t, size: cython.Py_ssize_t) -> cython.ulonglong:
    """Return the first `size` of eight bytes, at least one."""
    return _eight_bytes(data, i) & low_64(-1) >> low_64(64 - 8 * min(size, 8))


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _key(
    data: Bytes, start: cython.Py_ssize_t, size: cython.Py_ssize_t, seed: cython.ulonglong
) -> cython.ulonglong:
    key: cython.ulonglong = _word(data, start, size)
    if size <= 8 and not key >> 63:
        return key
    while size > 8:
        start, size = start + 8, size - 8
        key = _mixed(key, seed) ^ _word(data, start, size)
    return _mixed(key, seed) >> 10 << 9 | 256


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _mixed(bits: cython.ulonglong, seed: cython.ulonglong) -> cython.ulonglong:
    odd: cython.ulonglong = 0x9E3779B97F4A7C15
    bits = low_64((bits ^ seed) * odd)
    return low_64((bits ^ bits >> 32) * seed)
