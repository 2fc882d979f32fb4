#!/usr/bin/env python3
"""Usage: follow.py BUNDLE. Prints a live swarm's telemetry as CSV; docs/wire.md has the steps."""
import csv
import re
import signal
import sys
from pathlib import Path

import zmq
from bundle_pb2 import Bundle  # From `protoc -I proto --python_out=. proto/*.proto`.
from telemetry_pb2 import Mode
from wire_pb2 import Envelope
from zmq.utils import z85

for number in signal.SIGINT, signal.SIGPIPE:  # Ctrl-C and `| head` end it quietly.
    signal.signal(number, signal.SIG_DFL)
if len(sys.argv) != 2 or not Path(sys.argv[1]).is_file():
    sys.exit(__doc__)
bundle = Bundle.FromString(Path(sys.argv[1]).read_bytes())
if bundle.format_version != 1:
    sys.exit(f"{sys.argv[1]}: expected an operator's or an observer's bundle of format 1")

socket = zmq.Context.instance().socket(zmq.SUB)
socket.subscribe(b"")
socket.ipv6 = 1
# So that it connects again to a host that lost power.
socket.tcp_keepalive, socket.tcp_keepalive_idle, socket.tcp_keepalive_intvl = 1, 2, 1
keys = {holder.name: holder.public_key for holder in bundle.credentials.trust.holders}
for address in bundle.addresses:
    if key := keys.get(bundle.mission.agents[address.agent].name):  # A revoked agent has none.
        if secret := bundle.credentials.secret_key:  # Each connection keeps the keys it began with.
            socket.curve_secretkey, socket.curve_serverkey = secret, key
            socket.curve_publickey = zmq.curve_public(z85.encode(secret))
        host = f"[{address.host}]" if ":" in address.host else address.host
        socket.connect(f"tcp://{host}:{address.telemetry_port}")

# The apostrophe keeps a spreadsheet from reading a name as a formula.
names = [re.sub("^(?=[-=+@'])", "'", agent.name) for agent in bundle.mission.agents]
table = csv.writer(sys.stdout, lineterminator="\n")
table.writerow(["t", "agent", "mode", *"xyz"[: len(bundle.mission.area.upper)]])
while True:
    sys.stdout.flush()
    envelope = Envelope.FromString(socket.recv())
    if (envelope.format_version, envelope.swarm_id) == (1, bundle.swarm_id):
        row = envelope.telemetry
        mode = Mode.Name(row.mode).removeprefix("MODE_").lower()
        table.writerow([round(row.time_s, 6), names[row.agent], mode, *row.position])
