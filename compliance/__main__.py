"""The process: how it starts, and how it ends when there is no verdict."""

import gc
import os
import sys
from typing import NoReturn


def main() -> NoReturn:
    # Most of a short run is imports. These spare it a search for plug-ins, threads for matrix
    # algebra that is never used, and collections that find nothing.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(200_000)
    try:
        from compliance.cli import run

        code = run()
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        code = 130
    gc.freeze()
    sys.exit(code)


if __name__ == "__main__":
    main()
