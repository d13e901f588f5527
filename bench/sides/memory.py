"""The peak of this process's resident memory, in megabytes."""

import ctypes
import re
from pathlib import Path

RESET_PEAK = "5"  # see proc(5)


def peak() -> float:
    found = re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
    return int(found[1]) / 1024 if found else 0


def restart_peak() -> float:
    """Free memory goes back to the system first, or the work would use it unseen."""
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text(RESET_PEAK)
    return peak()
