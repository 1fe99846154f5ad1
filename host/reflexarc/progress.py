"""Shows how long work is getting on."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import rich.progress
from rich.console import Console


@dataclass(frozen=True)
class Progress:
    prefix: str = ""

    def within(self, name: str) -> "Progress":
        return Progress(f"{self.prefix}{name}: ")

    @contextmanager
    def task(self, name: str, total: int = 1) -> Iterator[Callable[[], None]]:
        """Yields a function to call after each of `total` steps."""
        with rich.progress.Progress(console=Console(stderr=True)) as bar:
            task = bar.add_task(self.prefix + name, total=total)
            yield lambda: bar.advance(task)
            bar.update(task, completed=total)
