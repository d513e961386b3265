"""The Processing parameters that stand for a command's inputs."""
from __future__ import annotations

from html import escape
from typing import Iterator

from qgis.core import (
    QgsProcessing, QgsProcessingParameterBoolean, QgsProcessingParameterDefinition, QgsProcessingParameterEnum,
    QgsProcessingParameterExtent, QgsProcessingParameterFeatureSource, QgsProcessingParameterField,
    QgsProcessingParameterFile, QgsProcessingParameterMultipleLayers, QgsProcessingParameterNumber,
    QgsProcessingParameterRasterLayer, QgsProcessingParameterString)

from .description import Input

SOURCE_TYPES = {
    "layer": QgsProcessing.SourceType.TypeVector,
    "raster": QgsProcessing.SourceType.TypeRaster,
    "text-file": QgsProcessing.SourceType.TypeFile,
}
# QGIS's usual six would round a rate of a few in ten million.
DECIMALS = 10


def parameters_of(given: Input) -> Iterator[QgsProcessingParameterDefinition]:
    yield _marked(_picker(given), given.help, optional=not given.required, advanced=not given.common)
    if given.named_by:
        names = QgsProcessingParameterString(given.named_by, f"{given.label}: names, one a line", multiLine=True)
        yield _marked(names, "In their order. Default: the names of the layers or files.", optional=True, advanced=True)


def _marked(parameter: QgsProcessingParameterDefinition, text: str, optional: bool, advanced: bool) -> QgsProcessingParameterDefinition:
    parameter.setHelp(escape(text))
    if optional:
        parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagOptional)
    if advanced:
        parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    return parameter


def _picker(given: Input) -> QgsProcessingParameterDefinition:
    name, label = given.name, given.label
    if given.attribute_of:
        return QgsProcessingParameterField(name, label, given.default, given.attribute_of, allowMultiple=given.repeatable)
    if given.repeatable and given.kind in SOURCE_TYPES:
        return QgsProcessingParameterMultipleLayers(name, label, SOURCE_TYPES[given.kind])
    if given.repeatable:
        return QgsProcessingParameterString(name, f"{label}, one a line", given.default, multiLine=True)
    if given.choices:
        # By text, so that a saved model keeps its meaning when a choice is added.
        return QgsProcessingParameterEnum(name, label, given.choices, defaultValue=given.default, usesStaticStrings=True)
    if given.kind == "layer":
        return QgsProcessingParameterFeatureSource(name, label, [SOURCE_TYPES["layer"]])
    if given.kind == "raster":
        return QgsProcessingParameterRasterLayer(name, label)
    if given.kind == "text-file":
        return QgsProcessingParameterFile(name, label, fileFilter=f"{label} (*.{given.extension});;All files (*.*)")
    if given.kind == "integer":
        return QgsProcessingParameterNumber(name, label, QgsProcessingParameterNumber.Type.Integer, given.default)
    if given.kind == "number":
        number = QgsProcessingParameterNumber(name, label, QgsProcessingParameterNumber.Type.Double, given.default)
        number.setMetadata({"widget_wrapper": {"decimals": DECIMALS}})
        return number
    if given.kind == "switch":
        return QgsProcessingParameterBoolean(name, label, given.default == "true")
    if given.kind == "box":
        return QgsProcessingParameterExtent(name, label)
    return QgsProcessingParameterString(name, label, given.default)
