"""A QGIS with no window and an empty profile, in which the plug-in and Posterra are installed from their zips."""
from __future__ import annotations

import atexit
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
import zipfile
from pathlib import Path
from typing import Any

import qgis.utils
from qgis.core import (
    QgsApplication, QgsMapLayer, QgsMapRendererSequentialJob, QgsMapSettings, QgsProcessingAlgorithm, QgsProcessingContext,
    QgsProcessingFeedback, QgsProcessingOutputLayerDefinition, QgsProject, QgsSettings, QgsVectorLayer)
from qgis.PyQt.QtCore import QSettings, QSize
from qgis.PyQt.QtGui import QImage
from qgis.PyQt.QtWidgets import QMainWindow

ROOT = Path(__file__).resolve().parents[3]
EXAMPLES = ROOT / "examples"
HOME = Path(tempfile.mkdtemp(prefix="qgis é "))
atexit.register(shutil.rmtree, HOME, ignore_errors=True)


def _unzip(feature: str, folder: Path) -> None:
    archive = max((ROOT / "features" / feature / "target").glob("posterra-*.zip"), key=os.path.getmtime)
    with zipfile.ZipFile(archive) as files:
        files.extractall(folder)


def _start() -> QgsApplication:
    os.environ["XDG_RUNTIME_DIR"] = str(HOME)
    application = QgsApplication([], True, str(HOME / "profile"))
    application.setOrganizationName("test")
    QSettings.setDefaultFormat(QSettings.IniFormat)
    QSettings.setPath(QSettings.IniFormat, QSettings.UserScope, str(HOME / "profile"))
    application.initQgis()
    from processing.core.Processing import Processing
    Processing.initialize()
    _unzip("standalone", INSTALLED)
    _unzip("qgis", HOME / "plugins")
    QgsSettings().setValue("Processing/Configuration/POSTERRA_FOLDER", str(INSTALLED))
    sys.path.insert(0, str(HOME / "plugins"))
    qgis.utils.plugin_paths = [str(HOME / "plugins")]
    qgis.utils.updateAvailablePlugins()
    assert qgis.utils.loadPlugin("posterra") and qgis.utils.startProcessingPlugin("posterra")
    return application


INSTALLED = HOME / "installed"
APPLICATION = _start()


class Feedback(QgsProcessingFeedback):
    def __init__(self) -> None:
        super().__init__()
        self.warnings: list[str] = []
        self.tasks: list[str] = []
        self.percentages: list[float] = []
        self.progressChanged.connect(self.percentages.append)

    def pushWarning(self, warning: str) -> None:
        self.warnings.append(warning)

    def setProgressText(self, text: str) -> None:
        self.tasks.append(text)


def algorithm(name: str) -> QgsProcessingAlgorithm:
    return QgsApplication.processingRegistry().createAlgorithmById(f"posterra:{name}")


def example(name: str) -> QgsVectorLayer:
    return QgsVectorLayer(str(EXAMPLES / f"{name}.geojson"), name)


def dialog_values(name: str, **entered: Any) -> dict[str, Any]:
    """What the algorithm's real dialog sends when only these values were entered."""
    from processing.gui.AlgorithmDialog import AlgorithmDialog
    window = QMainWindow()
    dialog = AlgorithmDialog(algorithm(name), parent=window)
    dialog.setParameters(entered)
    return dialog.createProcessingParameters()


def to_load() -> QgsProcessingOutputLayerDefinition:
    """What the dialog gives for a temporary output that is to be opened."""
    return QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", QgsProject.instance())


def command_line(*words: str | Path) -> Path:
    """Returns the folder of outputs."""
    out = Path(tempfile.mkdtemp(dir=HOME))
    subprocess.run(["/bin/sh", next(INSTALLED.glob("*/posterra")), *words, "--out", out], check=True, capture_output=True)
    return out


def render(*layers: QgsMapLayer) -> tuple[QImage, QgsMapSettings]:
    """The last layer is the lowest, and gives the extent."""
    settings = QgsMapSettings()
    settings.setLayers(list(layers))
    settings.setDestinationCrs(layers[-1].crs())
    settings.setOutputSize(QSize(800, 800))
    settings.setExtent(layers[-1].extent().buffered(layers[-1].extent().width() / 20))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    return job.renderedImage(), settings


class InQgis(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(tempfile.mkdtemp(dir=HOME))
        self.feedback = Feedback()
        self.project = QgsProject.instance()
        self.addCleanup(self.project.clear)

    def execute(self, what: str | QgsProcessingAlgorithm, **values: Any) -> dict[str, Any]:
        """As the toolbox does: checks the values, runs, and loads what was to be loaded."""
        from processing.gui.Postprocessing import handleAlgorithmResults
        chosen = algorithm(what) if isinstance(what, str) else what
        context = QgsProcessingContext()
        context.setProject(self.project)
        self.assertEqual(chosen.checkParameterValues(values, context), (True, ""))
        results, _ = chosen.run(values, context, self.feedback, {}, False)
        self.assertTrue(handleAlgorithmResults(chosen, context, QgsProcessingFeedback(), parameters=values))
        return results

    def legend(self) -> list[QgsMapLayer]:
        """From the top down."""
        return [node.layer() for node in self.project.layerTreeRoot().findLayers()]
