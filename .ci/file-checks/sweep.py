"""Takes projected systems through Posterra in each spelling, and has GDAL say whether the outputs lie on the data."""
import argparse
import os
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from osgeo import gdal, ogr, osr

from systems import chosen
from trial import CELL, Ground, Trial

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
FORMATS = ("shp", "gpkg", "geojson")
FEWEST_PLACED = 300


def run_commands(trials: list[Trial], scratch: Path) -> None:
    (scratch / "folders").write_text("\n".join(str(trial.folder) for trial in trials))
    class_path = os.environ.get("CLASSPATH", f"{ROOT}/features/standalone/target/posterra/bundles/*")
    options = ["-XX:+UseParallelGC", "-Djava.awt.headless=true", f"-Djava.io.tmpdir={scratch}",
               "-Dcom.sun.media.jai.disableMediaLib=true"]
    subprocess.run(["java", *options, "-cp", class_path, str(HERE / "Commands.java"), str(scratch / "folders")], check=True)


def verdict(trial: Trial, manual: str) -> tuple[str, str]:
    """Whether the trial was placed, refused or failed, and why it failed."""
    status, messages = trial.said()
    error = messages[messages.find("error:"):].strip()[:300]
    if status == 2:
        name = trial.text if trial.spelling == "code" else trial.text.split('"')[1]
        if (name not in error and trial.ground.system.code not in error) or "not supported" not in error:
            return "failed", "refused, but not by name: " + error
        method = trial.ground.system.method
        return ("refused", "") if method in manual else ("failed", "docs/files.md does not list the refusal: " + error)
    if status != 0:
        return "failed", error
    try:
        errors = trial.surface_error(), trial.layer_error()
    except (RuntimeError, TypeError) as problem:
        return "failed", f"GDAL cannot place the outputs: {problem}"
    if all(metres <= CELL for metres in errors):
        return "placed", ""
    return "failed", f"the surface is off by {errors[0]:.0f} m and the {trial.layer_format} layer by {errors[1]:.0f} m"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true", help="take every projected EPSG system")
    parser.add_argument("codes", nargs="*", metavar="CODE", help="only these, such as EPSG:2048")
    options = parser.parse_args()
    for module in (gdal, ogr, osr):
        module.UseExceptions()
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    systems = chosen(options.all or bool(options.codes))
    manual = " ".join((ROOT / "docs/files.md").read_text().partition("### Refused systems")[2].split("\n## ")[0].split())
    with tempfile.TemporaryDirectory() as scratch:
        trials: list[Trial] = []
        for number, system in enumerate(systems):
            if options.codes and system.code not in options.codes:
                continue
            ground = Ground(system)
            lon_lat = ground.lon_lat()
            for turn, (spelling, text) in enumerate(system.spellings().items()):
                trials.append(Trial(ground, spelling, text, Path(scratch, str(len(trials))), FORMATS[(number + turn) % 3]))
                trials[-1].prepare(lon_lat)
        run_commands(trials, Path(scratch))
        counts: Counter[str] = Counter()
        outcomes: dict[str, set[str]] = {}
        for trial in trials:
            outcome, why = verdict(trial, manual)
            counts[outcome] += 1
            system = trial.ground.system
            outcomes.setdefault(system.code, set()).add(outcome)
            if why:
                print(f"FAIL {system.code} ({system.method}) as {trial.spelling}: {why}")
    placed = sum(code.startswith("EPSG") and own == {"placed"} for code, own in outcomes.items())
    print(f"{len(outcomes)} systems of {len({trial.ground.system.method for trial in trials})} methods, {len(trials)} trials:",
          f"{counts['placed']} placed, {counts['refused']} refused by name, {counts['failed']} failed.",
          f"{placed} EPSG systems are placed in every spelling.")
    return 1 if counts["failed"] or (placed < FEWEST_PLACED and not options.codes) else 0


if __name__ == "__main__":
    sys.exit(main())
