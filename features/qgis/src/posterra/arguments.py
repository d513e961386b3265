"""Turns the values of a run's parameters into a command's flags."""
from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem, QgsMapLayer, QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingException,
    QgsProcessingFeatureSource, QgsProcessingFeedback, QgsProcessingUtils, QgsRasterLayer)

from .description import Input
from .exports import export_features, export_raster
from .parameters import SOURCE_TYPES


@dataclass(frozen=True)
class Arguments:
    algorithm: QgsProcessingAlgorithm
    values: dict[str, Any]
    context: QgsProcessingContext
    feedback: QgsProcessingFeedback
    scratch: Path

    def of(self, given: Input) -> list[str]:
        if self.values.get(given.name) in (None, "", []):
            return []
        if given.kind not in SOURCE_TYPES:
            return [f"{given.flag}={text}" for text in self._texts(given) if not self._is_default(given, text)]
        files = self._files(given)
        if given.named_by is None:
            return [f"{given.flag}={file}" for _, file in files]
        own = [name for name, _ in files]
        names = self._lines(given.named_by) or [name if own.count(name) == 1 else f"{name} {k + 1}" for k, name in enumerate(own)]
        if len(names) != len(files):
            raise QgsProcessingException(f"{given.label} has {len(files)} chosen and {len(names)} named. Give one name for each, or none.")
        return [f"{given.flag}={name}={file}" for name, (_, file) in zip(names, files)]

    @staticmethod
    def _is_default(given: Input, text: str) -> bool:
        """A form sends every default, but a command may refuse an option that its other options leave no use for."""
        if given.kind == "number" and given.default is not None and not given.repeatable:
            return float(text) == float(given.default)
        return not given.repeatable and text == (given.default or ("false" if given.kind == "switch" else None))

    def _texts(self, given: Input) -> list[str]:
        if given.attribute_of and given.repeatable:
            return list(self.algorithm.parameterAsFields(self.values, given.name, self.context))
        if given.repeatable:
            return self._lines(given.name)
        if given.kind == "switch":
            return [str(self.algorithm.parameterAsBool(self.values, given.name, self.context)).lower()]
        text = self._box(given.name) if given.kind == "box" else self.algorithm.parameterAsString(self.values, given.name, self.context)
        return [text] if text else []

    def _lines(self, name: str) -> list[str]:
        value = self.values.get(name)
        lines = value if isinstance(value, list) else self.algorithm.parameterAsString(self.values, name, self.context).splitlines()
        return [str(line).strip() for line in lines if str(line).strip()]

    def _box(self, name: str) -> str:
        crs = self.algorithm.parameterAsExtentCrs(self.values, name, self.context)
        if crs.isValid() and not crs.authid().startswith("EPSG:"):
            crs = QgsCoordinateReferenceSystem("EPSG:4326")
        box = self.algorithm.parameterAsExtent(self.values, name, self.context, crs)
        corners = [repr(edge) for edge in (box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum())]
        return "" if box.isNull() else ",".join(corners + ([crs.authid()] if crs.isValid() else []))

    def _files(self, given: Input) -> list[tuple[str, Path]]:
        """Each with the name of its layer or file."""
        algorithm, name = self.algorithm, given.name
        if given.kind == "text-file":
            paths = (algorithm.parameterAsFileList(self.values, name, self.context) if given.repeatable
                     else [algorithm.parameterAsFile(self.values, name, self.context)])
            return [(Path(path).stem, Path(path)) for path in paths if path]
        if given.repeatable:
            layers = algorithm.parameterAsLayerList(self.values, name, self.context)
            return [self._file(layer, given, f"{name}-{k + 1}") for k, layer in enumerate(layers)]
        if given.kind == "raster":
            return [self._file(algorithm.parameterAsRasterLayer(self.values, name, self.context), given, name)]
        return [self._file(algorithm.parameterAsSource(self.values, name, self.context), given, name)]

    def _file(self, layer: QgsMapLayer | QgsProcessingFeatureSource | None, given: Input, stem: str) -> tuple[str, Path]:
        if isinstance(layer, QgsRasterLayer):
            return layer.name(), export_raster(layer, self.scratch / f"{stem}.tif", self.context)
        source = QgsProcessingUtils.variantToSource(layer, self.context) if isinstance(layer, QgsMapLayer) else layer
        if source is None:
            raise QgsProcessingException(f"The layer for {given.label} could not be loaded. Choose it again.")
        is_selection = getattr(self.values[given.name], "selectedFeaturesOnly", False)
        return source.sourceName(), export_features(source, is_selection, self.scratch / f"{stem}.gpkg", self.context, self.feedback)
