"""Shows how long work is getting on."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

import joblib
import rich.progress
from rich.console import Console

T = TypeVar("T")


@dataclass(frozen=True)
class Progress:
    prefix: str = ""
    hidden: bool = False

    @contextmanager
    def task(self, name: str, total: int = 1) -> Iterator[Callable[[], None]]:
        """Yields a function to call after each of `total` steps."""
        with rich.progress.Progress(console=Console(stderr=True, quiet=self.hidden)) as bar:
            task = bar.add_task(self.prefix + name, total=total)
            yield lambda: bar.advance(task)
            bar.update(task, completed=total)


def run_tasks(tasks: Mapping[str, Callable[[Progress], T]], *, jobs: int) -> list[T]:
    """The results, in order. Of the tasks that run at once, one shows its bars."""
    calls = (
        joblib.delayed(task)(Progress(f"{name}: ", hidden=number % jobs > 0))
        for number, (name, task) in enumerate(tasks.items())
    )
    return list(joblib.Parallel(jobs)(calls))
