// Does a reader's jobs in the site that `run` writes, in each browser and at each size.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, extname, join } from "node:path";
import { after, before, describe, test } from "node:test";
import { BROWSERS, SIZES, addressOf, findings, site } from "./browsers.js";

const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };

for (const [name, launch] of Object.entries(BROWSERS)) {
  for (const [size, viewport] of Object.entries(SIZES)) {
    describe(`${name} on a ${size}`, () => {
      let browser, page;
      before(async () => {
        browser = await launch();
        page = await browser.newPage();
        await page.setViewport(viewport);
      });
      after(() => browser.close());

      const open = (file) => page.goto(addressOf(file));
      const texts = (selector) => page.$$eval(selector, (found) => found.map((one) => one.textContent));
      const focused = () => page.evaluate(() => document.activeElement.getAttribute("href"));
      const isInView = (selector) => page.$eval(selector, (one) => {
        const { top, left, bottom, right } = one.getBoundingClientRect();
        return bottom > 0 && top < innerHeight && left >= 0 && right <= innerWidth && one.checkVisibility();
      });

      /** Waits until the address ends so, and the page has loaded. */
      async function arrivalAt(end) {
        const place = () => page.evaluate(() => document.readyState === "complete" && location.href).catch(() => "");
        for (let tries = 0; tries < 100 && !String(await place()).endsWith(end); tries++) {
          await new Promise((resolve) => setTimeout(resolve, 100));
        }
        assert.equal(String(await place()).slice(-end.length), end);
      }

      async function search(query, address = addressOf("index.html")) {
        await page.goto(address);
        await page.keyboard.press("/");
        await page.$eval("input:focus", (input, text) => {
          input.value = text;
          input.dispatchEvent(new Event("input"));
        }, query);
        await page.waitForSelector(".results:not([hidden])");
        return texts("[role=option]");
      }

      test("the exact name comes first", async () => {
        assert.match((await search("kettle"))[0], /^kettle\(1\)/);
        assert.match((await search("KETTLE(5)"))[0], /^kettle\(5\)/);
        assert.match((await search("boiler"))[0], /^boiler\(1\) kettle\(1\)/);
      });

      test("words find a summary, and a page's name its entries", async () => {
        assert.match((await search("heating the tea"))[0], /^kettle\(1\)/);
        assert.match((await search("kettle descale"))[0], /^-d, --descale kettle/);
        assert.match((await search("kettle -a"))[0], /^-a, --alarm/);
        assert.deepEqual(await findings(page), []);
        assert.deepEqual(await search("xyzzy"), []);
        assert.deepEqual(await findings(page), []);
      });

      test("the keyboard chooses and opens a result", async () => {
        await search("kettle");
        await page.keyboard.press("ArrowDown");
        await page.keyboard.press("Enter");
        await arrivalAt("/kettle.5.html");
        await page.keyboard.press("/");
        await page.keyboard.type("kettle descale");
        await page.keyboard.press("Enter");
        await arrivalAt("/kettle.1.html#--descale");
        assert.ok(await isInView(":target"));
      });

      test("a page's text stays text in the results", async () => {
        assert.match((await search("onerror"))[0], /<img src=x onerror/);
        assert.equal(await page.$("img"), null);
      });

      test("the search works from a static host", async (t) => {
        const server = createServer(async ({ url }, response) => {
          const body = await readFile(join(site, basename(url))).catch(() => null);
          response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(url)] ?? "", connection: "close" }).end(body);
        });
        await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
        t.after(() => server.close().closeAllConnections());
        const results = await search("kettle", `http://127.0.0.1:${server.address().port}/docs/rman.1.html`);
        assert.match(results[0], /^kettle\(1\)/);
      });

      test("the entries can be reached from the end of a page, and filtered", async () => {
        await open("kettle.1.html");
        await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
        if (size === "phone") await page.click(".back");
        assert.ok(await isInView(".contents input"));
        await page.type(".contents input", "pour");
        assert.deepEqual(await texts(".entries a"), ["pour", "--pour-slowly", "pour › -q"]);
        assert.deepEqual(await findings(page), []);
        await page.keyboard.press("Enter");
        await arrivalAt("#pour");
        assert.ok(await isInView(":target"));
      });

      test("a keyboard skips to the text, and reaches the link of an entry", async () => {
        await open("kettle.5.html");
        await page.keyboard.press("Tab");
        assert.ok(await isInView(".skip a"));
        await page.keyboard.press("Enter");
        await page.keyboard.press("Tab");
        assert.equal(await focused(), "#name");
        await page.keyboard.press("Tab");
        await page.keyboard.press("Tab");
        assert.equal(await focused(), "#limit");
        const look = await page.$eval(":focus", (link) => [link.offsetWidth >= 24, link.offsetHeight >= 24, getComputedStyle(link).opacity]);
        assert.deepEqual(look, [true, true, "1"]);
      });

      test("a table fits, or scrolls with its header and first column in view", async () => {
        await open("kettle.1.html");
        const tables = await page.$$eval(".table", (boxes) => boxes.map((box) => {
          box.scrollTo(box.scrollWidth, box.scrollHeight);
          const [frame, corner, last] = [box, box.querySelector("th"), box.querySelector("tbody tr:last-child td")]
            .map((one) => one.getBoundingClientRect());
          const isKept = corner.top >= frame.top - 1 && corner.left >= frame.left - 1 && last.left >= frame.left - 1;
          return { scrolls: box.scrollLeft > 0, saysSo: getComputedStyle(box, "::before").content !== "none", isKept };
        }));
        const scrolls = size === "phone";
        assert.deepEqual(tables, [{ scrolls: false, saysSo: false, isKept: true }, { scrolls, saysSo: scrolls, isKept: true }]);
      });

      test("no option is broken", async () => {
        await open("kettle.1.html");
        const lines = await page.$$eval(".option", (options) => options.map((option) => option.getClientRects().length));
        assert.ok(lines.length > 20 && lines.every((count) => count === 1));
      });

      test("an example is copied without its prompts and output", async () => {
        await open("kettle.1.html");
        await page.evaluate(() => {
          window.copied = [];
          navigator.clipboard.writeText = async (text) => void window.copied.push(text);
        });
        for (const button of await page.$$(".example button")) {
          await button.evaluate((one) => one.scrollIntoView({ block: "center" }));
          await button.click();
        }
        assert.deepEqual(await page.evaluate(() => window.copied), [
          "kettle --boil \\\n    --alarm\nkettle pour",
          "kettle --descale",
          "# the usual limit\nlimit 90",
        ]);
      });

      test("an alias keeps the anchor", async () => {
        await page.evaluate((address) => void (location.href = address), `${addressOf("urn.1.html")}#--descale`);
        await arrivalAt("/kettle.1.html#--descale");
      });
    });
  }
}
