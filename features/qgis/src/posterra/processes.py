"""Runs a program so that nothing of it outlives the call."""
from __future__ import annotations

import os
import queue
import signal
import subprocess
import sys
import threading
from contextlib import contextmanager, suppress
from typing import IO, Callable, Iterator

WINDOWS = sys.platform == "win32"
POLL_SECONDS = 0.1
GRACE_SECONDS = 3


@contextmanager
def _started(words: list[str], environment: dict[str, str], errors: int) -> Iterator[subprocess.Popen[str]]:
    process = subprocess.Popen(
        words, env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=errors, encoding="utf-8",
        errors="replace", start_new_session=True, creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0))
    try:
        yield process
    finally:
        if process.poll() is None:
            _end(process)


def _end(process: subprocess.Popen[str]) -> None:
    if WINDOWS:
        process.kill()
    else:
        # The whole group, since the launch script has children while it prepares. Java tidies up if it is asked first.
        for request in (signal.SIGTERM, signal.SIGKILL):
            with suppress(ProcessLookupError, PermissionError, subprocess.TimeoutExpired):
                os.killpg(process.pid, request)
                process.wait(GRACE_SECONDS)
    process.wait()


def capture(words: list[str], environment: dict[str, str], seconds: float) -> tuple[int, str, str]:
    """The exit status, the standard output and the standard error."""
    with _started(words, environment, subprocess.PIPE) as process:
        printed, errors = process.communicate(timeout=seconds)
        return process.returncode, printed, errors


def follow(words: list[str], environment: dict[str, str], on_line: Callable[[str], None],
           is_cancelled: Callable[[], bool]) -> int | None:
    """Hands on each line that is printed, in the caller's thread. Returns the exit status, or None if cancelled."""
    lines: queue.SimpleQueue[str | None] = queue.SimpleQueue()

    def read(stream: IO[str]) -> None:
        with stream:
            for line in stream:
                lines.put(line.rstrip("\n"))
        lines.put(None)

    with _started(words, environment, subprocess.STDOUT) as process:
        threading.Thread(target=read, args=(process.stdout,), daemon=True).start()
        while not is_cancelled():
            with suppress(queue.Empty):
                line = lines.get(timeout=POLL_SECONDS)
                if line is None:
                    return process.wait()
                on_line(line)
    return None
