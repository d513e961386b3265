"""The page, from a file as it came to a map that equals the command line's."""
import csv
import http.server
import shlex
import shutil
import struct
import subprocess
import threading
import zlib

import requests
from osgeo import gdal, ogr, osr
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

from browser import PHONE, InBrowser
from support import DATA, LOALOA, ROOT, Server, command, folder, needs_reference, posterra, raster, until

BANDS = "mean", "sd", "q025", "q975", "exceedance"
SCOTLAND = [DATA / f"scotland/scotland.{ending}" for ending in ("shp", "shx", "dbf", "prj", "cpg")]


def column(path, name):
    layers = gdal.OpenEx(str(path))
    return [feature[name] for feature in layers.GetLayer(0)]


def projected(crs, place):
    degrees = osr.SpatialReference()
    degrees.SetWellKnownGeogCS("CRS84")
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return osr.CoordinateTransformation(degrees, crs).TransformPoint(*place)[:2]


def cells_around(path, place):
    """A click picks a pixel of the picture, whose centre may lie in the next cell."""
    data = gdal.Open(str(path))
    x, y = gdal.ApplyGeoTransform(gdal.InvGeoTransform(data.GetGeoTransform()), *projected(data.GetSpatialRef(), place))
    return struct.unpack("9f", data.ReadRaster(int(x) - 1, int(y) - 1, 3, 3))


class Guide(InBrowser):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.server = Server("--workers=1")
        cls.addClassCleanup(cls.server.stop)

    def setUp(self):
        self.open(self.server)

    def assert_same_rasters(self, ours, theirs, bands=BANDS):
        for band in bands:
            self.assertTrue(raster(ours / f"{band}.tif") == raster(theirs / f"{band}.tif"), band)

    def assert_click_reads(self, out, *offset):
        values, place = self.pick(*offset)
        for band, shown in zip(("mean", "q025", "q975"), [values["Estimate"], *values["Its 95% interval"].split(" to ")]):
            self.assertIn(float(shown), [float(f"{cell:.3g}") for cell in cells_around(out / f"{band}.tif", place)], band)

    @needs_reference
    def test_a_count_out_of_a_total_and_all_that_follows(self):
        self.photograph("total-0-start")
        self.drop(LOALOA)
        self.shown("#source", "197 points")
        self.ask("total", response="positives", trials="examined")
        self.await_map("examined: from 24 to 432")
        self.assertIn("max_ndvi", self.shown("#table").text)
        self.photograph("total-1-data")
        self.click("#run")
        self.assertEqual(self.browser.switch_to.active_element.get_attribute("id"), "crs")
        self.type("#crs", "32632\t")
        self.shown("#whereabouts", "longitude 1")
        self.click("#run")
        self.shown(".job", "Surface of")
        self.browser.refresh()
        self.await_map("Posterior mean of expected positives / examined")
        self.assertRegex(self.shown("#accuracy").text, r"missed by 0\.0\d+ as a share of its total")
        out = command("surface", "--data", LOALOA, "--crs=EPSG:32632", "--response=positives", "--trials=examined")
        self.assert_click_reads(out, -200, 20)
        self.photograph("total-2-result")

        self.type("#threshold", "0.2\n")
        self.await_map("is above 0.2")
        self.click("#find-hotspots")
        self.shown("#hotspots-found", "above 0.2 with a probability of at least 90%")
        self.assertIn("Probability above 0.2", self.pick(-200, 20)[0])
        self.photograph("total-3-hotspots")
        self.click("#elsewhere summary")
        self.type("#targets", str(DATA / "loaloa/targets.csv"))
        self.click("#predict")
        self.shown("#table", "15 rows")
        self.photograph("total-4-predictions")
        self.browser.refresh()
        self.shown("#layer", "Predictions")
        self.assertEqual(self.shown("#threshold").get_attribute("value"), "0.2")

        ours = self.download_all()
        self.assert_same_rasters(ours, out)
        rerun = folder()
        for name in "loaloa.csv", "targets.csv":
            shutil.copy(DATA / "loaloa" / name, rerun)
        script = (ours / "commands.sh").read_text().replace("./posterra", shlex.join(posterra()))
        subprocess.run(["sh", "-ec", script], cwd=rerun, check=True, capture_output=True)
        self.assert_same_rasters(ours / "threshold", rerun / "out/threshold", ["exceedance", "obs_exc"])
        for name in "hotspots/hotspots.gpkg", "predictions/predictions.gpkg":
            self.assertEqual(column(ours / name, "exceedance"), column(rerun / "out" / name, "exceedance"))
        self.assertIn("ProcessSucceeded", requests.post(self.server.url + "/wps", (ours / "threshold/request.xml").read_bytes()).text)
        self.assertIn("--data loaloa.csv", (ours / "report.html").read_text())
        self.assert_no_faults()

        self.drop(DATA / "gambia/gambia.csv")
        self.shown("#source", "2,035 points")
        self.assertEqual(self.shown("#crs").get_attribute("value"), "")
        self.assertFalse(self.find("#results") or self.find("[name=kind]:checked") or self.find("#layer", "Estimate"))

    def test_bare_points_get_an_intensity_and_joint_hotspots(self):
        crashes = ROOT / "examples/crashes.geojson"
        self.drop(crashes)
        self.shown("#source", "700 points")
        self.ask("events")
        self.click("#run")
        self.await_map("Posterior mean of events per square metre")
        self.click("#joint")
        self.click("#find-hotspots")
        self.shown("#hotspots-found", "all places inside are at once")
        self.photograph("events")
        self.assert_same_rasters(self.download_all(), command("intensity", "--data", crashes))
        self.assert_no_faults()

    @needs_reference
    def test_scotlands_counts_meet_the_question_of_a_population(self):
        self.drop(*SCOTLAND)
        self.shown("#source", "56 polygons")
        self.click("#run")
        self.ask("measurement", response="cases")
        self.click("#run")
        self.assertEqual(self.browser.switch_to.active_element.get_attribute("name"), "no-population")
        self.photograph("population-1-question")
        self.full_form("Surface")
        self.click("#run-full")
        self.assertEqual(self.browser.switch_to.active_element.get_attribute("name"), "no-population")
        self.assertFalse(self.find("#history"), "no job was started")

        self.click("#switch-form")
        self.click("#guide .population button", "it has a population")
        self.choose("#guide [name=exposure]", "expected")
        self.click("#run")
        self.await_map("the rate cases / expected")
        self.assertIn("Repaired 1 invalid polygon of the data: feature scotland.1", self.shown("#warnings").text)
        out = command("surface", "--data", SCOTLAND[0], "--response=cases", "--exposure=expected", "--threshold=1.5")
        values, place = self.pick(-10, 110)
        areas = gdal.OpenEx(str(out / "areas.gpkg"))
        point = ogr.CreateGeometryFromWkt("POINT (%f %f)" % projected(areas.GetLayer(0).GetSpatialRef(), place))
        (area,) = [each for each in areas.GetLayer(0) if each["name"] == values["name"]]
        self.assertLess(area.GetGeometryRef().Distance(point), 7000)
        self.assertEqual(float(values["Estimate"]), float(f"{area['mean']:.3g}"))
        self.photograph("population-2-result")
        self.type("#threshold", "1.5\n")
        self.await_map("the rate cases / expected is above 1.5")
        self.photograph("population-3-threshold")
        ours = self.download_all()
        self.assertEqual(column(ours / "areas.gpkg", "mean"), column(out / "areas.gpkg", "mean"))
        # The changed threshold is counted in 2,000 draws, whose standard error is at most 0.011.
        for drawn, exact in zip(column(ours / "threshold/predictions.gpkg", "exceedance"), column(out / "areas.gpkg", "exceedance"), strict=True):
            self.assertAlmostEqual(drawn, exact, delta=0.04)

    @needs_reference
    def test_a_measurement_with_a_raster_dropped_later(self):
        meuse = DATA / "meuse"
        self.drop(meuse / "meuse.csv")
        self.type("#crs", "EPSG:28992\t")
        self.shown("#whereabouts", "latitude 50.9")
        self.drop(meuse / "sqrt_dist.tif")
        self.shown("#covariates", "sqrt_dist")
        self.ask("measurement", response="zinc")
        self.click("#guide [name=no-population]")
        self.photograph("measurement-1-question")
        self.click("#run")
        self.await_map("expected zinc")
        out = command("surface", "--data", meuse / "meuse.csv", "--crs=EPSG:28992", "--response=zinc", f"--covariate=sqrt_dist={meuse}/sqrt_dist.tif")
        self.assert_click_reads(out, -40, 100)
        self.assert_same_rasters(self.download_all(), out)
        self.click("#validate")
        self.shown("#accuracy", "In cross-validation: Left out, a feature is typically missed by")
        self.photograph("measurement-2-result")

    @needs_reference
    def test_yes_or_no_on_a_phone_with_persian_names(self):
        with (DATA / "gambia/gambia.csv").open() as original:
            rows = [(row["lon"], row["lat"], 2 - int(row["pos"])) for row in csv.DictReader(original)]
        name = "نتیجهٔ آزمایش"
        file = folder() / "کودکان.csv"
        file.write_text(f"lon,lat,{name}\n" + "".join("%s,%s,%s\n" % row for row in rows))
        self.resize(PHONE)
        self.drop(file)
        self.await_map(name)
        self.photograph("binary-1-data")
        self.ask("binary", response=name, yes="1")
        self.photograph("binary-2-question")
        self.click("#run")
        self.await_map("Posterior mean")
        self.photograph("binary-3-result")
        self.assertLessEqual(self.browser.execute_script("return document.documentElement.scrollWidth"), PHONE[0])
        out = command("surface", "--data", DATA / "gambia/gambia.csv", "--x=lon", "--y=lat", "--crs=EPSG:4326", "--response=pos")
        self.assert_same_rasters(self.download_all(), out)
        self.photograph("binary-4-below")

    @needs_reference
    def test_a_time_to_an_event_in_a_table_joined_to_areas(self):
        patients, districts = DATA / "leukaemia/leukaemia.csv", DATA / "leukaemia/districts.geojson"
        table = folder() / "patients.csv"
        table.write_text(patients.read_text().replace("xcoord", "a").replace("ycoord", "b"))
        self.drop(table)
        self.shown("#no-places")
        self.photograph("survival-1-data")
        self.drop(districts)
        self.choose("#key", "district")
        self.type("#crs", "none\t")
        self.ask("survival", response="time", event="cens")
        self.type("#guide [name=time]", "365")
        self.click("#others summary")
        self.click("[name='with age']")
        self.photograph("survival-2-question")
        self.click("#run")
        self.await_map("survival to time 365")
        self.shown("#accuracy", "The same without places")
        self.photograph("survival-3-result")
        formula = "--formula=Surv(time, cens) ~ age + bym2(district)"
        out = command("surface", "--data", table, "--areas", districts, "--crs=none", formula, "--time=365")
        ours = self.download_all()
        self.assert_same_rasters(ours, out)
        self.assertEqual(column(ours / "areas.gpkg", "mean"), column(out / "areas.gpkg", "mean"))

    def test_a_slider_takes_the_map_through_time(self):
        monitors = ROOT / "examples/monitors.geojson"
        self.drop(monitors)
        self.ask("measurement", response="dust", when="month")
        self.click("#run")
        self.await_map("expected dust")
        self.shown("#period-shown", "2025-01")
        self.shown("#period").send_keys(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT)
        self.shown("#period-shown", "2025-03")
        self.photograph("time-result")
        out = command("surface", "--data", monitors, "--response=dust", "--time-attribute=month")
        values, place = self.pick(20, 20)
        self.assertIn(float(values["Estimate"]), [float(f"{cell:.3g}") for cell in cells_around(out / "mean_series/mean_20250301.tif", place)])
        bands = gdal.Open(str(self.download_all() / "mean_series.tif"))
        self.assertEqual(bands.RasterCount, 12)
        self.assertTrue(bytes(bands.GetRasterBand(3).ReadRaster()) == raster(out / "mean_series/mean_20250301.tif")[2])
        self.assert_no_faults()

    def test_the_example_by_keyboard_alone(self):
        def press_on(identifier):
            for _ in range(80):
                webdriver.ActionChains(self.browser).send_keys(Keys.TAB).perform()
                if self.browser.switch_to.active_element.get_attribute("id") == identifier:
                    return webdriver.ActionChains(self.browser).send_keys(Keys.ENTER).perform()
            self.fail(f"Tab never reaches {identifier}")

        press_on("example")
        self.await_map("injuries")
        press_on("run")
        self.await_map("Posterior mean")
        press_on("map")
        self.shown("#readout", "Its 95% interval")
        self.photograph("example")
        loaded = self.browser.execute_script("return performance.getEntriesByType('resource').map((each) => each.name)")
        self.assertEqual([url for url in loaded if not url.startswith(self.server.url)], [])
        self.assert_no_faults()

    def test_the_full_form_shows_each_processs_answer(self):
        self.drop(ROOT / "examples/districts.geojson")
        self.shown("#source", "22 polygons")
        self.full_form("Moran")
        self.type("#full [name=attribute]", "theft_rate")
        self.photograph("full-1-form")
        self.click("#run-full")
        self.shown("#verdict", "theft_rate")
        self.assertIn("moran.I", self.shown("#parameters").text)
        self.photograph("full-2-moran")

        self.drop(ROOT / "examples/stations.geojson")
        self.shown("#source", "24 points")
        self.full_form("Variogram")
        self.type("#full [name=attribute]", "coldest")
        self.click("#run-full")
        self.browser.switch_to.frame(self.shown("#report"))
        until(lambda: self.browser.find_elements(By.TAG_NAME, "svg"))
        self.browser.switch_to.default_content()
        self.photograph("full-3-variogram")

    @needs_reference
    def test_wrong_files_are_named_with_a_remedy(self):
        self.drop(*SCOTLAND[:2])
        self.shown("#error", "scotland.dbf is not among these")
        (file := folder() / "old.csv").write_bytes("x,y,نام\n1,2,3\n4,5,6\n".encode("cp1256"))
        self.drop(file)
        self.shown("#error", "'encoding'")
        self.photograph("wrong-encoding")
        self.click("#close-error")
        self.type("#reading [name=encoding]", "windows-1256\t")
        self.shown("#table", "نام")


class Tiles(http.server.BaseHTTPRequestHandler):
    """Every tile is one green pixel."""

    asked = []

    def do_GET(self):
        self.asked.append(self.path)
        chunks = (b"IHDR" + struct.pack(">IIBBBBB", 1, 1, 8, 2, 0, 0, 0), b"IDAT" + zlib.compress(b"\0\xc0\xe0\xc0"), b"IEND")
        self.send_response(200)
        self.end_headers()
        self.wfile.write(b"\x89PNG\r\n\x1a\n" + b"".join(struct.pack(">I", len(each) - 4) + each + struct.pack(">I", zlib.crc32(each)) for each in chunks))

    def log_message(self, *args):
        """Quiet."""


class Guarded(InBrowser):
    def test_a_token_a_base_map_and_markup_for_a_name(self):
        tiles = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Tiles)
        threading.Thread(target=tiles.serve_forever, daemon=True).start()
        self.addCleanup(tiles.server_close)
        self.addCleanup(tiles.shutdown)
        name = "<img src=x>"
        files = folder()
        (files / "token").write_text("a-token-for-this-check\n")
        (files / "a.geojson").write_text((ROOT / "examples/districts.geojson").read_text().replace("theft_rate", name))
        base_map = f"--base-map=http://127.0.0.1:{tiles.server_port}/{{z}}/{{x}}/{{y}}.png"
        server = Server("--workers=1", f"--token-file={files / 'token'}", base_map, f"--base-map-credit={name}")
        self.addCleanup(server.stop)
        self.open(server)
        self.type("#token", "a-token-for-this-check\n")
        self.shown("#drop")
        self.browser.find_element(By.ID, "file").send_keys(str(files / "a.geojson"))
        self.shown("#source", "22 polygons")
        self.full_form("Fit")
        self.type("#full [name=response]", name)
        self.choose("#format", "application/geo+json")
        self.click("#run-full")
        self.shown("#legend", f"expected {name}")
        until(lambda: Tiles.asked)
        self.photograph("guarded")

        self.assertEqual(self.browser.find_elements(By.TAG_NAME, "img"), [])
        self.shown(".ol-attribution", name)
        zoom, x, _ = map(int, Tiles.asked[-1].removesuffix(".png").split("/")[1:])
        self.assertAlmostEqual(360 * x / 2**zoom - 180, 59.6, delta=1)
        self.assertIn("FeatureCollection", (self.download_all() / "fitted.geojson").read_text())
