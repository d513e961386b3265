"""Posterra's branch of the Processing toolbox, and its settings."""
from __future__ import annotations

from html import escape
from typing import Any

from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis.core import (
    Qgis, QgsMessageLog, QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback,
    QgsProcessingProvider)

from .algorithm import Algorithm
from .destinations import EXTENSIONS
from .installation import Installation, NotReady

# In the order of Installation's fields.
SETTINGS = {
    "POSTERRA_FOLDER": ("Posterra folder (if not on the PATH)", Setting.FOLDER),
    "POSTERRA_JAVA_HOME": ("Java folder (if not on the PATH)", Setting.FOLDER),
    "POSTERRA_JAVA_OPTS": ("Java options, such as -Xmx8g", Setting.STRING),
}


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "posterra"

    def name(self) -> str:
        return "Posterra"

    def load(self) -> bool:
        ProcessingConfig.settingIcons[self.name()] = self.icon()
        for key, (label, kind) in SETTINGS.items():
            ProcessingConfig.addSetting(Setting(self.name(), key, label, "", valuetype=kind))
        ProcessingConfig.readSettings()
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        for key in SETTINGS:
            ProcessingConfig.removeSetting(key)

    def loadAlgorithms(self) -> None:
        """QGIS calls this again whenever the options are saved."""
        installation = Installation(*(ProcessingConfig.getSetting(key) or "" for key in SETTINGS))
        try:
            for command in installation.commands():
                self.addAlgorithm(Algorithm(command, installation))
        except NotReady as error:
            QgsMessageLog.logMessage(str(error), self.name(), Qgis.MessageLevel.Warning)
            self.addAlgorithm(WhatToInstall(str(error)))

    def supportedOutputRasterLayerExtensions(self) -> list[str]:
        return [EXTENSIONS["raster"]]

    def supportedOutputVectorLayerExtensions(self) -> list[str]:
        return [EXTENSIONS["layer"]]

    def supportsNonFileBasedOutput(self) -> bool:
        return False


class WhatToInstall(QgsProcessingAlgorithm):
    """The toolbox would hide a provider with no algorithms, and with it the reason."""

    def __init__(self, advice: str) -> None:
        super().__init__()
        self._advice = advice

    def createInstance(self) -> WhatToInstall:
        return WhatToInstall(self._advice)

    def name(self) -> str:
        return "what-to-install"

    def displayName(self) -> str:
        return "Posterra is not ready: what to install"

    def shortHelpString(self) -> str:
        return escape(self._advice)

    def shortDescription(self) -> str:
        return self.shortHelpString()

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        """It has no parameters."""

    def processAlgorithm(self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> dict[str, Any]:
        raise QgsProcessingException(self._advice)
