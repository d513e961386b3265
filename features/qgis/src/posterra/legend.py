"""Styles, names and stacks a run's results in the Layers panel."""
from __future__ import annotations

from qgis.core import (
    QgsLayerTreeGroup, QgsMapLayer, QgsProcessingContext, QgsProcessingFeedback, QgsProcessingLayerPostProcessorInterface)

# QGIS keeps only the C++ half of a post-processor alive.
_waiting: set[_Arrival] = set()


class Legend:
    def __init__(self) -> None:
        self._arrivals: list[_Arrival] = []

    def expect(self, details: QgsProcessingContext.LayerDetails, name: str, label: str) -> None:
        """From the top down. A layer that the user or a model has named keeps that name."""
        arrival = _Arrival(self, name, label)
        self._arrivals.append(arrival)
        _waiting.add(arrival)
        details.setPostProcessor(arrival)

    def restack(self, context: QgsProcessingContext) -> None:
        """QGIS loads results in the order of their paths, and those of temporary files are random."""
        found = [context.project().layerTreeRoot().findLayer(each.layer_id) for each in self._arrivals if each.layer_id]
        nodes = [node for node in found if node is not None]
        group = nodes[0].parent() if nodes else None
        if not isinstance(group, QgsLayerTreeGroup) or any(node.parent() is not group for node in nodes):
            return
        top = min(group.children().index(node) for node in nodes)
        group.insertChildNodes(top, [node.clone() for node in nodes])
        for node in nodes:
            group.removeChildNode(node)


class _Arrival(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, legend: Legend, name: str, label: str) -> None:
        super().__init__()
        self._legend = legend
        self._name = name
        self._label = label
        self.layer_id = ""

    def postProcessLayer(self, layer: QgsMapLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> None:
        _waiting.discard(self)
        # Processing opens a result without the style that it comes with.
        layer.loadDefaultStyle()
        title = layer.customProperty("posterra/title", self._name)
        if layer.name() == self._label:
            layer.setName(self._name if title == self._name else f"{self._name}: {title}")
        self.layer_id = layer.id()
        if context.project():
            self._legend.restack(context)
