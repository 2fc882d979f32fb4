"""Tells an agent that its sensor has found something, as a real detector would.

    protoc -I proto --python_out=. proto/bridge.proto
    PYTHONPATH=. python3 examples/search/detector.py tcp://127.0.0.1:7700 120 45
"""

import sys

import bridge_pb2
import zmq


def report(address: str, x: float, y: float) -> None:
    detection = bridge_pb2.Detection(format_version=1, position=[x, y], confidence=0.9)
    with zmq.Context() as context, context.socket(zmq.DEALER) as socket:
        socket.connect(address)
        # Closing waits until the agent is there to take the message.
        socket.send(detection.SerializeToString())


if __name__ == "__main__":
    report(sys.argv[1], float(sys.argv[2]), float(sys.argv[3]))
