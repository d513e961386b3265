"""The five methods through WPS, on the simulated examples: five_methods.py WPS_URL OUTPUT_FOLDER. Needs OWSLib."""
import sys
from pathlib import Path
from urllib.request import urlopen

from owslib.wps import ComplexDataInput, WebProcessingService, monitorExecution

EXAMPLES = Path(__file__).resolve().parents[1]
wps = WebProcessingService(sys.argv[1])
out = Path(sys.argv[2])
out.mkdir(parents=True, exist_ok=True)


def layer(name):
    return ComplexDataInput((EXAMPLES / name).read_text(encoding="utf-8"))


def run(process, output, file, **inputs):
    """Saves one output, and returns it as a reference that another process can take."""
    job = wps.execute("posterra:" + process, list(inputs.items()), [(output, True)])
    monitorExecution(job, sleepSecs=1)
    if not job.isSucceded():
        sys.exit("\n".join(error.text for error in job.errors))
    reference = job.processOutputs[0].reference
    with urlopen(reference) as result:
        (out / file).write_bytes(result.read())
    print(file, job.statusMessage)
    return ComplexDataInput(reference)


crashes = run("Fit", "model", "crashes.posterra", data=layer("crashes.geojson"), trials="crashes",
              formula="injuries ~ road + rw1(driver_age) + spde()")
run("PredictSurface", "mean", "injuries.tif", model=crashes, at="road=local", cellSize="100")

run("Fit", "areas", "theft.geojson", data=layer("districts.geojson"), family="beta",
    formula="theft_rate ~ unemployment + rw1(density_band) + besag() + iid(district)")

run("IndicatorKriging", "mean", "frost-kriged.tif", data=layer("stations.geojson"), attribute="coldest",
    threshold="0", side="below")
run("Surface", "mean", "frost-lattice.tif", data=layer("stations.geojson"), method="pseudo-bayes",
    formula="I(coldest <= 0) ~ height_km + lag(coldest, edge=mean)")

run("Surface", "mean", "rain.tif", data=layer("gauges.geojson"), family="binomial", trials="days", method="apemg",
    formula="rainy ~ height_km + grf()")

patients = run("Fit", "model", "patients.posterra", data=layer("patients.geojson"), areas=layer("districts.geojson"),
               family="weibull-ph", formula="Surv(days, died) ~ age + smoker + iid(patient) + mcar(by=cancer)")
run("SurvivalCurves", "curves", "curves.geojson", model=patients, targets=layer("profiles.csv"))
