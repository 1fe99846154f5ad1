"""The thin shell that joins the reflex to an amplifier, its links and the recorder.

One asyncio loop runs it all. The read that brings a deciding packet also scores it and writes the
halt to the sockets, with no queue or thread in between.
"""

import asyncio
import logging
import secrets
import time
from collections.abc import Callable, Coroutine
from contextlib import AsyncExitStack
from functools import partial
from typing import Any, NoReturn

from reflexarc_node.commands import Command, Role
from reflexarc_node.errors import SourceError
from reflexarc_node.events import Cause, Event, Halt, SessionEnd, SessionStart
from reflexarc_node.inference.model import Model
from reflexarc_node.links.base import Link
from reflexarc_node.links.websocket import WebSocketLink
from reflexarc_node.montage import Montage
from reflexarc_node.recorder.recorder import FLUSH_S, Recorder
from reflexarc_node.reflex import Reflex
from reflexarc_node.sessions import name_session, open_session
from reflexarc_node.settings import Settings
from reflexarc_node.sources.base import Chunk, Source

TICK_S = 0.025
RETRY_S = (0.25, 0.5, 1.0, 2.0, 4.0)
_log = logging.getLogger(__name__)


class Node:
    def __init__(self, settings: Settings, model: Model, source: Source, montage: Montage) -> None:
        self._source = source
        self._montage = montage
        self._reflex = Reflex(
            settings, model, montage, nonce=secrets.token_hex(4), name_session=name_session
        )
        self._recorder = Recorder(
            partial(open_session, settings, model, montage), rate_hz=montage.rate_hz
        )
        self._links: list[Link] = [WebSocketLink(settings.server, self)]
        self._has_output = False
        self._ended: asyncio.Future[None] = asyncio.get_running_loop().create_future()

    async def run(self) -> None:
        """Until `stop`. An error anywhere on the stimulus path halts, and is then raised here."""
        async with AsyncExitStack() as stack:
            stack.push_async_callback(asyncio.to_thread, self._recorder.close)
            for link in self._links:
                await link.open()
                stack.push_async_callback(link.close)
            tasks = [self._spawn(self._follow_source()), self._spawn(self._keep_time())]
            try:
                await self._ended
            except BaseException as error:
                self._shut_down(Cause.NODE_ERROR, f"The node failed: {error!r}")
                raise
            else:
                self._shut_down(Cause.STOP, "The node was shut down.")
            finally:
                for task in tasks:
                    task.cancel()
                await asyncio.wait(tasks)

    def stop(self) -> None:
        if not self._ended.done():
            self._ended.set_result(None)

    def greeting(self) -> list[Event]:
        return self._reflex.greeting(time.monotonic())

    def command(self, command: Command, role: Role) -> None:
        self._feed(partial(self._reflex.on_command, command, role))

    def claim_output(self) -> bool:
        free, self._has_output = not self._has_output, True
        return free

    def release_output(self, reason: str) -> None:
        self._has_output = False
        self._feed(partial(self._reflex.on_output_lost, reason))

    def _deliver(self, chunk: Chunk) -> None:
        self._feed(partial(self._reflex.on_samples, chunk), chunk)

    def _feed(self, step: Callable[[float], list[Event]], chunk: Chunk | None = None) -> None:
        if self._ended.done():
            return
        try:
            self._publish(step(time.monotonic()), chunk)
        except Exception as error:  # noqa: BLE001 - `run` halts and raises it.
            self._ended.set_exception(error)

    def _publish(self, events: list[Event], chunk: Chunk | None = None) -> None:
        try:
            for link in self._links if events else ():
                link.publish(events)
        finally:
            self._recorder.take(events, chunk)
        for event in events:
            if isinstance(event, Halt):
                _log.warning("Halt (%s): %s", event.cause, event.detail)
            elif isinstance(event, SessionStart | SessionEnd):
                _log.info("Session %s %s.", event.session, getattr(event, "reason", "started"))

    def _shut_down(self, cause: Cause, detail: str) -> None:
        self._publish(self._reflex.shut_down(cause, detail, time.monotonic()))

    def _spawn(self, work: Coroutine[Any, Any, NoReturn]) -> asyncio.Task[NoReturn]:
        def end(task: asyncio.Task[NoReturn]) -> None:
            error = None if task.cancelled() else task.exception()
            if error is not None and not self._ended.done():
                self._ended.set_exception(error)

        task = asyncio.create_task(work)
        task.add_done_callback(end)
        return task

    async def _keep_time(self) -> NoReturn:
        while True:
            for _ in range(round(FLUSH_S / TICK_S)):
                await asyncio.sleep(TICK_S)
                self._feed(partial(self._reflex.on_faults, "recorder", self._recorder.faults))
            self._recorder.flush()

    async def _follow_source(self) -> NoReturn:
        while True:
            try:
                await self._source.stream(self._deliver)
            except SourceError as error:
                self._lose_source(error)
            await self._source.close()
            while await open_source(self._source, self._lose_source) != self._montage:
                self._lose_source(SourceError("The amplifier came back with other channels."))
                await self._source.close()
                await asyncio.sleep(RETRY_S[-1])
            _log.info("The amplifier is back.")

    def _lose_source(self, error: SourceError) -> None:
        self._feed(partial(self._reflex.on_source_lost, str(error)))
        _log.warning("%s", error)


async def open_source(source: Source, on_failure: Callable[[SourceError], None]) -> Montage:
    """Keep trying, ever less often. `on_failure` hears each new reason."""
    reason, attempt = "", 0
    while True:
        try:
            return await source.open()
        except SourceError as error:
            if str(error) != reason:
                on_failure(error)
            reason = str(error)
        await asyncio.sleep(RETRY_S[min(attempt, len(RETRY_S) - 1)])
        attempt += 1
