"""A test case that runs Karaf with Posterra's server in it, kept off the network."""
import os
import re
import signal
import subprocess
import unittest

import requests

from support import TOOLS, built, folder, free_port, unpacked, until


def configure(file, settings):
    text = file.read_text()
    for key, value in settings.items():
        text = re.sub(rf"(?m)^{re.escape(key)}\s*=(.*\\\n)*.*\n", "", text) + f"\n{key} = {value}\n"
    file.write_text(text)


class InKaraf(unittest.TestCase):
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

    def serve(self):
        """Installs the archive. Returns the address of the processes."""
        port = free_port()
        self.start_karaf(port)
        until(lambda: "KAR Name" in self.command("kar:list"))
        self.assertNotIn("Error", self.command(f"kar:install file:{built('karaf/target/*.kar')}"))
        self.assertNotIn("Error", self.command("feature:install posterra-server"))
        return f"http://127.0.0.1:{port}/processes/posterra:"

    def execute(self, url, order):
        def answers():
            try:
                return requests.get(url).ok
            except requests.ConnectionError:
                return False

        until(answers, 60)
        return requests.post(url + "/execution", json=order)
