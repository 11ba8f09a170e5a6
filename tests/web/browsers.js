// Starts the browsers that the tests drive. CHROMIUM and FIREFOX name them, if they are not on PATH.
import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import puppeteer from "puppeteer-core";

export const site = resolve(process.env.SITE);
export const addressOf = (file) => pathToFileURL(resolve(site, file)).href;
export const SIZES = { phone: { width: 360, height: 640 }, desktop: { width: 1280, height: 800 } };

const onPath = (...names) =>
  names.flatMap((name) => process.env.PATH.split(delimiter).map((directory) => join(directory, name))).find(existsSync);

export const BROWSERS = {
  Chromium: () => puppeteer.launch({
    executablePath: process.env.CHROMIUM ?? onPath("chromium", "chromium-browser"),
    // Chromium refuses to run as root with its sandbox.
    args: ["--disable-gpu", "--disable-quic", "--disable-component-update", ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])],
  }),
  Firefox: () => puppeteer.launch({ browser: "firefox", executablePath: process.env.FIREFOX ?? onPath("firefox-esr", "firefox") }),
};

/** What axe-core finds wrong with a page as it is now. */
export async function findings(page) {
  await page.evaluate(`${axe.source}; 0`);
  return page.evaluate(async () => {
    const { violations } = await window.axe.run({ resultTypes: ["violations"], preload: false });
    return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 120)}`);
  });
}
