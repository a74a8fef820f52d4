"""What the other packages share: integers only, no labels. Nothing here is public."""

from importlib.util import find_spec

from planum._uncompiled import UNCOMPILED

if not UNCOMPILED and find_spec("planum._cython") is None:
    raise ImportError(
        "planum's kernels are not compiled: run `pip install .` or `make build`; or set "
        "PLANUM_UNCOMPILED=1 to run them as plain Python, hundreds of times slower"
    )
