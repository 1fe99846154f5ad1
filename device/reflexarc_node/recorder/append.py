"""A file that only grows by whole pieces."""

import os
from pathlib import Path


class AppendFile:
    """Unbuffered, so that `kill -9` loses nothing that was appended. It never overwrites a file."""

    def __init__(self, path: Path) -> None:
        self.descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o640)
        self._size = 0

    def append(self, data: bytes) -> None:
        written = 0
        try:
            while written < len(data):
                written += os.pwrite(self.descriptor, data[written:], self._size + written)
        except OSError:
            os.ftruncate(self.descriptor, self._size)
            raise
        self._size += written

    def sync(self) -> None:
        os.fsync(self.descriptor)

    def close(self) -> None:
        os.close(self.descriptor)
