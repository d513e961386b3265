"""The packaged server on loopback, when clients stall, the disk fills or the heap is small."""
import contextlib
import json
import socket
import sqlite3
import subprocess
import time
import unittest

import requests

from support import LOALOA, Server, folder, needs_reference, until

TOKEN = "a-token-for-this-check"


def surface(server, cell_size, **options):
    inputs = {"data": LOALOA.read_text(), "crs": "EPSG:32632", "response": "positives", "trials": "examined", "cellSize": cell_size}
    order = {"inputs": inputs, "outputs": {name: {"transmissionMode": "reference"} for name in ("mean", "sd", "q025", "q975")}}
    return requests.post(server.url + "/processes/surface/execution", json=order, **options)


class Limits(unittest.TestCase):
    def serve(self, *flags, **options):
        server = Server("--workers=1", *flags, **options)
        self.addCleanup(server.stop)
        return server

    def connect(self, server, text):
        client = socket.create_connection(("127.0.0.1", int(server.url.split(":")[-1])), timeout=120)
        self.addCleanup(client.close)
        client.sendall(text.encode())
        return client

    @needs_reference
    def test_stalled_uploads_block_nobody_and_a_client_that_leaves_stops_its_job(self):
        (token := folder() / "token").write_text(TOKEN)
        server = self.serve(f"--token-file={token}")
        headers = {"Authorization": f"Bearer {TOKEN}"}
        start = "POST /processes/surface/execution HTTP/1.1\r\nHost: 127.0.0.1\r\n"
        allowed = f"{start}Authorization: Bearer {TOKEN}\r\n"
        strangers = [self.connect(server, f"{start}Content-Length: 100000\r\n\r\n{{") for _ in range(110)]
        for _ in range(130):
            self.connect(server, f"{allowed}Content-Length: 100000\r\n\r\n{{")

        def states():
            return [job["status"] for job in requests.get(server.url + "/jobs", headers=headers, timeout=50).json()["jobs"]]

        self.assertEqual(states(), [])
        for stranger in strangers:
            self.assertIn(b" 401 ", stranger.makefile("rb").read())
        inputs = {"data": LOALOA.read_text(), "crs": "EPSG:32632", "response": "positives", "trials": "examined"}
        body = json.dumps({"inputs": {**inputs, "method": "mcmc", "ess": 100000, "iterations": 1000000}})
        client = self.connect(server, f"{allowed}Content-Length: {len(body)}\r\n\r\n{body}")
        until(lambda: states() == ["running"])
        client.close()
        until(lambda: states() == ["dismissed"])
        until(lambda: " posterra:Surface dismissed " in server.log.read_text())
        self.assertNotIn(TOKEN, server.log.read_text())

    @needs_reference
    def test_a_full_disk_is_named_and_deleting_frees_it(self):
        disk = folder()
        if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=12m", "tmpfs", disk]).returncode:
            self.skipTest("it needs the right to mount a small file system")
        self.addCleanup(subprocess.run, ["umount", "--lazy", disk], check=True)
        server = self.serve(data=disk / "data")
        kept = requests.post(server.url + "/page/files", bytes(5 << 20)).json()["jobID"]

        overflowed = surface(server, 400)
        self.assertEqual((overflowed.status_code, "monitor" in overflowed.links), (507, True), overflowed.text)
        self.assertIn("disk is full", overflowed.text)
        server.stop()
        with contextlib.suppress(OSError):
            (disk / "filler").write_bytes(bytes(12 << 20))
        server = self.serve(data=disk / "data")
        self.assertEqual(requests.get(server.url + "/health").json(), {"status": "disk-full"})
        self.assertEqual(surface(server, 20000).status_code, 507)
        self.assertEqual(len(requests.get(f"{server.url}/jobs/{kept}/results/file").content), 5 << 20)
        self.assertEqual(requests.delete(f"{server.url}/jobs/{kept}").status_code, 200)
        self.assertEqual(surface(server, 20000).status_code, 204)

    def test_a_store_of_huge_requests_opens_and_lists_in_a_small_heap(self):
        server = self.serve(java="-Xmx256m")
        priors = ["a" * 99_000] * 200
        refused = requests.post(server.url + "/processes/fit/execution", json={"inputs": {"data": "x,y\n1,2", "prior": priors}})
        self.assertEqual(refused.status_code, 413)
        server.stop()

        # These are rows as servers wrote them before there was a limit: some unfinished, and some long expired.
        inputs = [{"input": "prior", "text": prior, "href": "", "body": ""} for prior in priors]
        request = json.dumps({"process": "posterra:Fit", "title": "", "version": "1.0.0", "inputs": inputs, "outputs": [], "wishes": []})
        outcome = json.dumps({"status": 400, "message": "Wrong.", "products": [], "warnings": []})
        now = int(1000 * time.time())
        with contextlib.closing(sqlite3.connect(server.data / "jobs.sqlite")) as store, store:
            for k, finished in enumerate([now] * 7 + [None] * 2 + [1] * 2):
                store.execute("INSERT INTO job VALUES (?, 'posterra:Fit', 'failed', 0, ?, ?, ?, ?, ?)", (f"{k:032x}", now, now, finished, request, outcome))
        server = self.serve(data=server.data, java="-Xmx256m")
        self.assertEqual([job["status"] for job in requests.get(server.url + "/jobs").json()["jobs"]], ["failed"] * 9)
