// Checks every page of a site in Chromium: SITE=directory node --test site.test.js
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { BROWSERS, SIZES, addressOf, findings, site } from "./browsers.js";

const files = readdirSync(site).filter((name) => name.endsWith(".html"));
const browser = await BROWSERS.Chromium();
after(() => browser.close());

test("the Nu checker finds no error", () => {
  assert.ok(files.length > 1, `${site} has no pages`);
  const jar = createRequire(import.meta.url).resolve("vnu-jar/build/dist/vnu.jar");
  const run = spawnSync("java", ["-Xss4m", "-jar", jar, "--errors-only", "--skip-non-html", site], { encoding: "utf8" });
  assert.equal(run.stderr, "");
  assert.equal(run.status, 0);
});

for (const file of files) {
  test(file, async (t) => {
    const page = await browser.newPage();
    t.after(() => page.close());
    const [fetched, errors] = [[], []];
    page.on("request", (request) => request.isNavigationRequest() || fetched.push(request.url()));
    page.on("pageerror", (error) => errors.push(error.message));
    await page.setViewport(SIZES.phone);
    await page.goto(addressOf(file));
    await page.waitForSelector("main");
    const isOwn = (address) => address.startsWith(addressOf("rman"));
    assert.deepEqual(fetched.filter((address) => !isOwn(address) && !address.startsWith("data:")), [], "it loads nothing else");
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= 360), "it fits a phone");

    const links = await page.evaluate(() => [...document.links].map((link) => link.href));
    for (const link of links.filter((link) => link.startsWith("file:"))) {
      assert.ok(existsSync(fileURLToPath(link)), `${link} exists`);
    }
    const deadAnchors = await page.evaluate(() =>
      [...document.querySelectorAll('a[href^="#"]')]
        .map((link) => decodeURIComponent(link.hash.slice(1)))
        .filter((id) => !document.getElementById(id)));
    assert.deepEqual(deadAnchors, []);
    assert.deepEqual(await findings(page), [], "in light colours, on a phone");

    await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: "dark" }]);
    await page.setViewport(SIZES.desktop);
    const lastEntry = await page.evaluate(() => [...document.querySelectorAll("dt")].at(-1)?.id);
    if (lastEntry) {
      await page.evaluate((id) => (location.hash = encodeURIComponent(id)), lastEntry);
      const top = await page.evaluate(() => document.querySelector(":target").getBoundingClientRect().top);
      assert.ok(top >= 0 && top < 800, "an anchor brings its entry into view");
    }
    assert.deepEqual(await findings(page), [], "in dark colours, on a wide screen");
    assert.deepEqual(errors, []);
  });
}
