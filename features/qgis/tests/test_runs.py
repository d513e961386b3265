"""The plug-in with the real Posterra."""
from __future__ import annotations

import json
import time
from pathlib import Path
from typing import Any

from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem, QgsFeatureRequest, QgsField, QgsProcessingException, QgsProcessingFeatureSourceDefinition,
    QgsProcessingModelAlgorithm, QgsProcessingModelChildAlgorithm, QgsProcessingModelChildParameterSource as Source,
    QgsProcessingModelOutput, QgsProcessingModelParameter, QgsProcessingParameterFeatureSource, QgsRasterLayer, QgsVectorLayer)
from qgis.PyQt.QtCore import QVariant

from support import EXAMPLES, INSTALLED, InQgis, command_line, dialog_values, example, to_load


def cells(file: str | Path) -> tuple[Any, bytes]:
    raster = gdal.Open(str(file))
    return raster.GetGeoTransform(), bytes(raster.ReadRaster())


def column(file: str | Path, name: str) -> list[Any]:
    layer = QgsVectorLayer(str(file))
    return [feature[name] for feature in layer.getFeatures()]


def parameters(file: str | Path) -> Any:
    return json.loads(Path(file).read_text())["parameters"]


def running() -> list[str]:
    """The names of the programs that run from the test's own installation."""
    names = []
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if bytes(INSTALLED) in (process / "cmdline").read_bytes():
                names.append((process / "comm").read_text().strip())
        except OSError:
            continue
    return names


class RunsTest(InQgis):
    def test_surface_from_the_dialog_matches_the_command_line(self) -> None:
        crashes = self.project.addMapLayer(example("crashes"))
        values = dialog_values("surface", data=crashes.id(), response="injuries", trials="crashes", threshold=0.3, cellSize=100)
        wanted = {name: to_load() for name in ("out_mean", "out_sd", "out_exceedance", "out_fitted", "out_areas")}
        results = self.execute("surface", **{**values, **wanted})
        out = command_line("surface", "--data", EXAMPLES / "crashes.geojson", "--response=injuries", "--trials=crashes",
                           "--threshold=0.3", "--cell-size=100")

        for name in ("mean", "sd", "exceedance"):
            self.assertEqual(cells(results[f"out_{name}"]), cells(out / f"{name}.tif"))
        self.assertEqual(column(results["out_fitted"], "mean"), column(out / "fitted.gpkg", "mean"))
        self.assertEqual(parameters(results["out_summary"]), parameters(out / "summary.json"))
        self.assertIn("<html", Path(results["out_report"]).read_text())
        self.assertNotIn("out_areas", results)
        self.assertGreater(len(set(self.feedback.percentages)), 5)
        self.assertIn("Reading the inputs", self.feedback.tasks)

        loaded = [layer for layer in self.legend() if layer is not crashes]
        self.assertEqual([layer.name().split(":")[0] for layer in loaded[:3]], ["fitted", "mean", "sd"])
        self.assertRegex("\n".join(layer.name() for layer in loaded), "exceedance: Probability .* above 0.3")
        self.assertEqual({layer.renderer().type() for layer in loaded}, {"graduatedSymbol", "singlebandpseudocolor"})
        stops = [item.value for item in loaded[1].renderer().shader().rasterShaderFunction().colorRampItemList()]
        self.assertEqual(sorted(each.lowerValue() for each in loaded[0].renderer().ranges())[1:], stops[1:-1])

    def test_moran_on_a_selection_of_a_memory_layer_matches_the_command_line(self) -> None:
        districts = self.project.addMapLayer(example("districts").materialize(QgsFeatureRequest()))
        districts.selectByIds(districts.allFeatureIds()[:15])
        chosen = {feature["theft_rate"] for feature in districts.selectedFeatures()}
        results = self.execute("moran", data=QgsProcessingFeatureSourceDefinition(districts.id(), True), attribute="theft_rate",
                               out_summary="TEMPORARY_OUTPUT")
        document = json.loads((EXAMPLES / "districts.geojson").read_text())
        document["features"] = [each for each in document["features"] if each["properties"]["theft_rate"] in chosen]
        self.assertEqual(len(document["features"]), 15)
        (self.folder / "chosen.geojson").write_text(json.dumps(document))
        out = command_line("moran", "--data", self.folder / "chosen.geojson", "--attribute=theft_rate")

        self.assertEqual(parameters(results["out_summary"]), parameters(out / "summary.json"))

    def test_unsaved_edits_count_and_warnings_reach_the_log(self) -> None:
        stations = example("stations").materialize(QgsFeatureRequest())
        stations.startEditing()
        stations.addAttribute(QgsField("fid", QVariant.Int))
        for feature in stations.getFeatures():
            stations.changeAttributeValue(feature.id(), stations.fields().indexOf("fid"), 7)
        stations.changeAttributeValue(stations.allFeatureIds()[0], stations.fields().indexOf("coldest"), None)
        results = self.execute("fit", data=stations, formula="coldest ~ height_km", family="gaussian", out_fitted=str(self.folder / "a b.gpkg"))

        self.assertRegex("\n".join(self.feedback.warnings), "coldest")
        self.assertEqual(column(results["out_fitted"], "fid"), [7] * 24)
        self.assertEqual(sorted(file.name for file in self.folder.iterdir()), ["a b.gpkg", "a b.qml", "a b.sld"])

    def test_a_raster_of_any_format_is_a_covariate_under_its_layers_name(self) -> None:
        stations = example("stations")
        box = stations.extent().buffered(stations.extent().width())
        raster = gdal.GetDriverByName("HFA").Create(str(self.folder / "ramp.img"), 50, 50, 1, gdal.GDT_Byte)
        raster.SetGeoTransform((box.xMinimum(), box.width() / 50, 0, box.yMaximum(), 0, -box.height() / 50))
        raster.WriteRaster(0, 0, 50, 50, bytes(range(50)) * 50)
        del raster
        layer = QgsRasterLayer(str(self.folder / "ramp.img"), "east")
        layer.setCrs(QgsCoordinateReferenceSystem(stations.crs()))
        results = self.execute("fit", data=stations, formula="coldest ~ east", family="gaussian", covariate=[layer], out_summary="TEMPORARY_OUTPUT")

        self.assertIn("east", [each["name"] for each in parameters(results["out_summary"])])

    def test_a_refusal_is_the_commands_own_message(self) -> None:
        with self.assertRaisesRegex(QgsProcessingException, "Did you mean 'coldest'"):
            self.execute("fit", data=example("stations"), formula="coldes ~ 1", out_summary=str(self.folder / "summary.json"))
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_a_saved_model_chains_a_fit_into_a_map(self) -> None:
        model = QgsProcessingModelAlgorithm("chain")
        model.addModelParameter(QgsProcessingParameterFeatureSource("sites"), QgsProcessingModelParameter("sites"))
        steps = {
            "native:extractbyexpression": {"INPUT": Source.fromModelParameter("sites"), "EXPRESSION": Source.fromStaticValue("height_km > 0")},
            "posterra:fit": {"data": Source.fromChildOutput("native:extractbyexpression", "OUTPUT"),
                             "response": Source.fromStaticValue("coldest"), "family": Source.fromStaticValue("gaussian")},
            "posterra:predict-surface": {"model": Source.fromChildOutput("posterra:fit", "out_model"), "cellSize": Source.fromExpression("1000 * 5")},
        }
        finals = {"posterra:fit": ("My sites", "out_fitted"), "posterra:predict-surface": ("My map", "out_mean")}
        for name, sources in steps.items():
            child = QgsProcessingModelChildAlgorithm(name)
            child.setChildId(name)
            for key, source in sources.items():
                child.addParameterSources(key, [source])
            if name in finals:
                label, key = finals[name]
                output = QgsProcessingModelOutput(label, label)
                output.setChildOutputName(key)
                child.setModelOutputs({label: output})
            model.addChildAlgorithm(child)
        model.updateDestinationParameters()
        model.toFile(str(self.folder / "chain.model3"))
        saved = QgsProcessingModelAlgorithm()
        saved.fromFile(str(self.folder / "chain.model3"))
        self.execute(saved, sites=example("stations"), **{each.name(): to_load() for each in saved.destinationParameterDefinitions()})

        loaded = {layer.name(): layer for layer in self.legend()}
        self.assertEqual({name: layer.renderer().type() for name, layer in loaded.items()}, {"My map": "singlebandpseudocolor", "My sites": "graduatedSymbol"})
        self.assertEqual(loaded["My map"].rasterUnitsPerPixelX(), 5000)

    def test_a_cancelled_run_leaves_no_process_and_no_file(self) -> None:
        seen: list[tuple[float, list[str]]] = []

        def cancel(percentage: float) -> None:
            if percentage > 0 and not seen:
                seen.append((time.monotonic(), running()))
                self.feedback.cancel()

        self.feedback.progressChanged.connect(cancel)
        with self.assertRaisesRegex(QgsProcessingException, "Cancelled"):
            self.execute("surface", data=example("crashes"), response="injuries", trials="crashes", method="mcmc", ess=5000,
                         out_mean=str(self.folder / "mean.tif"))

        self.assertEqual(seen[0][1], ["java"])
        self.assertLess(time.monotonic() - seen[0][0], 10)
        self.assertEqual(running(), [])
        self.assertEqual(list(self.folder.iterdir()), [])
