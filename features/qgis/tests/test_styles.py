"""Files from the command line, opened in QGIS as by a drop on the map, draw in the colours of their SLD."""
from __future__ import annotations

import json
import shutil
from pathlib import Path
from xml.etree import ElementTree

from qgis.core import QgsFeature, QgsPointXY, QgsRasterLayer, QgsRenderContext, QgsVectorLayer
from qgis.PyQt.QtGui import QColor

from support import EXAMPLES, InQgis, command_line, render


def sld_colour(file: Path, feature: QgsFeature) -> str:
    """Of the one rule that takes the feature."""
    colours = []
    for rule in ElementTree.parse(file.with_suffix(".sld")).iterfind(".//{*}Rule"):
        value = feature[rule.findtext(".//{*}PropertyName")]
        if not isinstance(value, float):
            takes = rule.find(".//{*}PropertyIsNull") is not None
        else:
            low = float(rule.findtext(".//{*}PropertyIsGreaterThanOrEqualTo/{*}Literal", "-inf"))
            high = float(rule.findtext(".//{*}PropertyIsLessThan/{*}Literal", "inf"))
            takes = low <= value < high and rule.find(".//{*}PropertyIsNull") is None
        colours += [rule.findtext(".//{*}CssParameter", "")] if takes else []
    (colour,) = colours
    return colour


class StylesTest(InQgis):
    out: Path

    @classmethod
    def setUpClass(cls) -> None:
        cls.out = command_line("surface", "--data", EXAMPLES / "districts.geojson", "--response=theft_rate", "--family=gaussian", "--format=shp")

    def assert_classes_match(self, file: Path, opened: Path | None = None) -> set[str]:
        layer = QgsVectorLayer(str(opened or file))
        renderer, context = layer.renderer().clone(), QgsRenderContext()
        self.assertEqual(renderer.type(), "graduatedSymbol", file)
        context.expressionContext().setFields(layer.fields())
        renderer.startRender(context, layer.fields())
        colours = set()
        for feature in layer.getFeatures():
            context.expressionContext().setFeature(feature)
            self.assertEqual(renderer.symbolForFeature(feature, context).color().name(), sld_colour(file, feature), file)
            colours.add(sld_colour(file, feature))
        renderer.stopRender(context)
        image, _ = render(layer)
        drawn = {image.pixelColor(x, y).name() for x in range(0, image.width(), 3) for y in range(0, image.height(), 3)}
        self.assertGreater(len(colours & drawn), len(colours) / 2, file)
        return colours

    def test_rasters(self) -> None:
        files = sorted(self.out.glob("*.tif"))
        self.assertGreaterEqual(len(files), 5)
        for file in files:
            layer = QgsRasterLayer(str(file))
            entries = [each for each in ElementTree.parse(file.with_suffix(".sld")).iterfind(".//{*}ColorMapEntry") if each.get("opacity") == "1"]
            shader = layer.renderer().shader()
            for entry in entries:
                self.assertEqual(QColor(*shader.shade(float(entry.attrib["quantity"]))[1:]).name(), entry.get("color"), file)
        image, settings = render(layer)
        centre = settings.mapToPixel().toMapCoordinates(400, 400)
        value, known = layer.dataProvider().sample(QgsPointXY(centre), 1)
        self.assertTrue(known)
        self.assertEqual(image.pixelColor(400, 400).name(), QColor(*shader.shade(value)[1:]).name())

    def test_polygons_in_shapefiles(self) -> None:
        for name in ("fitted", "areas", "areas_sd", "areas_exceedance"):
            self.assertGreater(len(self.assert_classes_match(self.out / f"{name}.shp")), 2)

    def test_bands_whose_values_lie_on_the_breaks_in_a_geopackage_with_nothing_beside_it(self) -> None:
        out = command_line("hotspots", "--model", self.out / "model.posterra", "--probability=0.6")
        for name in ("contours", "hotspots"):
            self.assert_classes_match(out / f"{name}.gpkg", shutil.copy(out / f"{name}.gpkg", self.folder / f"{name}-alone.gpkg"))

    def test_points_and_a_missing_value_in_geojson(self) -> None:
        document = json.loads((EXAMPLES / "stations.geojson").read_text())
        document["features"][0]["properties"]["height_km"] = None
        (self.folder / "gap.geojson").write_text(json.dumps(document))
        out = command_line("fit", "--data", self.folder / "gap.geojson", "--formula=coldest ~ height_km", "--family=gaussian", "--format=geojson")

        self.assertIn("#cfd4d9", self.assert_classes_match(out / "fitted.geojson"))

    def test_lines_with_no_values(self) -> None:
        layer = QgsVectorLayer(str(command_line("neighbours", "--data", EXAMPLES / "districts.geojson") / "neighbours.gpkg"))

        self.assertEqual(layer.renderer().symbol().color().name(), "#55616b")
