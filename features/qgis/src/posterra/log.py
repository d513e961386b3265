"""Turns what a command prints into QGIS's progress bar and log."""
from __future__ import annotations

import re

from qgis.core import QgsProcessingFeedback


class Log:
    def __init__(self, feedback: QgsProcessingFeedback) -> None:
        self._feedback = feedback
        self._task = ""
        self._printed: list[str] = []
        self._error: list[str] = []

    def take(self, line: str) -> None:
        progress = re.fullmatch(r"progress: (\d+) (.*)", line)
        if progress:
            self._feedback.setProgress(float(progress[1]))
            if progress[2] not in ("", self._task):
                self._task = progress[2]
                self._feedback.setProgressText(self._task)
        elif line.startswith("warning: "):
            self._feedback.pushWarning(line[len("warning: "):])
        elif self._error or line.startswith("error: "):
            self._error.append(line if self._error else line[len("error: "):])
        # The files are written to a scratch folder, which is of no use to the reader.
        elif line and not line.startswith("wrote "):
            self._printed.append(line)
            # The log is HTML, in which a table's padding would collapse.
            self._feedback.pushConsoleInfo(re.sub(" (?= )", "\N{NO-BREAK SPACE}", line))

    def failure(self, status: int) -> str:
        return "\n".join(self._error or [f"Posterra ended with status {status}.", *self._printed[-5:]])
