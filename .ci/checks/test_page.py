"""The page in headless Chromium. Screenshots go to target/screenshots."""
import unittest

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select

from support import LOALOA, ROOT, Server, folder, until

DROP = """
const dataTransfer = new DataTransfer();
dataTransfer.items.add(new File([arguments[1]], arguments[0]));
document.getElementById('map').dispatchEvent(new DragEvent('drop', {dataTransfer, bubbles: true, cancelable: true}));
"""
COUNT_COLOURS = """
const colours = new Set();
for (const canvas of document.querySelectorAll('#map canvas')) {
  new Uint32Array(canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.buffer)
      .forEach((colour) => colours.add(colour));
}
return colours.size;
"""


class Page(unittest.TestCase):
    def open(self, *flags):
        self.server = Server("--workers=1", *flags)
        self.addCleanup(self.server.stop)
        self.downloads = folder()
        options = webdriver.ChromeOptions()
        for flag in (
            "--headless=new",
            "--no-sandbox",
            "--disable-dev-shm-usage",
            "--disable-gpu",
            "--disable-background-networking",
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            "--window-size=1400,1000",
        ):
            options.add_argument(flag)
        options.add_experimental_option("prefs", {"download.default_directory": str(self.downloads)})
        self.browser = webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options)
        self.addCleanup(self.browser.quit)
        self.browser.get(self.server.url)

    def shown(self, selector):
        def visible():
            errors = self.browser.find_element(By.ID, "error").text
            self.assertFalse(errors and selector != "#error", errors)
            return self.browser.execute_script(
                "return [...document.querySelectorAll(arguments[0])].find((each) => each.checkVisibility())", selector
            )

        return until(visible)

    def choose(self, name, value):
        Select(self.shown(f"select[name={name}], select#{name}")).select_by_visible_text(value)

    def await_map(self, screenshot):
        self.shown("#results")
        until(lambda: self.browser.execute_script(COUNT_COLOURS) > 100, 20)
        (ROOT / "target/screenshots").mkdir(exist_ok=True)
        self.browser.save_screenshot(str(ROOT / "target/screenshots" / screenshot))

    def download(self, name):
        self.shown(f"a[download='{name}']").click()
        file = self.downloads / name
        return until(lambda: file.exists() and file.read_bytes(), 20)

    def test_from_a_dropped_file_to_the_map(self):
        self.open()
        self.shown("#run")
        self.browser.execute_script(DROP, "loaloa.csv", LOALOA.read_text())
        self.choose("response", "positives")
        self.choose("trials", "examined")
        self.shown("#run").click()
        self.assertIn("no CRS", self.shown("#error").text)
        self.browser.find_element(By.NAME, "crs").send_keys("EPSG:32632")
        self.browser.find_element(By.ID, "run").click()
        until(lambda: 0 < float(self.browser.find_element(By.ID, "progress").get_attribute("value")) < 100)
        self.await_map("surface.png")

        self.assertIn("Posterior mean of expected positives / examined", self.shown("#legend").text)
        self.assertIn("spde.range", self.shown("#parameters").text)
        self.choose("raster", "exceedance")
        self.assertIn("Probability that", self.shown("#legend").text)
        self.assertIn(self.download("mean.tif")[:2], (b"II", b"MM"))
        self.assertIn(b"spde.range", self.download("report.html"))
        self.browser.refresh()
        self.assertIn("Posterior mean", self.shown("#legend figure").text)
        self.assertEqual([entry for entry in self.browser.get_log("browser") if entry["level"] == "SEVERE"], [])

    def test_areas_behind_a_token_with_markup_for_a_name(self):
        name = "<img src=x>"
        files = folder()
        (files / "token").write_text("a-token-for-this-check\n")
        (files / "a.geojson").write_text((ROOT / "examples/districts.geojson").read_text().replace("theft_rate", name))
        self.open(f"--token-file={files / 'token'}")
        self.shown("#token").send_keys("a-token-for-this-check\n")
        self.choose("process", "Fit")
        until(lambda: self.shown("#about").text.startswith("Fit"))
        self.shown("input[name=data]").send_keys(str(files / "a.geojson"))
        self.choose("response", name)
        self.shown("#run").click()
        self.await_map("areas.png")

        self.assertIn(name, self.shown("#legend").text)
        self.assertEqual(self.browser.find_elements(By.TAG_NAME, "img"), [])
        self.assertIn(b"FeatureCollection", self.download("fitted.geojson"))
