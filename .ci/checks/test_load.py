"""Twenty clients at once on loopback, and then a kill."""
import collections
import json
import math
import random
import sys
import time
import unittest
from concurrent.futures import ThreadPoolExecutor

import requests

from support import Server, folder, until

CLIENTS, JOBS, TRIES = 20, 200, 600


def counts(job):
    """Simulated, and different for each job, so that a result given to the wrong client is seen."""
    draws = random.Random(job)
    return [20 + 5 * job + draws.randrange(10) for _ in range(30)]


def order(job):
    table = "x,y,n\n" + "".join(f"{k % 6},{k // 6},{n}\n" for k, n in enumerate(counts(job)))
    inputs = {"data": table, "crs": "none", "formula": "n ~ 1", "family": "poisson"}
    return {"inputs": inputs, "outputs": {"summary": {}}}


class Load(unittest.TestCase):
    def run_job(self, url, job, refusals):
        """The job's path and result. Odd jobs are asynchronous, and a client that is refused tries again."""
        for _ in range(TRIES):
            headers = {"Prefer": "respond-async"} if job % 2 else {}
            reply = requests.post(url + "/processes/posterra:Fit/execution", json=order(job), headers=headers, timeout=120)
            if reply.status_code != 503:
                break
            self.assertEqual((reply.json()["type"], reply.headers["Retry-After"]), ("ServerBusy", "5"))
            refusals.append(job)
            time.sleep(0.2)
        self.assertEqual(reply.status_code, 201 if job % 2 else 200, reply.text)
        address = reply.headers["Location"] if job % 2 else reply.links["monitor"]["url"]
        seen = []

        def ended():
            status = requests.get(address, timeout=120).json()
            seen.append((["accepted", "running", "successful"].index(status["status"]), status["progress"]))
            return "finished" in status

        until(ended)
        self.assertEqual(seen, sorted(seen))
        result = requests.get(address + "/results", timeout=120).content if job % 2 else reply.content
        (intercept,) = json.loads(result)["parameters"]
        self.assertAlmostEqual(intercept["mean"], math.log(sum(counts(job)) / 30), delta=0.002)
        return address.removeprefix(url), result

    def test_every_job_ends_correctly_and_outlives_a_kill(self):
        temporary = folder()
        server = Server("--queue=8", temporary=temporary)
        self.addCleanup(server.stop)
        refusals = []
        with ThreadPoolExecutor(CLIENTS) as clients:
            results = dict(clients.map(lambda job: self.run_job(server.url, job, refusals), range(JOBS)))
        self.assertEqual(len(results), JOBS)
        self.assertTrue(refusals, "twenty clients should overfill a queue of eight")
        for job in range(10):
            requests.post(server.url + "/processes/fit/execution", json=order(job), headers={"Prefer": "respond-async"})
        server.process.kill()
        server.process.wait()

        left_behind = set(temporary.iterdir())
        again = Server(data=server.data, temporary=temporary)
        self.addCleanup(again.stop)
        self.assertTrue(left_behind and not left_behind & set(temporary.iterdir()), left_behind)
        in_use = set(temporary.iterdir())
        Server(temporary=temporary).stop()
        self.assertEqual(set(temporary.iterdir()), in_use)
        for path, result in results.items():
            self.assertEqual(requests.get(again.url + path + "/results").content, result)
        jobs = requests.get(again.url + "/jobs?limit=1000").json()["jobs"]
        states = collections.Counter(job["status"] for job in jobs)
        self.assertEqual(states["successful"] + states["failed"], JOBS + 10)
        for job in jobs:
            reply = requests.get(f"{again.url}/jobs/{job['jobID']}/results")
            self.assertIn("parameters" if job["status"] == "successful" else "The server stopped", reply.text)
        print(f"{len(refusals)} refusals; after the kill {dict(states)} ... ", end="", file=sys.stderr)
