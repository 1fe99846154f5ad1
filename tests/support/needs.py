import os

import pytest


def missing(what):
    """Skip the test, except under CI, where nothing may be skipped."""
    if os.environ.get("CI"):
        pytest.fail(f"CI must have {what}")
    pytest.skip(f"needs {what}")
