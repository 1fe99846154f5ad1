"""HTTP responses, with headers that keep a page to its own origin."""

from http import HTTPStatus

from websockets import Headers, Response

_ALWAYS = {
    "Connection": "close",
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
        "media-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'"
    ),
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def respond(
    status: HTTPStatus, body: bytes, kind: str, headers: dict[str, str] | None = None
) -> Response:
    sized = {"Content-Type": kind, "Content-Length": str(len(body))}
    return Response(status, status.phrase, Headers(_ALWAYS | sized | (headers or {})), body)


def refuse(status: HTTPStatus, reason: str) -> Response:
    return respond(status, f"{reason}\n".encode(), "text/plain; charset=utf-8")
