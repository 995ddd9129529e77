"""The process: how it starts, and how it ends when there is no verdict."""

import gc
import os
import sys
from typing import NoReturn

from compliance.run.stopping import stop_on_signals


def main() -> NoReturn:
    stop_on_signals()
    # Most of a short run is imports. These spare it a search for plug-ins, threads for matrix
    # algebra that is never used, and collections that find nothing.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(200_000)
    from compliance.cli import run

    code = run()
    gc.freeze()
    sys.exit(code)


if __name__ == "__main__":
    main()
