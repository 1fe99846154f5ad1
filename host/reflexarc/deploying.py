"""Sends a patient's model to a node."""

from pathlib import Path

import msgspec
from websockets import ConnectionClosed

from reflexarc.client import NodeUnreachableError, hung_up, open_socket
from reflexarc_node.client_messages import Deploy, Deployed
from reflexarc_node.errors import ReflexarcError
from reflexarc_node.events import Refused
from reflexarc_node.inference.model import CARD_FILE, GRAPH_FILE, load_model
from reflexarc_node.links.web.deploying import PATIENCE_S, PIECE
from reflexarc_node.modes.registry import parse_event
from reflexarc_node.records import load_record


def deploy_model(folder: Path, url: str, *, patient: str | None = None) -> str:
    """Returns the code of the patient for whom the node keeps it."""
    card = load_model(folder).card
    if not (patient := patient or card.patient):
        raise ReflexarcError(f"{folder} does not say whose it is. Give --patient CODE.")
    files = [(folder / name).read_bytes() for name in (CARD_FILE, GRAPH_FILE)]
    sizes = {"card_bytes": len(files[0]), "graph_bytes": len(files[1])}
    fields = {"type": "deploy", "mode": card.mode, "patient": patient, **sizes}
    order = load_record(fields, Deploy, where="The model to deploy", error=ReflexarcError)
    try:
        with open_socket(url, "/model") as socket:
            socket.send(msgspec.json.encode(order), text=True)
            for content in files:
                for start in range(0, len(content), PIECE):
                    socket.send(content[start : start + PIECE])
            answer = parse_event(socket.recv(PATIENCE_S))
    except ConnectionClosed as closed:
        raise hung_up(url, closed) from None
    except TimeoutError:
        raise NodeUnreachableError(f"The node at {url} did not answer.") from None
    if not isinstance(answer, Deployed):
        reason = answer.reason if isinstance(answer, Refused) else "It may be too old."
        raise ReflexarcError(f"The node did not take the model. {reason}")
    return patient
