"""Session folders, read in pieces. It waits for the disk, so call it from a thread."""

import re
from http import HTTPStatus
from pathlib import Path

import msgspec
from websockets import Response

from reflexarc_node.links.web.responses import refuse, respond
from reflexarc_node.recorder import folder as layout

LARGEST_PIECE = 1024 * 1024
_FILES = (layout.INFO_FILE, layout.EVENTS_FILE, layout.SCORES_FILE, layout.EEG_FILE)
_ROUTE = re.compile(r"/sessions/(?P<session>\w[\w-]*)/(?P<file>[\w.]+)", re.ASCII)


def answer(sessions: Path, path: str, offset: str) -> Response:
    """`/sessions` lists them, and `/sessions/NAME/FILE?offset=N` gives a piece of one file."""
    try:
        if path.rstrip("/") == "/sessions":
            return respond(HTTPStatus.OK, msgspec.json.encode(_list(sessions)), "application/json")
        route = _ROUTE.fullmatch(path)
        if route is None or route["file"] not in _FILES:
            return refuse(HTTPStatus.NOT_FOUND, f"A session has the files {', '.join(_FILES)}.")
        if not re.fullmatch(r"[0-9]{1,15}", offset):
            return refuse(HTTPStatus.BAD_REQUEST, "`offset` is a number of bytes.")
        with (sessions / route["session"] / route["file"]).open("rb") as file:
            file.seek(int(offset))
            return respond(HTTPStatus.OK, file.read(LARGEST_PIECE), "application/octet-stream")
    except OSError as error:
        return refuse(HTTPStatus.NOT_FOUND, f"Cannot read {path}: {error.strerror}.")


def _list(sessions: Path) -> dict[str, object]:
    folders = sorted(info.parent for info in sessions.glob(f"*/{layout.INFO_FILE}"))
    return {
        folder.name: {
            "closed": layout.is_closed(folder),
            "bytes": {n: (folder / n).stat().st_size for n in _FILES if (folder / n).exists()},
        }
        for folder in folders
    }
