"""The Karaf archive and the p2 repository, installed into frameworks that are kept off the network."""
import json
import os
import re
import shutil
import signal
import subprocess
import unittest

import requests

from support import ROOT, TOOLS, built, folder, free_port, unpacked, until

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


def configure(file, settings):
    text = file.read_text()
    for key, value in settings.items():
        text = re.sub(rf"(?m)^{re.escape(key)}\s*=(.*\\\n)*.*\n", "", text) + f"\n{key} = {value}\n"
    file.write_text(text)


class Frameworks(unittest.TestCase):
    def start_karaf(self, port):
        (home,) = unpacked(TOOLS / "apache-karaf-4.4.8.tar.gz").iterdir()
        etc = home / "etc"
        configure(etc / "org.apache.karaf.features.cfg", {"featuresBoot": "framework, shell, feature, bundle, config, jaas, kar"})
        configure(
            etc / "org.ops4j.pax.url.mvn.cfg",
            {
                "org.ops4j.pax.url.mvn.repositories": "file:${karaf.home}/system@id=own",
                "org.ops4j.pax.url.mvn.localRepository": folder(),
            },
        )
        configure(etc / "custom.properties", {"karaf.shutdown.port": "-1"})
        configure(etc / "system.properties", {"org.apache.felix.http.require.config": "true"})
        (etc / "org.apache.felix.http.cfg").write_text(
            f"org.apache.felix.http.host = 127.0.0.1\norg.osgi.service.http.port = {port}\n"
        )
        self.console = home / "console.txt"
        with self.console.open("w") as console:
            self.karaf = subprocess.Popen(
                [home / "bin/karaf"], stdin=subprocess.PIPE, stdout=console, stderr=console, text=True, start_new_session=True
            )
        self.addCleanup(self.karaf.communicate)
        self.addCleanup(os.killpg, self.karaf.pid, signal.SIGKILL)
        # What is typed while the boot features are starting can be lost.
        log = home / "data/log/karaf.log"
        until(lambda: log.exists() and "| Done." in log.read_text() and "karaf@root" in self.console.read_text())

    def command(self, line):
        """What a line typed at Karaf's console prints."""
        before = len(self.console.read_text())
        self.karaf.stdin.write(f"{line}\nshell:printf 'done%s\\n' '!'\n")
        self.karaf.stdin.flush()
        try:
            until(lambda: "done!" in self.console.read_text()[before:], 25)
        except TimeoutError:
            self.fail(self.console.read_text())
        return self.console.read_text()[before:]

    def test_karaf_runs_a_process_and_an_estimator_comes_and_goes(self):
        port = free_port()
        url = f"http://127.0.0.1:{port}/processes/posterra:Surface"
        self.start_karaf(port)
        until(lambda: "KAR Name" in self.command("kar:list"))
        self.assertNotIn("Error", self.command(f"kar:install file:{built('karaf/target/*.kar')}"))
        self.assertNotIn("Error", self.command("feature:install posterra-server"))

        def answers():
            try:
                return requests.get(url).ok
            except requests.ConnectionError:
                return False

        def surface():
            until(answers, 60)
            return requests.post(url + "/execution", json=ORDER)

        first = surface()
        self.assertEqual(first.status_code, 200, first.text)
        self.assertIn("spde.range", first.text)
        self.command("bundle:stop org.posterra.inla")
        self.assertIn("There is no method 'inla'", surface().json()["detail"])
        self.command("bundle:start org.posterra.inla")
        self.assertTrue(surface().json()["mean"] == first.json()["mean"])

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
