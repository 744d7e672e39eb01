"""What other extension modules need at build time."""

import os

from potentia._core import library


def get_include() -> str:
    """Return the folder of ``potentia.h``, for compiling modules that cimport `potentia.capi`.

    Examples
    --------
    >>> import os, potentia as pt
    >>> os.listdir(pt.get_include())
    ['potentia.h']
    """
    # An editable install keeps built files beside the extension, not beside this file.
    return os.path.join(os.path.dirname(os.path.dirname(library.__file__)), "include")
