"""Messages between a worker and its parent.

This does the job of `multiprocessing.connection` with one system call a message each way, because
a lazy Prolog query pays for a round trip on every answer.
"""

import fcntl
import io
import os
import pickle
import select
import socket
import struct
import time
from typing import Any

from hybrid.deadline import Deadline

_LENGTH = struct.Struct("Q")
_BLOCK = 1 << 16
_POLL_MILLISECONDS = 50
_SPIN_SECONDS = 0.001  # Long enough for the other side to wake, if it has dozed off.
_MOST_SPINS_SKIPPED = 200


class Channel:
    """One end of a socket that carries pickles. It owns the descriptor."""

    def __init__(self, descriptor: int) -> None:
        self._file = open(descriptor, "r+b", buffering=0)  # noqa: SIM115
        self.unread = b""  # What was read past the last message, and so escapes `poll`.
        self._readable = select.poll()
        self._readable.register(descriptor, select.POLLIN)
        self._backoff = self._spins_to_skip = 0

    @property
    def closed(self) -> bool:
        return self._file.closed

    def fileno(self) -> int:
        return self._file.fileno()

    def send(self, message: Any) -> None:
        data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
        if len(data) < _BLOCK:
            self._write(_LENGTH.pack(len(data)) + data)
        else:
            self._write(_LENGTH.pack(len(data)))
            self._write(data)

    def send_by(self, message: Any, deadline: Deadline) -> None:
        """As `send`, but a large message may raise `OutOfTime`, and be left half sent."""
        pickled = _WatchedBuffer(deadline)
        pickle.dump(message, pickled, pickle.HIGHEST_PROTOCOL)
        data = pickled.getbuffer()
        self._write(_LENGTH.pack(len(data)) + data[:_BLOCK])
        if len(data) <= _BLOCK:
            return
        poll = select.poll()
        poll.register(self, select.POLLOUT)
        for start in range(_BLOCK, len(data), _BLOCK):
            deadline.check()
            while not poll.poll(_POLL_MILLISECONDS):
                deadline.check()
            self._write(data[start : start + _BLOCK].tobytes())

    def receive(self) -> Any:
        """The next message. Raises `EOFError` if the other end has gone."""
        data = self.unread
        self.spin()
        while len(data) < _LENGTH.size:
            if not (more := self._file.read(_BLOCK)):
                raise EOFError
            data += more
        end = _LENGTH.size + _LENGTH.unpack_from(data)[0]
        self.unread = data[end:]
        if len(data) >= end:
            return pickle.loads(data[_LENGTH.size : end])
        whole, filled = memoryview(bytearray(end)), len(data)
        whole[:filled] = data
        while filled < end:
            if not (count := self._file.readinto(whole[filled:])):
                raise EOFError
            filled += count
        return pickle.loads(whole[_LENGTH.size :])

    def close(self) -> None:
        self._file.close()

    def spin(self) -> bool:
        """Stay awake for a quick reply, and say whether it came.

        Waking takes longer than a short query does. Staying awake is wasted if the reply is slow
        or the cores are busy, so each miss doubles the pause.
        """
        if self.unread or self._readable.poll(0):
            return True
        if self._spins_to_skip:
            self._spins_to_skip -= 1
            return False
        until = time.perf_counter() + _SPIN_SECONDS
        while time.perf_counter() < until:
            os.sched_yield()  # The other side may be waiting for this very core.
            if self._readable.poll(0) and time.perf_counter() < until:
                self._backoff = max(self._backoff - 1, 0)
                return True
        self._backoff = min(2 * self._backoff + 4, _MOST_SPINS_SKIPPED)
        self._spins_to_skip = self._backoff
        return False

    def _write(self, data: bytes) -> None:
        written = self._file.write(data)
        while written < len(data):
            written += self._file.write(memoryview(data)[written:])


class _WatchedBuffer(io.BytesIO):
    """Pickle writes a block at a time, which is the only chance to stop it."""

    def __init__(self, deadline: Deadline) -> None:
        self._deadline = deadline

    def write(self, data: Any) -> int:
        if self.tell():
            self._deadline.check()
        return super().write(data)


def socket_pair() -> tuple[int, int]:
    """Two connected descriptors that block, whatever `socket.setdefaulttimeout` was told."""
    first, second = socket.socketpair()
    first.setblocking(True)
    second.setblocking(True)
    return above_standard(first.detach()), above_standard(second.detach())


def above_standard(descriptor: int) -> int:
    """Move a descriptor off 0, 1 and 2, which are handed out when a standard stream is closed.

    There a worker's own streams would replace it, and stray output would be written into it.
    """
    if descriptor > 2:
        return descriptor
    try:
        return fcntl.fcntl(descriptor, fcntl.F_DUPFD_CLOEXEC, 3)
    finally:
        os.close(descriptor)
