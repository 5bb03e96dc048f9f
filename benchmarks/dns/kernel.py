"""Compiling the C in c/ for one grid, and the memory that it shares with Python."""

import ctypes
import math
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from .grid import TEMPERATURE, Grid

PRANDTLS = (0.7, 4.0)
FIELDS = TEMPERATURE + len(PRANDTLS)
_PADDING, _ALIGNMENT = 8, 64


class Flow(ctypes.Structure):
    _fields_ = (
        ("angle", ctypes.c_double),
        ("step", ctypes.c_double),
        ("diffusivity", ctypes.c_double * FIELDS),
        ("drive", ctypes.c_double * FIELDS),
        ("rings", ctypes.c_void_p),
        ("value", ctypes.c_void_p * FIELDS),
        ("rate", ctypes.c_void_p * FIELDS),
        ("drag", ctypes.c_void_p * FIELDS),
        ("pressure", ctypes.c_void_p),
    )


class Means(ctypes.Structure):
    _fields_ = (
        ("flow", ctypes.c_double),
        ("swirl", ctypes.c_double),
        ("temperature", ctypes.c_double * len(PRANDTLS)),
        ("carried", ctypes.c_double * len(PRANDTLS)),
        ("crossing_rate", ctypes.c_double),
    )


def compiled(grid: Grid) -> ctypes.CDLL:
    names = ("RINGS", "SECTORS", "LAYERS")
    sizes = [f"-D{name}={size}" for name, size in zip(names, grid.shape, strict=True)]
    sources = sorted(Path(__file__).with_name("c").glob("*.c"))
    # -ffast-math in all but name, which would change the arithmetic of the whole process.
    arithmetic = ["-fassociative-math", "-fno-signed-zeros", "-fno-trapping-math"]
    options = ["-O3", "-march=native", "-ffinite-math-only", *arithmetic, "-shared", "-fPIC"]
    with tempfile.TemporaryDirectory() as folder:
        library = Path(folder, "dns.so")
        command = ["cc", *options, *sizes, *sources, "-lfftw3f", "-lm", "-o", library]
        if subprocess.run(command, check=False).returncode:
            raise RuntimeError("the DNS needs gcc and libfftw3-dev; run scripts/setup --dev")
        return ctypes.CDLL(str(library))


def new_field(grid: Grid) -> np.ndarray:
    """Zeros, as a view that leaves out the ghost cells. Each row starts on a whole vector."""
    rings, sectors, layers = grid.shape
    shape = (rings + 2, sectors + 2, layers + _PADDING)
    block = np.zeros(math.prod(shape) + _ALIGNMENT, np.float32)
    skip = -(block.ctypes.data + block.itemsize) % _ALIGNMENT // block.itemsize
    return block[skip : skip + math.prod(shape)].reshape(shape)[1:-1, 1:-1, 1 : layers + 1]
