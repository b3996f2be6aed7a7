"""The monitor's pages in Chromium, worked as a person works them."""
import os
import shutil
import time
from urllib.parse import urlencode

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

from harness import PATIENCE_S, eventually

MARKUP = "<img src=x onerror=alert(1)></td>&amp;\"'#?%+"
PIECE = "<script>alert(2)</script>"
PASSWORD = "long enough"

SCREENS = {"tablet": (1180, 820), "upright tablet": (768, 1024), "small tablet": (1024, 690), "desktop": (1600, 1000)}

# A tap that comes sooner after another is the second half of a double tap.
BETWEEN_TAPS_S = 0.4


def launch():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("headless", "disable-gpu", "disable-dev-shm-usage", "no-first-run", "disable-background-networking",
                 "disable-component-update", "disable-sync", "no-proxy-server"):
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    return webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)


class Page:
    def __init__(self, browser, monitor, screen="tablet"):
        self.browser, self.monitor, self.tapped_at = browser, monitor, 0
        self.resize(screen)

    def resize(self, screen):
        width, height = SCREENS[screen]
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                     {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})
        self.browser.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": "tablet" in screen})

    def open(self, path="", **query):
        self.browser.get(f"{self.monitor.url}{path}?{urlencode(query)}")

    def each(self, selector, expression="e.textContent"):
        script = f"return [...document.querySelectorAll(arguments[0])].map(e => {expression})"
        return self.browser.execute_script(script, selector)

    def shows(self, selector, *texts):
        deadline = time.monotonic() + PATIENCE_S
        while not all(text in "\n".join(self.each(selector)) for text in texts):
            assert time.monotonic() < deadline, self.each("body", "e.innerText")[0]
            time.sleep(0.02)

    def rows(self, card):
        return self.each(f".{card} tbody tr", "[...e.cells].map(cell => cell.textContent)")

    def find(self, selector):
        eventually(lambda: self.each(selector))
        return self.browser.find_element("css selector", selector)

    def await_button(self, selector):
        """Until a tap on it would count."""
        time.sleep(max(0, self.tapped_at + BETWEEN_TAPS_S - time.monotonic()))
        return self.find(f":is(body:not(.acting), dialog[open]) {selector}:not(:disabled)")

    def tap(self, selector):
        self.await_button(selector).click()
        self.tapped_at = time.monotonic()

    def double_tap(self, selector, between_ms=100):
        """The second tap goes to the same spot, and meets what the first has brought about. The page's clock is held
        meanwhile, so that a slow machine taps as fast as any."""
        button = self.await_button(selector)
        self.browser.execute_script("""window.held = performance.now();
            performance.now = () => held;
            Object.defineProperty(MouseEvent.prototype, "timeStamp", { get: () => held, configurable: true });""")
        webdriver.ActionChains(self.browser, duration=0).click(button).perform()
        self.find("body:not(.acting)")
        self.browser.execute_script("held += arguments[0]", between_ms)
        webdriver.ActionChains(self.browser).click().perform()
        self.find("body:not(.acting)")
        self.browser.execute_script("delete performance.now; delete MouseEvent.prototype.timeStamp")
        self.tapped_at = time.monotonic() + between_ms / 1000

    def point_at(self, picture, x, y):
        """Taps the place that lies these shares of the way along and up the board in a picture."""
        time.sleep(BETWEEN_TAPS_S)
        self.find(f"{picture} .in-hand")
        [box] = self.each(f"{picture} .in-hand", "e.getBoundingClientRect().toJSON()")
        spot = {"x": box["left"] + x * box["width"], "y": box["bottom"] - y * box["height"]}
        for kind, touches in ("touchStart", [spot]), ("touchEnd", []):
            self.browser.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})
        self.tapped_at = time.monotonic()

    def press(self, action, **data):
        self.tap(f"[data-action={action}]" + "".join(f"[data-{name}='{value}']" for name, value in data.items()))

    def answer(self, value):
        """Presses a dialog's button; the one that cancels has no value."""
        self.tap(f"button[value='{value}']")

    def type(self, selector, *keys):
        self.find(selector).send_keys(Keys.CONTROL, "a", Keys.NULL, *keys)

    def scan(self, text):
        """As a barcode reader does, which types wherever the focus is."""
        webdriver.ActionChains(self.browser).send_keys(text, Keys.ENTER).perform()

    def choose(self, name, value):
        Select(self.find(f".upload:not(.reading) select[name={name}]")).select_by_value(value)

    def upload(self, path):
        self.await_button("[data-action=browse]")
        self.find("[type=file]").send_keys(str(path))

    def lose_next_answer(self, route):
        """The monitor acts on the request, but the page never learns of it."""
        self.browser.execute_script("""const real = fetch;
            window.fetch = async (url, options) => {
              const response = await real(url, options);
              if (url !== arguments[0]) return response;
              window.fetch = real;
              throw new TypeError("lost");
            };""", route)

    def lose_login(self):
        self.browser.execute_cdp_cmd("Network.clearBrowserCookies", {})

    def log_in(self, name):
        self.open("login")
        self.type("[name=name]", name)
        self.type("[name=password]", PASSWORD, Keys.ENTER)
        self.shows("body:not(.login-view) #account", name)

    def fits(self):
        """Whether nothing has to be scrolled to."""
        return self.each("html", "e.scrollHeight <= innerHeight && e.scrollWidth <= innerWidth") == [True]

    def assert_text_stayed_text(self):
        """Also that no script failed, and that nothing came from elsewhere."""
        assert self.each("body script, body img[src=x], td td") == []
        assert [entry for entry in self.browser.get_log("browser") if entry["source"] != "network"] == []
        loaded = self.browser.execute_script("return performance.getEntriesByType('resource').map(e => e.name)")
        assert loaded and all(address.startswith(self.monitor.url) for address in loaded)

    def await_picture(self):
        eventually(lambda: self.each(".picture img", "e.complete && e.naturalWidth > 0") == [True])
