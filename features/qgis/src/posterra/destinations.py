"""The Processing parameters that stand for a command's outputs, and the delivery of its files to them."""
from __future__ import annotations

import os
import shutil
import textwrap
from html import escape
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingDestinationParameter, QgsProcessingException,
    QgsProcessingFeedback, QgsProcessingParameterFileDestination, QgsProcessingParameterFolderDestination,
    QgsProcessingParameterRasterDestination, QgsProcessingParameterVectorDestination)

from .description import Output
from .legend import Legend

EXTENSIONS = {"raster": "tif", "layer": "gpkg"}
STYLES = (".qml", ".sld")
# What GDAL and SQLite keep beside a file, and would show in place of newer data.
CACHES = (".aux.xml", ".ovr", "-wal", "-shm")


def destination_of(output: Output) -> QgsProcessingDestinationParameter:
    # A label does not wrap, and would widen the form.
    label = textwrap.shorten(f"{output.name}: {output.description.rstrip('.')}", 55, placeholder="...")
    destination: QgsProcessingDestinationParameter
    if output.kind == "raster":
        destination = QgsProcessingParameterRasterDestination(output.key, label, optional=True)
    elif output.kind == "layer":
        destination = QgsProcessingParameterVectorDestination(output.key, label, optional=True)
    elif output.kind == "folder":
        destination = QgsProcessingParameterFolderDestination(output.key, label, optional=True)
    else:
        suffix = Path(output.file).suffix
        destination = QgsProcessingParameterFileDestination(output.key, label, f"{suffix[1:].upper()} files (*{suffix})", optional=True)
    destination.setHelp(escape(output.description))
    destination.setCreateByDefault(output.common and output.kind != "folder")
    return destination


class Destinations:
    """Made before the run, so that a file which cannot be written is refused then."""

    def __init__(self, algorithm: QgsProcessingAlgorithm, outputs: list[Output], values: dict[str, Any],
                 context: QgsProcessingContext) -> None:
        self._context = context
        self._labels = {output.name: algorithm.parameterDefinition(output.key).description() for output in outputs}
        self._files: dict[Output, str] = {}
        for output in outputs:
            file = algorithm.parameterAsOutputLayer(values, output.key, context) if values.get(output.key) else ""
            if file:
                self._check(output, Path(file))
                self._files[output] = file

    def _check(self, output: Output, file: Path) -> None:
        extension = EXTENSIONS.get(output.kind)
        if extension and file.suffix.lower() != f".{extension}":
            raise QgsProcessingException(f"The output {output.name} is a .{extension} file, and cannot be saved as {file}.")
        if output.kind == "folder" and file.is_dir() and any(file.iterdir()):
            raise QgsProcessingException(f"The output {output.name} is a folder of its own, and {file} is not empty. Choose another.")
        if (file.is_dir() and output.kind != "folder") or not os.access(file.parent, os.W_OK):
            raise QgsProcessingException(f"The output {output.name} cannot be written to {file}. Choose a file in a folder that exists.")
        if str(file) in self._files.values():
            raise QgsProcessingException(f"Two outputs would be saved as {file}. Give each a file of its own.")

    def deliver(self, folder: Path, feedback: QgsProcessingFeedback) -> dict[str, str]:
        """Returns the algorithm's results. An output that this run did not make is not among them."""
        made = {output: file for output, file in self._files.items() if (folder / output.file).exists()}
        for output, file in made.items():
            try:
                _place(folder / output.file, Path(file), output.kind in EXTENSIONS)
            except OSError as error:
                raise QgsProcessingException(f"The output {output.name} could not be saved as {file}: {error.strerror}.") from error
        absent = [output for output in self._files if output not in made]
        if absent:
            feedback.pushInfo(f"Not made with these inputs: {', '.join(output.name for output in absent)}.")
        unloadable = {file for output, file in self._files.items() if output in absent or output.kind not in EXTENSIONS}
        self._context.setLayersToLoadOnCompletion(
            {file: details for file, details in self._context.layersToLoadOnCompletion().items() if file not in unloadable})
        legend = Legend()
        # Layers go above rasters, which would hide them.
        for output in sorted(made, key=lambda output: output.kind == "raster"):
            if self._context.willLoadLayerOnCompletion(made[output]):
                legend.expect(self._context.layerToLoadOnCompletionDetails(made[output]), output.name, self._labels[output.name])
        return {output.key: file for output, file in made.items()}


def _place(source: Path, target: Path, is_map: bool) -> None:
    """Each file appears whole or not at all, even on another disk."""
    styles = [(source.with_suffix(suffix), target.with_suffix(suffix)) for suffix in STYLES if is_map]
    for new, final in [(source, target), *styles]:
        partial = final.with_name(f".{final.name}.part")
        try:
            shutil.move(new, partial)
            partial.replace(final)
        finally:
            shutil.rmtree(partial) if partial.is_dir() else partial.unlink(missing_ok=True)
    for suffix in CACHES if is_map else ():
        Path(f"{target}{suffix}").unlink(missing_ok=True)
