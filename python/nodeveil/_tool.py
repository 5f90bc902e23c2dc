"""The `nodeveil` command of a wheel, which holds the tool beside the library."""

import os
import sys


def main() -> None:
    os.execv(os.path.join(os.path.dirname(__file__), "nodeveil"), ["nodeveil", *sys.argv[1:]])
