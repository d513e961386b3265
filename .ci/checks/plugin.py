"""The example plug-in, whose jar EXAMPLE_PLUGIN names, in an installation that knows nothing of it."""
import json
import os
import shutil
import subprocess
import unittest
import zipfile
from pathlib import Path
from unittest import mock

from owslib.wps import SYNC, ComplexDataInput, WebProcessingService

from browser import InBrowser
from karaf import InKaraf
from support import ROOT, Server, folder, posterra

JAR = Path(os.environ["EXAMPLE_PLUGIN"])
DATA = ROOT / "examples/monitors.geojson"
HOME = Path(posterra()[1]).parent
BOOTSTRAP = {"formula": "dust ~ monitor", "family": "inverse-gaussian", "method": "bootstrap", "resamples": "25"}
HARMONIC = {"formula": "dust ~ harmonic(monitor, period=7)", "family": "inverse-gaussian"}
PERCENTILES = {"attribute": "dust", "percent": "50"}
DUST = sorted(feature["properties"]["dust"] for feature in json.loads(DATA.read_text())["features"])
MEDIAN = DUST[(len(DUST) - 1) // 2]


def holding(*jars):
    plugins = folder()
    for jar in jars:
        shutil.copy(jar, plugins)
    return {"POSTERRA_PLUGINS": str(plugins)}


def run(command, inputs, environment, launcher=None):
    out = folder()
    words = [*(launcher or posterra()), command, *[f"--{name}={value}" for name, value in inputs.items()], f"--out={out}"]
    return subprocess.run(words, env={**os.environ, **environment}, capture_output=True, text=True, timeout=120), out


def altered(name, change):
    """A copy of the jar, in which each entry is what change makes of its name and bytes, or is left out if that is None."""
    copy = folder() / name
    with zipfile.ZipFile(JAR) as source, zipfile.ZipFile(copy, "w") as target:
        for entry in source.namelist():
            if (content := change(entry, source.read(entry))) is not None:
                target.writestr(entry, content)
    return copy


class Everywhere:
    def assert_all_four(self, summary):
        """summary(process, inputs) runs a process on the data."""
        fitted = summary("Fit", BOOTSTRAP)
        self.assertEqual((fitted["family"], fitted["method"], fitted["diagnostics"]["resamples"]), ("inverse-gaussian", "bootstrap", 25))
        self.assertIn("harmonic(monitor).sigma", [each["name"] for each in summary("Fit", HARMONIC)["parameters"]])
        self.assertEqual(summary("Percentiles", PERCENTILES)["percentile"], MEDIAN)


class CommandLine(unittest.TestCase, Everywhere):
    def summary(self, process, inputs, environment, launcher=None):
        done, out = run(process.lower(), {"data": DATA, **inputs}, environment, launcher)
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads((out / "summary.json").read_text())

    def assert_refused(self, done, *fragments):
        self.assertEqual(done.returncode, 2, done.stderr)
        self.assertNotIn("\tat ", done.stderr)
        for fragment in fragments:
            self.assertIn(fragment, done.stderr)

    def test_from_the_named_folder(self):
        self.assert_all_four(lambda process, inputs: self.summary(process, inputs, holding(JAR)))

    def test_its_estimator_finds_the_maximum_that_ours_does(self):
        ours = {"formula": "dust ~ monitor", "family": "inverse-gaussian", "method": "laplace"}
        fits = [self.summary("Fit", inputs, holding(JAR)) for inputs in (BOOTSTRAP, ours)]
        self.assertAlmostEqual(*(fit["criteria"]["logLikelihood"] for fit in fits), places=4)

    def test_beside_the_launcher_help_lists_it(self):
        shutil.copytree(holding(JAR)["POSTERRA_PLUGINS"], HOME / "plugins")
        self.addCleanup(shutil.rmtree, HOME / "plugins")
        printed = "".join(subprocess.check_output([*posterra(), *words], text=True) for words in (["--help"], ["fit", "--help-all"]))
        for name in "percentiles", "inverse-gaussian", "harmonic()", "bootstrap", "--resamples":
            self.assertIn(name, printed)

    def test_on_a_plain_class_path(self):
        main = folder() / "Main.java"
        main.write_text(
            "class Main { public static void main(String[] words) {"
            ' System.exit(java.util.spi.ToolProvider.findFirst("posterra").orElseThrow().run(System.out, System.err, words)); } }'
        )
        launcher = ["java", "-cp", f"{HOME}/lib/bundles/*:{JAR}", main]
        self.assert_all_four(lambda process, inputs: self.summary(process, inputs, {}, launcher))

    def test_a_model_names_the_plug_in_that_it_misses(self):
        _, out = run("fit", {"data": DATA, **HARMONIC}, holding(JAR))
        inputs = {"model": out / "model.posterra", "targets": DATA}
        self.assertEqual(run("predict-features", inputs, holding(JAR))[0].returncode, 0)
        self.assert_refused(run("predict-features", inputs, {})[0], "needs the term 'harmonic'", "POSTERRA_PLUGINS")

    def test_a_broken_jar_is_named(self):
        cut = folder() / "cut.jar"
        cut.write_bytes(JAR.read_bytes()[:3000])
        broken = {
            cut: "not a whole jar",
            altered("plain.jar", lambda name, content: b"Manifest-Version: 1.0\n" if name.endswith(".MF") else content): "Bundle-SymbolicName",
            altered("newer.jar", lambda name, content: content.replace(b'"[1.1,2)"', b'"[9.1,10)"', 1) if name.endswith(".MF") else content): "not installed",
            altered("gutted.jar", lambda name, content: None if name.endswith("Harmonic.class") else content): "failed to start",
        }
        for jar, fault in broken.items():
            self.assert_refused(run("fit", {"data": DATA, **HARMONIC}, holding(jar))[0], jar.name, fault)

    def test_a_name_that_is_taken_stops_commands_and_the_server(self):
        twin = altered("twin.jar", lambda name, content: content.replace(b"Bundle-Version: 1", b"Bundle-Version: 2") if name.endswith(".MF") else content)
        self.assert_refused(run("fit", {"data": DATA, **HARMONIC}, holding(JAR, twin))[0], "'bootstrap' is taken", "com.example.plugin.Bootstrap")
        serve = [*posterra(), "serve", "--port=0", f"--data-dir={folder()}"]
        self.assert_refused(subprocess.run(serve, env={**os.environ, **holding(JAR, twin)}, capture_output=True, text=True, timeout=60), "is taken")


class Served(InBrowser, Everywhere):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        with mock.patch.dict(os.environ, holding(JAR)):
            cls.server = Server("--workers=1")
        cls.addClassCleanup(cls.server.stop)

    def test_through_wps(self):
        wps = WebProcessingService(self.server.url + "/wps", timeout=120)

        def summary(process, inputs):
            done = wps.execute(f"posterra:{process}", [("data", ComplexDataInput(DATA.read_text())), *inputs.items()], [("summary", True)], mode=SYNC)
            return json.loads(done.processOutputs[0].retrieveData())

        self.assert_all_four(summary)

    def test_on_the_page(self):
        def summary(process, inputs):
            self.open(self.server)
            self.drop(DATA)
            self.shown("#source", "points")
            self.full_form(process)
            for name, value in inputs.items():
                field = f"#full [name={name}]"
                (self.choose if self.shown(field).tag_name == "select" else self.type)(field, value)
            self.click("#run-full")
            self.shown("#results")
            return json.loads((self.download_all() / "summary.json").read_text())

        self.assert_all_four(summary)


class Karaf(InKaraf, Everywhere):
    def test_as_a_bundle(self):
        url = self.serve()
        self.assertNotIn("Error", self.command(f"bundle:install -s file:{JAR}"))

        def summary(process, inputs):
            answer = self.execute(url + process, {"inputs": {"data": json.loads(DATA.read_text()), **inputs}, "outputs": {"summary": {}}})
            self.assertEqual(answer.status_code, 200, answer.text)
            return answer.json()

        self.assert_all_four(summary)
