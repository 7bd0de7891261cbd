"""Whether to use the quick ways that Linux offers, or those that every system has."""

import os
import sys

# macOS can fork too, but its numerical libraries are not safe to use afterwards.
PORTABLE = (
    sys.platform != "linux"
    or not hasattr(os, "fork")
    or os.environ.get("SEISFLOW_PORTABLE", "") not in ("", "0")
)
