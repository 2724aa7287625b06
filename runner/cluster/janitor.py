"""Removes a private Ray's temporary folder if the launcher is killed before it can.

Run as a script with the folder as its argument and a pipe from the launcher as its input.
"""

import shutil
import sys
import time

SECONDS_FOR_RAY_TO_DIE = 2

if __name__ == "__main__":
    sys.stdin.read()
    time.sleep(SECONDS_FOR_RAY_TO_DIE)
    shutil.rmtree(sys.argv[1], ignore_errors=True)
