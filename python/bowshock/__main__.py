"""`python3 -m bowshock plot DIR`, for a machine that has the package but not the program."""
import sys

from .plot import main

if sys.argv[1:2] != ["plot"]:
    print("bowshock: error: use 'python3 -m bowshock plot DIR...'", file=sys.stderr)
    sys.exit(2)
del sys.argv[1]
main()
