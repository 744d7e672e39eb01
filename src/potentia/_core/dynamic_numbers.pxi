# The weights and ids of a graph that changes, to and from Python's numbers.

from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from potentia cimport libpotentia as c

import operator

import numpy as np

from potentia._base.errors import warn_of_rounding
from potentia._base.reals import plain_real


cdef c.pt_number number_from(weight, describe) except *:
    cdef c.pt_number number
    real = plain_real(weight, describe)
    if not isinstance(real, float):
        numerator, denominator = real if isinstance(real, tuple) else (real, 1)
        try:
            number.numerator, number.denominator = numerator, denominator
            return number
        except OverflowError:
            if denominator == 1:
                raise OverflowError(f"{describe()} does not fit a 64-bit integer") from None
        real = numerator / denominator
        warn_of_rounding(f"{describe()} was rounded to a float: it is no ratio of 64-bit integers")
    if not real > -INFINITY:
        shown = "NaN (a missing value)" if real != real else real
        raise ValueError(f"{describe()} is {shown}; weights must be finite, or +inf for no edge")
    number.real, number.denominator = real, 0
    return number


cdef inline bint is_plain(weight, c.pt_number *number) except -1:
    """Converts the usual weights, without a call into Python."""
    if type(weight) is float:
        number.real, number.denominator = weight, 0
        return number.real > -INFINITY
    if type(weight) is int:
        try:
            number.numerator, number.denominator = weight, 1
            return True
        except OverflowError:
            pass
    return False


cdef c.pt_number weight_of_edge(weight, edge) except *:
    return number_from(weight, lambda: f"the weight of edge {edge!r}")


cdef c.pt_number weight_of_new_edge(weight, tail, head) except *:
    return number_from(weight, lambda: f"the weight of the edge from {tail!r} to {head!r}")


cdef object numbers_for(ids, weights):
    """An array of pt_number. C checks those that come in an array."""
    numbers = np.empty((len(ids), 2), np.int64)
    if type(weights) is not list:
        numbers[:, 0], numbers[:, 1] = weights.view(np.int64), weights.dtype.kind == "i"
        return numbers
    cdef Call call = Call()
    cdef c.pt_number *out = <c.pt_number *>call.hold(numbers)
    cdef Py_ssize_t i
    for i in range(len(ids)):
        if i % ITEMS_BETWEEN_POLLS == ITEMS_BETWEEN_POLLS - 1:
            poll()
        if not is_plain(weights[i], &out[i]):
            out[i] = weight_of_edge(weights[i], int(ids[i]))
    return numbers


cdef int64_t id_from(edge) except? -1:
    if type(edge) is not int:
        if isinstance(edge, bool) or not hasattr(edge, "__index__"):
            raise TypeError(f"an edge is named by the integer that add_edge gave, not {edge!r}")
        edge = operator.index(edge)
    try:
        return edge
    except OverflowError:
        return -2


cdef double real_of(c.pt_number number) noexcept:
    if number.denominator == 0:
        return number.real
    return <double>number.numerator / <double>number.denominator


cdef object plain_number(c.pt_number number, bint integers):
    """An int if the graph holds only integers, and otherwise the nearest float."""
    if number.denominator == 0:
        return number.real
    if integers:
        return <object>number.numerator // <object>number.denominator
    return <object>number.numerator / <object>number.denominator
