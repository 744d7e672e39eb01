# The labels of a graph that changes.

from potentia._base.arrays import stepwise


cdef class GrowingLabels:
    """Labels by position. A range that they start with is never spelt out."""

    cdef object numbered
    cdef Py_ssize_t num_numbered
    cdef list others
    cdef dict positions

    def __init__(self, labels):
        self.numbered = labels if type(labels) is range else range(0)
        self.num_numbered, self.others, self.positions = len(self.numbered), [], {}
        for label in () if labels is self.numbered else stepwise(labels):
            self.append(label)
        if len(self.positions) < len(self.others):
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
        self.positions[label] = position
        return position

    cdef int truncate(self, Py_ssize_t count) except -1:
        while self.count() > count:
            self.positions.pop(self.others.pop(), None)
        return 0

    cdef object frozen(self):
        return (*self.numbered, *self.others) if self.others or not self.numbered else self.numbered
