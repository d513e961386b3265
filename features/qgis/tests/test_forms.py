"""The plug-in with a stand-in for Posterra, whose one command it has never heard of, and with none."""
from __future__ import annotations

import json
import os
import time
from pathlib import Path
from typing import Any
from unittest import mock

from qgis.core import QgsApplication, QgsProcessingException, QgsProcessingParameterDefinition

from support import INSTALLED, InQgis, algorithm, dialog_values, example

STAND_IN = """#!/bin/sh
here=$(dirname "$0")
[ "$1" != describe ] || exec cat "$here/description.json"
printf '%s\\n' "$@" >"$here/words"
case "$*" in *stubborn*)
    trap '' TERM
    sleep 60 &
    echo $! >"$here/child"
    echo 'progress: 50 Waiting'
    wait
esac
"""


def described(name: str, kind: str, **more: Any) -> dict[str, Any]:
    return {"name": name, "flag": f"--{name}", "kind": kind, "description": "<Text>.", "required": False, "repeatable": False,
            "common": False, "choices": [], **more}


INPUTS = [
    described("sites", "layer", required=True, common=True),
    described("count", "text", attributeOf="sites", common=True),
    described("note", "text"),
    described("shape", "text", choices=["round", "flat"], default="round"),
    described("side", "text", choices=["left", "right"]),
    described("level", "number", repeatable=True),
    described("width", "number", default="1.0"),
    described("steps", "integer"),
    described("exact", "switch"),
    described("box", "box"),
    described("fit", "text-file", extension="posterra", repeatable=True, namedBy="fitName"),
]


def configure(folder: Path | str, java_home: Path | str = "") -> list[str]:
    """As saving the options does. Returns the algorithms' names."""
    from processing.core.ProcessingConfig import ProcessingConfig
    ProcessingConfig.setSettingValue("POSTERRA_FOLDER", str(folder))
    ProcessingConfig.setSettingValue("POSTERRA_JAVA_HOME", str(java_home))
    provider = QgsApplication.processingRegistry().providerById("posterra")
    provider.refreshAlgorithms()
    return [each.name() for each in provider.algorithms()]


def tearDownModule() -> None:
    configure(INSTALLED)


class FormsTest(InQgis):
    def setUp(self) -> None:
        super().setUp()
        (self.folder / "posterra").write_text(STAND_IN)
        outputs = [{"name": "sites", "kind": "layer", "description": "Again.", "common": True, "file": "sites.gpkg"}]
        command = {"name": "new-thing", "title": "Is new", "description": "Very.", "inputs": INPUTS, "outputs": outputs}
        (self.folder / "description.json").write_text(json.dumps({"formatVersion": 1, "commands": [command]}))
        self.assertEqual(configure(self.folder), ["new-thing"])

    def words(self, **values: Any) -> list[str]:
        """Without the command, the layer and the folder."""
        self.execute("new-thing", sites=example("stations"), **values)
        return (self.folder / "words").read_text().splitlines()[2:-1]

    def test_a_new_command_gets_pickers_and_folds_what_is_not_common(self) -> None:
        new = algorithm("new-thing")
        shown = {each.name(): each.type() for each in new.parameterDefinitions() if not each.flags() & QgsProcessingParameterDefinition.FlagAdvanced}

        self.assertEqual(shown, {"sites": "source", "count": "field", "out_sites": "vectorDestination"})
        self.assertEqual(new.parameterDefinition("count").parentLayerParameterName(), "sites")
        self.assertIn("&lt;Text&gt;", new.shortHelpString())

    def test_every_kind_of_value_reaches_the_command_as_one_word(self) -> None:
        note = "--a `b` $(c) 'é' & %d%"
        words = self.words(count="coldest", note=note, shape="flat", level="1\n\n2.5e-9", width=1e-7, steps=0, exact=True,
                           box="1,2,3.5,4 [EPSG:3857]", fit=["/a/m.posterra", "/b/m.posterra"])

        self.assertEqual(words, ["--count=coldest", f"--note={note}", "--shape=flat", "--level=1", "--level=2.5e-9", "--width=1e-07", "--steps=0",
                                 "--exact=true", "--box=1.0,3.5,2.0,4.0,EPSG:3857", "--fit=m 1=/a/m.posterra", "--fit=m 2=/b/m.posterra"])

    def test_an_untouched_dialog_sends_only_the_layer(self) -> None:
        values = dialog_values("new-thing", sites=self.project.addMapLayer(example("stations")).id())
        del values["sites"]

        self.assertEqual(self.words(**values), [])

    def test_what_cannot_work_is_refused_before_the_run(self) -> None:
        with self.assertRaisesRegex(QgsProcessingException, "Give one name for each"):
            self.words(fit=["/a/m.posterra"], fitName="one\ntwo")
        with self.assertRaisesRegex(QgsProcessingException, "sites is a .gpkg file"):
            self.words(out_sites=str(self.folder / "sites.shp"))
        with self.assertRaisesRegex(QgsProcessingException, "folder that exists"):
            self.words(out_sites=str(self.folder / "absent" / "sites.gpkg"))
        self.assertFalse((self.folder / "words").exists())

    def test_cancel_ends_even_a_child_that_ignores_the_request(self) -> None:
        self.feedback.progressChanged.connect(self.feedback.cancel)
        with self.assertRaisesRegex(QgsProcessingException, "Cancelled"):
            self.words(note="stubborn")

        child = Path("/proc", (self.folder / "child").read_text().strip(), "cmdline")
        # The signal has been sent, but takes a moment to arrive.
        time.sleep(1)
        self.assertFalse(child.exists() and child.read_bytes())


class NotReadyTest(InQgis):
    def assert_advice(self, names: list[str], advice: str) -> None:
        self.assertEqual(names, ["what-to-install"])
        self.assertRegex(algorithm(names[0]).shortHelpString(), advice)
        with self.assertRaisesRegex(QgsProcessingException, advice):
            self.execute(names[0])

    def test_no_posterra(self) -> None:
        with mock.patch.dict(os.environ, PATH=str(self.folder)):
            self.assert_advice(configure(""), "Posterra was not found. Unzip posterra-VERSION.zip")
        self.assert_advice(configure(self.folder), "There is no Posterra in")

    def test_no_java(self) -> None:
        with mock.patch.dict(os.environ, PATH=str(self.folder), JAVA_HOME=""):
            self.assert_advice(configure(INSTALLED), "Java was not found. Install Java 17")

    def test_an_old_java(self) -> None:
        java = self.folder / "bin" / "java"
        java.parent.mkdir()
        java.write_text("#!/bin/sh\necho 'openjdk version \"1.8.0_402\"' >&2\n[ \"$1\" = -version ]\n")
        java.chmod(0o755)
        (self.folder / "posterra").write_text('exec "$JAVA_HOME/bin/java" "$@"')

        self.assert_advice(configure(self.folder, self.folder), "is Java 8. Install Java 17")
