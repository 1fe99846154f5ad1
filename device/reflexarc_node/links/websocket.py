"""Events out and commands in, as JSON over WebSocket."""

import asyncio
import logging
import os
from collections.abc import Sequence
from contextlib import suppress
from http import HTTPStatus
from urllib.parse import parse_qs

import msgspec
from websockets import CloseCode, ConnectionClosed, Request, Response
from websockets.asyncio.server import Server, ServerConnection, broadcast, serve

from reflexarc_node.commands import Role, Stop, parse_command
from reflexarc_node.errors import MessageError, SettingsError
from reflexarc_node.events import Event, Lease, Refused, Revoke
from reflexarc_node.links.base import Hub, Link
from reflexarc_node.links.settings import ServerSettings

LARGEST_MESSAGE = 4096
LARGEST_BACKLOG = 256 * 1024
"""Bytes that a client may leave unread before it is dropped."""
MESSAGES_PER_S = 300
MOST_CLIENTS = 32
_log = logging.getLogger(__name__)


class WebSocketLink(Link):
    def __init__(self, settings: ServerSettings, hub: Hub) -> None:
        self._settings = settings
        self._hub = hub
        self._server: Server | None = None
        self._clients: list[ServerConnection] = []
        self._outputs: list[ServerConnection] = []
        self._t = 0.0
        self.url = ""

    async def open(self) -> None:
        host, port = self._settings.host, self._settings.port
        try:
            self._server = await serve(
                *(self._attend, host, port),
                # Browsers send an Origin. Refusing them all keeps any open web page off loopback.
                origins=[None],
                process_request=self._screen,
                compression=None,
                max_size=LARGEST_MESSAGE,
                close_timeout=0.5,
            )
        except OSError as error:
            raise SettingsError(
                f"Cannot listen on {host} port {port}: {os.strerror(error.errno or 0)}. "
                "Stop the other node, or change `server.port`."
            ) from None
        port = next(iter(self._server.sockets)).getsockname()[1]
        self.url = f"ws://{f'[{host}]' if ':' in host else host}:{port}"
        _log.info("Listening on %s", self.url)

    def publish(self, events: Sequence[Event]) -> None:
        for event in events:
            private = isinstance(event, Lease | Revoke)
            broadcast(self._outputs if private else self._clients, _encode(event))
            self._t = event.t
        for client in self._clients:
            if client.transport.get_write_buffer_size() > LARGEST_BACKLOG:
                client.transport.abort()

    async def close(self) -> None:
        if self._server is not None:
            self._server.close()
            with suppress(TimeoutError):
                await asyncio.wait_for(self._server.wait_closed(), 1)

    def _screen(self, client: ServerConnection, request: Request) -> Response | None:
        if _role(request) is None:
            return client.respond(HTTPStatus.BAD_REQUEST, f"`role` is one of {', '.join(Role)}.\n")
        if len(self._clients) >= MOST_CLIENTS and _role(request) is Role.OBSERVER:
            return client.respond(HTTPStatus.SERVICE_UNAVAILABLE, "Too many observers.\n")
        return None

    async def _attend(self, client: ServerConnection) -> None:
        role = (client.request and _role(client.request)) or Role.OBSERVER
        if role is Role.OUTPUT:
            if not self._hub.claim_output():
                await client.close(CloseCode.POLICY_VIOLATION, "The node has an output already.")
                return
            self._outputs.append(client)
        for event in self._hub.greeting():
            broadcast([client], _encode(event))
        # The output is first in line for every event, and so for a halt.
        self._clients.insert(0 if role is Role.OUTPUT else len(self._clients), client)
        try:
            with suppress(ConnectionClosed):
                await self._listen(client, role)
        finally:
            self._clients.remove(client)
            if role is Role.OUTPUT:
                self._outputs.clear()
                self._hub.lose_output("The output disconnected.")

    async def _listen(self, client: ServerConnection, role: Role) -> None:
        clock = asyncio.get_running_loop().time
        second, count = int(clock()), 0
        async for message in client:
            second, count = (second, count + 1) if second == int(clock()) else (int(clock()), 1)
            try:
                command = parse_command(message)
            except MessageError as error:
                broadcast([client], _encode(Refused(t=self._t, command="", reason=str(error))))
            else:
                if count <= MESSAGES_PER_S or isinstance(command, Stop):
                    self._hub.command(command, role)
            if count > MESSAGES_PER_S:
                await client.close(CloseCode.POLICY_VIOLATION, "Too many messages.")
                return
            # Queued messages come without a pause, and the EEG must not wait for them all.
            await asyncio.sleep(0)


def _role(request: Request) -> Role | None:
    name = parse_qs(request.path.partition("?")[2]).get("role", [Role.OBSERVER])[0]
    return Role(name) if name in list(Role) else None


def _encode(event: Event) -> str:
    return msgspec.json.encode(event).decode()
