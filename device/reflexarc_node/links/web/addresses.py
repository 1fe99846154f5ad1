"""Where the node can be reached, in the forms that programs and people need."""

import socket
from ipaddress import ip_address

from reflexarc_node.client_messages import Invitation
from reflexarc_node.commands import Role
from reflexarc_node.links.settings import ServerSettings


def socket_url(settings: ServerSettings, port: int) -> str:
    """For a program on the node itself."""
    address = ip_address(settings.host)
    loopback = "127.0.0.1" if address.version == 4 else "::1"
    host = loopback if address.is_unspecified else settings.host
    return f"{'wss' if settings.secure else 'ws'}://{_bracketed(host)}:{port}"


def page_url(settings: ServerSettings, port: int, role: Role) -> str:
    host = _bracketed(settings.host)
    if ip_address(settings.host).is_unspecified:
        host = f"{socket.gethostname().partition('.')[0]}.local"
    path = {Role.HEADSET: "headset", Role.HELPER: "home"}.get(role, "")
    return f"{'https' if settings.secure else 'http'}://{host}:{port}/{path}"


def invitation_in_words(invitation: Invitation) -> str:
    code = invitation.code
    lines = [
        f"To pair as {invitation.role}, within {invitation.valid_s / 60:g} minutes: open "
        f"{invitation.url}#code={code} or type the code {code[:4]} {code[4:]} there."
    ]
    if invitation.fingerprint:
        lines.append(
            f"The browser will warn of the certificate. Its SHA-256 is {invitation.fingerprint}."
        )
    return "\n".join(lines)


def _bracketed(host: str) -> str:
    return f"[{host}]" if ":" in host else host
