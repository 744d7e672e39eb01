# The labels of a graph that changes.

from cpython.pyport cimport PY_SSIZE_T_MAX

from potentia._base.arrays import stepwise


cdef class GrowingLabels:
    """Labels by position. A range that they start with is not spelt out until one of it goes.

    A node that was removed leaves None in its place, until such gaps are closed.
    """

    cdef object numbered
    cdef Py_ssize_t num_numbered, num_gaps
    cdef Py_ssize_t first_moved  # among `others`, of those whose entry in `positions` is outdated
    cdef list others
    cdef dict positions

    def __init__(self, labels):
        self.numbered = labels if type(labels) is range else range(0)
        self.num_numbered, self.others, self.positions = len(self.numbered), [], {}
        self.first_moved = PY_SSIZE_T_MAX
        for label in () if labels is self.numbered else stepwise(labels):
            if label is None:
                self.others.append(None)
                self.num_gaps += 1
            else:
                self.append(label)
        if len(self.positions) + self.num_gaps < len(self.others):
            raise ValueError("a label is listed twice")

    cdef Py_ssize_t count(self) noexcept:
        return self.num_numbered + len(self.others)

    cdef object at(self, Py_ssize_t position):
        if position < self.num_numbered:
            return self.numbered[position]
        return self.others[position - self.num_numbered]

    cdef object find(self, label):
        """The position, or None. TypeError if the label cannot be hashed."""
        position = self.positions.get(label)
        if position is not None or self.num_numbered == 0 or type(label) is str:
            return position
        try:
            whole = label if type(label) is int else int(label)
            return self.numbered.index(whole) if whole == label else None
        except (TypeError, ValueError, OverflowError):
            return None

    cdef Py_ssize_t append(self, label) except -1:
        cdef Py_ssize_t position = self.count()
        self.others.append(label)
        try:
            self.positions[label] = position
        except BaseException:
            self.others.pop()
            raise
        return position

    cdef int truncate(self, Py_ssize_t count) except -1:
        while self.count() > count:
            self.vacate(self.count() - 1)
            self.others.pop()
            self.num_gaps -= 1
        return 0

    cdef int spell_out(self) except -1:
        cdef dict positions = dict(zip(self.numbered, range(self.num_numbered)))
        positions.update(self.positions)
        self.others, self.positions = [*self.numbered, *self.others], positions
        self.numbered, self.num_numbered = range(0), 0
        return 0

    cdef int vacate(self, Py_ssize_t position) except -1:
        label = self.others[position - self.num_numbered]
        if label is not None:
            del self.positions[label]
            self.others[position - self.num_numbered] = None
            self.num_gaps += 1
        return 0

    cdef int restore(self, Py_ssize_t position, label) except -1:
        self.positions[label] = position
        self.others[position - self.num_numbered] = label
        self.num_gaps -= 1
        return 0

    cdef list gaps_from(self, Py_ssize_t floor):
        cdef Py_ssize_t i, skipped = self.num_numbered
        return [
            i for i in range(max(floor, skipped), self.count()) if self.others[i - skipped] is None
        ]

    cdef int renumber(self) except -1:
        """Enters the positions of the labels that have moved. It can be repeated."""
        while self.first_moved < len(self.others):
            self.positions[self.others[self.first_moved]] = self.num_numbered + self.first_moved
            self.first_moved += 1
        self.first_moved = PY_SSIZE_T_MAX
        return 0

    cdef object with_gaps(self):
        return (*self.numbered, *self.others) if self.others or not self.numbered else self.numbered

    cdef object frozen(self):
        if self.num_gaps == 0:
            return self.with_gaps()
        return (*self.numbered, *[label for label in self.others if label is not None])
