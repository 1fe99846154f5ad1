"""An operator without a page."""

import asyncio
import json
from contextlib import suppress
from itertools import takewhile

from websockets import ConnectionClosed


class Client:
    def __init__(self, socket):
        self.events, self.state = [], {}
        self._socket, self._news = socket, asyncio.Condition()

    async def read(self):
        with suppress(ConnectionClosed):
            async for message in self._socket:
                self.events.append(event := json.loads(message))
                self.state = event if event["type"] == "state" else self.state
                async with self._news:
                    self._news.notify_all()

    async def send(self, kind, **fields):
        await self._socket.send(json.dumps({"type": kind, **fields}))

    async def until(self, condition, limit_s=90):
        try:
            async with asyncio.timeout(limit_s), self._news:
                await self._news.wait_for(condition)
        except TimeoutError:
            raise AssertionError(f"not within {limit_s} s: {self.state}") from None

    def all(self, kind):
        return [event for event in self.events if event["type"] == kind]

    async def go(self, **start):
        """Start or resume. A busy machine may halt the node at any time, which is its right."""
        while True:
            await self.until(lambda: self.state.get("ticket"))
            before = self.state
            fields = start if before["phase"] == "idle" else {}
            kind = "start" if before["phase"] == "idle" else "resume"
            await self.send(kind, ticket=before["ticket"], **fields)
            await self.until(lambda before=before: self.state is not before)
            if self.state["phase"] == "running":
                return

    async def carry_on(self, condition, **start):
        await self.go(**start)
        await self.keep_going(condition)

    async def keep_going(self, condition):
        while True:
            await self.until(lambda: condition() or self.state["phase"] == "halted", 300)
            if condition():
                return
            await self.go()

    async def into_train(self, **start):
        def is_flashing():
            kinds = (event["type"] for event in reversed(self.events))
            train = list(takewhile(lambda kind: kind not in ("train_start", "resume"), kinds))
            return train.count("flash") >= 3 and "train_end" not in train

        await self.carry_on(is_flashing, **start)

    async def halted(self):
        await self.until(lambda: self.state["phase"] == "halted")
        return self.all("halt")[-1]
