"""The Karaf archive and the p2 repository, installed into frameworks that are kept off the network."""
import json
import re
import shutil
import subprocess

from karaf import InKaraf
from support import ROOT, TOOLS, built, folder, unpacked

ORDER = {
    "inputs": {
        "data": json.loads((ROOT / "examples/crashes.geojson").read_text()),
        "response": "injuries",
        "trials": "crashes",
        "method": "inla",
        "cellSize": 500,
    },
    "outputs": {"mean": {}, "summary": {}, "fitted": {"format": {"mediaType": "application/geopackage+sqlite3"}}},
    "response": "document",
}
P2_RUNTIME = re.compile(
    r"org\.(eclipse\.(core\.(?!net)|ecf|equinox\.(?!console|launcher)|osgi\.(services|util))"
    r"|sat4j|tukaani|bouncycastle|apache\.felix\.scr)(?!.*(httpclient|ssl))"
)


def run(*words):
    done = subprocess.run(words, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=60)
    if done.returncode:
        raise AssertionError(done.stdout)
    return done.stdout


def jre_repository():
    """What this Java provides, in p2's words."""
    modules = "base", "desktop", "logging", "management", "naming", "net.http", "sql", "xml"
    described = "".join(run("java", "--describe-module", "java." + module) for module in modules)
    provided = [("org.eclipse.equinox.p2.iu", "jre", "17"), ("osgi.ee", "JavaSE/compact1", "1.8")]
    provided += [("osgi.ee", "JavaSE", f"1.{k}" if k < 9 else k) for k in range(1, 18)]
    provided += [("java.package", name, "0") for name in re.findall(r"(?m)^exports (\S+)", described)]
    repository = folder()
    (repository / "content.xml").write_text(
        "<?xml version='1.0'?><?metadataRepository version='1.1.0'?><repository name='jre' version='1'"
        " type='org.eclipse.equinox.internal.p2.metadata.repository.LocalMetadataRepository'>"
        "<units><unit id='jre' version='17'><provides>"
        + "".join("<provided namespace='%s' name='%s' version='%s'/>" % each for each in provided)
        + "</provides></unit></units></repository>"
    )
    return repository


class Frameworks(InKaraf):
    def test_karaf_runs_a_process_and_an_estimator_comes_and_goes(self):
        url = self.serve() + "Surface"
        first = self.execute(url, ORDER)
        self.assertEqual(first.status_code, 200, first.text)
        self.assertIn("spde.range", first.text)
        self.command("bundle:stop org.posterra.inla")
        self.assertRegex(self.execute(url, ORDER).json()["detail"], "method cannot be 'inla'. Use one of: apemg, laplace")
        self.command("bundle:start org.posterra.inla")
        self.assertTrue(self.execute(url, ORDER).json()["mean"] == first.json()["mean"])

    def test_what_the_p2_director_installs_runs_in_equinox(self):
        eclipse = unpacked(TOOLS / "tycho-bundles-external-2.7.5.zip")
        (equinox,) = eclipse.glob("plugins/org.eclipse.osgi_*.jar")
        bundles = [f"reference:file:{jar}@start" for jar in eclipse.glob("plugins/*.jar") if P2_RUNTIME.match(jar.name)]
        (eclipse / "configuration").mkdir()
        (eclipse / "configuration/config.ini").write_text(
            "osgi.framework.extensions=org.eclipse.osgi.compatibility.state\nosgi.bundles=" + ",".join(bundles)
        )
        # An Eclipse application has its framework and a description of the JRE already. Here they are published first.
        host, installed, out = folder(), folder(), folder()
        (host / "plugins").mkdir()
        shutil.copy(equinox, host / "plugins")

        def p2(application, *arguments):
            start = "java", "-jar", *eclipse.glob("plugins/org.eclipse.equinox.launcher_*.jar"), "-consoleLog"
            run(*start, "-application", f"org.eclipse.equinox.p2.{application}", *arguments)

        into_host = "-metadataRepository", f"file:{host}/p2", "-artifactRepository", f"file:{host}/p2"
        p2("publisher.FeaturesAndBundlesPublisher", *into_host, "-source", host, "-publishArtifacts")
        sources = f"jar:file:{built('p2/target/*.zip')}!/,file:{host}/p2"
        p2(
            "director",
            *("-metadataRepository", f"{sources},file:{jre_repository()}", "-artifactRepository", sources),
            *("-installIU", "org.posterra.feature.group", "-destination", installed, "-profile", "check"),
        )

        # The command line is added only as a way to call a process.
        shutil.copy(built("standalone/target/posterra/bundles/org.posterra.cli.jar"), installed / "plugins")
        data = f"--data={ROOT}/examples/crashes.geojson"
        call = "surface", data, "--response=injuries", "--trials=crashes", "--cell-size=500", f"--out={out}"
        self.assertIn("spde.range", run("java", "-cp", equinox, ROOT / ".ci/checks/InEquinox.java", installed, *call))
        self.assertGreater((out / "mean.tif").stat().st_size, 1000)
