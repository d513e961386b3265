"""Gives Posterra a file for any layer that QGIS can open."""
from __future__ import annotations

from pathlib import Path

from qgis.core import (
    QgsFeatureRequest, QgsFields, QgsProcessingContext, QgsProcessingException, QgsProcessingFeatureSource,
    QgsProcessingFeedback, QgsRasterFileWriter, QgsRasterLayer, QgsRasterPipe, QgsVectorFileWriter, QgsWkbTypes)


def _free_name(wanted: str, fields: QgsFields) -> str:
    taken = {name.lower() for name in fields.names()}
    return next(name for name in (wanted, *(f"{wanted}_{k + 1}" for k in range(len(taken)))) if name not in taken)


def export_features(source: QgsProcessingFeatureSource, is_selection: bool, file: Path, context: QgsProcessingContext,
                    feedback: QgsProcessingFeedback) -> Path:
    """Always a copy, since the layer's own file knows nothing of a selection, filter, join, edit or changed CRS."""
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = "GPKG"
    # An attribute called fid stays an attribute. As the key it would have to be unique, and would not reach the results.
    options.layerOptions = [
        "SPATIAL_INDEX=NO", f"FID={_free_name('fid', source.fields())}", f"GEOMETRY_NAME={_free_name('geom', source.fields())}"]
    writer = QgsVectorFileWriter.create(
        str(file), source.fields(), QgsWkbTypes.linearType(source.wkbType()), source.sourceCrs(), context.transformContext(), options)
    # A selection comes in no fixed order, and random draws go by row.
    request = QgsFeatureRequest().addOrderBy("$id") if is_selection else QgsFeatureRequest()
    try:
        # Posterra repairs or refuses a broken shape itself, and says which.
        for feature in source.getFeatures(request, QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks):
            if feedback.isCanceled():
                break
            shape = feature.geometry()
            if shape.requiresConversionToStraightSegments():
                shape.convertToStraightSegment()
                feature.setGeometry(shape)
            if not writer.addFeature(feature):
                break
        if writer.hasError():
            raise QgsProcessingException(f"The layer {source.sourceName()} could not be copied for Posterra: {writer.errorMessage()}")
    finally:
        # Only this closes the file.
        del writer
    return file


def export_raster(layer: QgsRasterLayer, file: Path, context: QgsProcessingContext) -> Path:
    """The layer's own file, if that is a GeoTIFF and says all that the layer does."""
    provider = layer.dataProvider()
    own = Path(layer.source())
    if own.suffix.lower() in (".tif", ".tiff") and own.is_file() and layer.crs() == provider.crs() and not provider.userNoDataValues(1):
        return own
    pipe = QgsRasterPipe()
    if not (provider.xSize() and pipe.set(provider.clone())):
        raise QgsProcessingException(f"The raster {layer.name()} has no cells of its own. Export it as a GeoTIFF, and choose that.")
    writer = QgsRasterFileWriter(str(file))
    if writer.writeRaster(pipe, provider.xSize(), provider.ySize(), provider.extent(), layer.crs(), context.transformContext()):
        raise QgsProcessingException(f"The raster {layer.name()} could not be copied for Posterra. Export it as a GeoTIFF, and choose that.")
    return file
