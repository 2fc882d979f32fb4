#!/usr/bin/env python3
"""Prints a live swarm's telemetry as CSV, given an operator's or an observer's bundle.

    protoc -I proto --python_out=. proto/*.proto
    PYTHONPATH=. python3 examples/follow.py out/operator.bundle
"""
import csv
import re
import signal
import sys
from pathlib import Path

import zmq
from bundle_pb2 import Bundle
from telemetry_pb2 import Mode
from wire_pb2 import Envelope
from zmq.utils import z85


def subscribe(bundle: Bundle) -> "zmq.Socket[bytes]":
    socket: "zmq.Socket[bytes]" = zmq.Context.instance().socket(zmq.SUB)
    socket.setsockopt(zmq.SUBSCRIBE, b"")
    socket.setsockopt(zmq.IPV6, 1)
    # So that it connects again to a host that lost power.
    socket.setsockopt(zmq.TCP_KEEPALIVE, 1)
    socket.setsockopt(zmq.TCP_KEEPALIVE_IDLE, 2)
    socket.setsockopt(zmq.TCP_KEEPALIVE_INTVL, 1)
    keys = {holder.name: holder.public_key for holder in bundle.credentials.trust.holders}
    for address in bundle.addresses:
        name = bundle.mission.agents[address.agent].name
        if name not in keys:  # It was revoked.
            continue
        if secret := bundle.credentials.secret_key:  # Each connection keeps the keys it began with.
            socket.setsockopt(zmq.CURVE_SECRETKEY, secret)
            socket.setsockopt(zmq.CURVE_PUBLICKEY, zmq.curve_public(z85.encode(secret)))
            socket.setsockopt(zmq.CURVE_SERVERKEY, keys[name])
        host = f"[{address.host}]" if ":" in address.host else address.host
        socket.connect(f"tcp://{host}:{address.telemetry_port}")
    return socket


def follow(bundle: Bundle) -> None:
    socket, table = subscribe(bundle), csv.writer(sys.stdout, lineterminator="\n")
    # The apostrophe keeps a spreadsheet from reading a name as a formula.
    names = [re.sub("^(?=[-=+@'])", "'", agent.name) for agent in bundle.mission.agents]
    table.writerow(["t", "agent", "mode", *"xyz"[: len(bundle.mission.area.upper)]])
    while True:
        sys.stdout.flush()
        envelope = Envelope.FromString(socket.recv())
        if (envelope.format_version, envelope.swarm_id) == (1, bundle.swarm_id):
            row = envelope.telemetry
            mode = Mode.Name(row.mode).removeprefix("MODE_").lower()
            table.writerow([round(row.time_s, 6), names[row.agent], mode, *row.position])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for number in signal.SIGINT, signal.SIGPIPE:  # Ctrl-C and `| head` end it quietly.
        signal.signal(number, signal.SIG_DFL)
    follow(Bundle.FromString(Path(sys.argv[1]).read_bytes()))
