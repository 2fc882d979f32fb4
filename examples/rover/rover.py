#!/usr/bin/env python3
"""Usage: rover.py ADDRESS X Y. A make-believe rover; docs/bridge.md has the rules."""
import sys
import time

import zmq
from bridge_pb2 import BridgeCommand, BridgeState  # From `protoc -I proto --python_out=. proto/*`.

PERIOD_S = 0.1
BATTERY_LIFE_S = 1800


class Rover:
    """Replace it with your own motors and odometry."""

    def __init__(self, x: float, y: float) -> None:
        self.position = [x, y]
        self.velocity = [0.0, 0.0]
        self.battery = 1.0

    def drive(self, velocity: list[float], seconds: float) -> None:
        self.velocity = velocity
        self.position = [at + speed * seconds for at, speed in zip(self.position, velocity)]
        self.battery = max(0.0, self.battery - seconds / BATTERY_LIFE_S)


def bridge(rover: Rover, address: str) -> None:
    socket = zmq.Context.instance().socket(zmq.DEALER)
    # While the agent is away, states are dropped and not saved up.
    socket.immediate, socket.sndhwm, socket.linger = 1, 1, 0
    socket.connect(address)
    command = BridgeCommand()
    while True:
        state = BridgeState(
            format_version=1,
            clock_s=time.monotonic(),
            position=rover.position,
            velocity=rover.velocity,
            battery=rover.battery,
        )
        if socket.poll(0, zmq.POLLOUT):
            socket.send(state.SerializeToString())
        while socket.poll(0):
            command = BridgeCommand.FromString(socket.recv())
        # This is what stops the rover if its agent dies.
        holds = command.format_version == 1 and time.monotonic() < command.expires_s
        rover.drive(list(command.velocity) if holds else [0.0, 0.0], PERIOD_S)
        time.sleep(PERIOD_S)


if __name__ == "__main__":
    try:
        _, agent_address, east, north = sys.argv
        bridge(Rover(float(east), float(north)), agent_address)
    except (ValueError, zmq.ZMQError) as error:
        sys.exit(f"{error}\n{__doc__}")
    except KeyboardInterrupt:
        pass
