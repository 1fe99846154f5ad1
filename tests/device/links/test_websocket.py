import asyncio
import json
from contextlib import asynccontextmanager

import pytest
from websockets import ConnectionClosed, InvalidStatus
from websockets.asyncio.client import connect

from reflexarc_node.commands import Role, Stop
from reflexarc_node.errors import SettingsError
from reflexarc_node.events import Cause, Cue, Flicker, Halt, Lease
from reflexarc_node.links.settings import ServerSettings
from reflexarc_node.links.websocket import WebSocketLink


class Hub:
    def __init__(self):
        self.heard = asyncio.Queue()
        self.has_output = False

    def greeting(self):
        return [Cue(t=0, text="hello")]

    def command(self, command, role):
        self.heard.put_nowait((command, role))

    def claim_output(self):
        free, self.has_output = not self.has_output, True
        return free

    def lose_output(self, reason):
        self.has_output = False
        self.heard.put_nowait(reason)


@asynccontextmanager
async def serving():
    hub = Hub()
    link = WebSocketLink(ServerSettings(port=0), hub)
    await link.open()

    async def join(role="observer", **options):
        client = await connect(f"{link.url}/?role={role}", proxy=None, **options)
        await client.recv()
        return client

    async with asyncio.timeout(30):
        yield link, hub, join
    await link.close()


async def test_leases_go_to_the_output_and_halts_to_all():
    async with serving() as (link, _, join):
        output, observer = await join("output"), await join()
        lease = Lease(t=1, stimulus_id=1, stimulus=Flicker(10), until_ms=5)
        link.publish([lease, Halt(t=2, cause=Cause.PPR, detail="")])
        assert json.loads(await output.recv())["stimulus"] == {"kind": "flicker", "hz": 10}
        for client in (output, observer):
            assert json.loads(await client.recv()) == {
                "type": "halt",
                "t": 2,
                "cause": "ppr",
                "detail": "",
            }


async def test_bad_message_is_answered_and_the_client_can_still_stop():
    async with serving() as (_, hub, join):
        client = await join()
        await client.send("nonsense")
        assert "not JSON" in json.loads(await client.recv())["reason"]
        await client.send('{"type": "stop"}')
        assert await hub.heard.get() == (Stop(), Role.OBSERVER)


async def test_second_output_is_refused_and_a_lost_one_is_reported():
    async with serving() as (_, hub, join):
        first = await join("output")
        with pytest.raises(ConnectionClosed, match="an output already"):
            await join("output")
        assert hub.heard.empty()
        await first.close()
        assert await hub.heard.get() == "The output disconnected."


async def test_web_pages_and_unknown_roles_are_refused():
    async with serving() as (_, _, join):
        with pytest.raises(InvalidStatus, match="403"):
            await join("operator", origin="https://page.example")
        with pytest.raises(InvalidStatus, match="400"):
            await join("root")


@pytest.mark.parametrize("messages", [["x" * 5000], ['{"type": "end"}'] * 2000])
async def test_client_that_sends_too_much_is_closed(messages):
    async with serving() as (_, _, join):
        client = await join()
        with pytest.raises(ConnectionClosed):
            for message in messages:
                await client.send(message)
            await client.recv()


async def test_client_that_never_reads_is_dropped_and_others_miss_nothing():
    async with serving() as (link, _, join):
        deaf, other = await join(max_queue=1), await join()
        deaf.transport.pause_reading()
        for n in range(2000):
            link.publish([Cue(t=n, text="x" * 10_000)])
            assert json.loads(await other.recv())["t"] == n
        deaf.transport.resume_reading()
        with pytest.raises(ConnectionClosed):
            async for _ in deaf:
                pass


async def test_port_in_use_is_explained():
    async with serving() as (link, hub, _):
        second = WebSocketLink(ServerSettings(port=int(link.url.rpartition(":")[2])), hub)
        with pytest.raises(SettingsError, match=r"Address already in use.*`server.port`"):
            await second.open()
