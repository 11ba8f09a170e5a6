// Checks a site in a browser: SITE=directory node --test site.test.js
// CHROMIUM names the browser, if it is not Debian's.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import axe from "axe-core";
import { chromium } from "playwright-core";

const site = resolve(process.env.SITE);
const files = readdirSync(site).filter((name) => name.endsWith(".html"));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
after(() => browser.close());

test("the Nu checker finds no error", () => {
  assert.ok(files.length > 1, `${site} has no pages`);
  const jar = createRequire(import.meta.url).resolve("vnu-jar/build/dist/vnu.jar");
  const run = spawnSync("java", ["-Xss4m", "-jar", jar, "--errors-only", site], { encoding: "utf8" });
  assert.equal(run.stderr, "");
  assert.equal(run.status, 0);
});

async function findings(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => axe.run({ resultTypes: ["violations"] }));
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 120)}`);
}

for (const file of files) {
  test(file, async (t) => {
    const page = await browser.newPage({ viewport: { width: 360, height: 640 } });
    t.after(() => page.close());
    const fetched = [];
    page.on("request", (request) => request.isNavigationRequest() || fetched.push(request.url()));
    await page.goto(pathToFileURL(resolve(site, file)).href);
    assert.deepEqual(fetched, [], "it needs no other file");
    assert.equal(await page.evaluate(() => document.scripts.length), 0, "it has no script");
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

    await page.emulateMedia({ colorScheme: "dark" });
    await page.setViewportSize({ width: 1280, height: 800 });
    const lastEntry = await page.evaluate(() => [...document.querySelectorAll("dt")].at(-1)?.id);
    if (lastEntry) {
      await page.evaluate((id) => (location.hash = encodeURIComponent(id)), lastEntry);
      const top = await page.evaluate(() => document.querySelector(":target").getBoundingClientRect().top);
      assert.ok(top >= 0 && top < 800, "an anchor brings its entry into view");
    }
    assert.deepEqual(await findings(page), [], "in dark colours, on a wide screen");
  });
}
