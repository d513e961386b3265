"""One of Posterra's commands, as a Processing algorithm."""
from __future__ import annotations

import shlex
import tempfile
from html import escape
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback

from . import processes
from .arguments import Arguments
from .description import Command, in_words
from .destinations import Destinations, destination_of
from .installation import Installation, NotReady
from .log import Log
from .parameters import parameters_of


class Algorithm(QgsProcessingAlgorithm):
    def __init__(self, command: Command, installation: Installation) -> None:
        super().__init__()
        self._command = command
        self._installation = installation

    def createInstance(self) -> Algorithm:
        return Algorithm(self._command, self._installation)

    def name(self) -> str:
        return self._command.name

    def displayName(self) -> str:
        return in_words(self._command.name)

    def shortDescription(self) -> str:
        return escape(self._command.title)

    def tags(self) -> list[str]:
        return self._command.title.lower().split()

    def shortHelpString(self) -> str:
        inputs = (f"<b>{escape(given.label)}</b>: {escape(given.help)}" for given in self._command.inputs if given.common)
        return "\n".join([escape(self._command.description), *inputs])

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        for given in self._command.inputs:
            for parameter in parameters_of(given):
                self.addParameter(parameter)
        for output in self._command.outputs:
            self.addParameter(destination_of(output))

    def processAlgorithm(self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> dict[str, Any]:
        try:
            launcher = self._installation.launcher()
        except NotReady as error:
            raise QgsProcessingException(str(error)) from error
        destinations = Destinations(self, self._command.outputs, parameters, context)
        with tempfile.TemporaryDirectory(prefix="posterra-qgis-") as scratch:
            arguments = Arguments(self, parameters, context, feedback, Path(scratch))
            out = Path(scratch, "out")
            words = [self._command.name, *(word for given in self._command.inputs for word in arguments.of(given)), f"--out={out}"]
            feedback.pushCommandInfo(shlex.join(["posterra", *words]))
            log = Log(feedback)
            status = processes.follow(launcher + words, self._installation.environment(), log.take, feedback.isCanceled)
            if status != 0:
                raise QgsProcessingException("Cancelled. Nothing was written." if status is None else log.failure(status))
            return destinations.deliver(out, feedback)
