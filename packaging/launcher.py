#!python
"""Starts the program that lies beside the package, wherever pip has put that."""

import importlib.util
import os
import signal
import sys

if __name__ == "__main__":
    package = importlib.util.find_spec("disr")
    if package is None or package.origin is None:
        sys.exit("disr: error: the package is missing; install the wheel again")
    # Python ignores this signal, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    site = os.path.dirname(os.path.dirname(package.origin))
    os.execv(os.path.join(site, "disr.scripts", "disr"), sys.argv)
