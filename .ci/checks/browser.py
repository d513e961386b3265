"""A test case that uses the page in headless Chromium. Screenshots go to target/screenshots."""
import base64
import unittest
import zipfile

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select

from support import ROOT, folder, until

DROP = """
const dataTransfer = new DataTransfer();
for (const [name, content] of arguments[0]) {
  dataTransfer.items.add(new File([Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0))], name));
}
document.body.dispatchEvent(new DragEvent('drop', {dataTransfer, bubbles: true, cancelable: true}));
"""
COUNT_COLOURS = """
const colours = new Set();
for (const canvas of document.querySelectorAll('#map canvas')) {
  new Uint32Array(canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.buffer)
      .forEach((colour) => colours.add(colour));
}
return colours.size;
"""
FIND = """
return [...document.querySelectorAll(arguments[0])]
    .find((each) => each.checkVisibility() && each.innerText.replace(/[\\u2068\\u2069]/g, '').includes(arguments[1]));
"""
FLAGS = (
    "--headless=new",
    "--no-sandbox",
    "--disable-dev-shm-usage",
    "--disable-gpu",
    "--disable-background-networking",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
)
DESKTOP, PHONE = (1400, 900), (390, 800)


class InBrowser(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.downloads = folder()
        options = webdriver.ChromeOptions()
        for flag in FLAGS:
            options.add_argument(flag)
        preferences = {"download.default_directory": str(cls.downloads), "profile.default_content_setting_values.automatic_downloads": 1}
        options.add_experimental_option("prefs", preferences)
        cls.browser = webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options)
        cls.addClassCleanup(cls.browser.quit)

    def open(self, server, size=DESKTOP):
        """The page in a new tab, which remembers nothing."""
        earlier = self.browser.current_window_handle
        self.browser.switch_to.new_window("tab")
        tab = self.browser.current_window_handle
        self.browser.switch_to.window(earlier)
        self.browser.close()
        self.browser.switch_to.window(tab)
        self.resize(size)
        self.browser.get_log("browser")
        self.browser.get(server.url)
        self.shown("#drop, #sign-in")

    def resize(self, size):
        metrics = {"width": size[0], "height": size[1], "deviceScaleFactor": 1, "mobile": False}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def find(self, selector, text=""):
        return self.browser.execute_script(FIND, selector, text)

    def shown(self, selector, text=""):
        """The first visible match with that text, once the page is at rest. An error on the page fails the test."""

        def visible():
            error = self.find("#error")
            self.assertFalse(error and "error" not in selector, error and error.text)
            return (selector.startswith(".job") or not self.find(".job")) and self.find(selector, text)

        return until(visible, 240)

    def drop(self, *paths):
        self.browser.execute_script(DROP, [[path.name, base64.b64encode(path.read_bytes()).decode()] for path in paths])

    def click(self, selector, text=""):
        self.shown(selector, text).click()

    def choose(self, selector, value):
        Select(self.shown(selector)).select_by_value(value)

    def type(self, selector, text):
        box = self.shown(selector)
        if box.get_attribute("value"):
            box.clear()
        box.send_keys(text)

    def ask(self, kind, **columns):
        self.click(f"[name=kind][value={kind}]")
        for name, column in columns.items():
            self.choose(f"#guide [name={name}]", column)

    def full_form(self, process):
        """Each input is then '#full [name=INPUT]', and '#run-full' runs it."""
        if not self.find("#full"):
            self.click("#switch-form")
        self.choose("#process", f"posterra:{process}")
        self.shown(f"#full[data-process='posterra:{process}']")
        self.browser.execute_script("document.getElementById('more').open = true")

    def await_map(self, legend):
        self.shown("#legend, #histogram", legend)
        until(lambda: self.browser.execute_script(COUNT_COLOURS) > 20)

    def photograph(self, name):
        (ROOT / "target/screenshots").mkdir(exist_ok=True)
        self.browser.save_screenshot(str(ROOT / f"target/screenshots/{name}.png"))

    def pick(self, right=0, down=0):
        """What the page says of a click so far from the centre of the map, and the numbers of that place."""
        target = self.shown("#map")
        self.browser.execute_script("arguments[0].scrollIntoView(); document.getElementById('readout').replaceChildren()", target)
        webdriver.ActionChains(self.browser).move_to_element_with_offset(target, right, down).click().perform()
        where = [float(word.rstrip(",")) for word in self.shown("#readout small", "At ").text.split()[2::2]]
        names, values = ([each.get_attribute("textContent") for each in self.browser.find_elements(By.CSS_SELECTOR, f"#readout {tag}")] for tag in ("dt", "dd"))
        return dict(zip(names, values)), where

    def download_all(self):
        archive, into = self.downloads / "posterra.zip", folder()
        self.click("#download-all")
        until(lambda: zipfile.is_zipfile(archive))
        with zipfile.ZipFile(archive) as opened:
            opened.extractall(into)
        archive.unlink()
        return into

    def assert_no_faults(self):
        self.assertEqual([entry for entry in self.browser.get_log("browser") if entry["level"] == "SEVERE"], [])
