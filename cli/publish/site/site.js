// The script of a site: the search box, the filter of a page's entries, and the copy buttons.
// It is no module, because a page that is opened from a disk may load none. The types are in
// JSDoc, and `tests/web/run` checks them. A page's text only ever becomes `textContent`.
"use strict";

/**
 * A page with some of its other names and entries, as `search.rs` writes it.
 * @typedef {[address: string, name: string, section: string, summary: string | null,
 *   names: [name: string, section: string][], entries: [label: string, anchor?: string, within?: string][]]} Row
 * @typedef {{address: string, title: string, note: string, score: number}} Result
 * @typedef {{text: string, section: string, words: string[]}} Query
 */

const MOST_RESULTS = 30;
/** Words that the search data leaves out of summaries. */
const COMMON_WORDS = new Set("a an and by for from in is of on or the to with".split(" "));

/**
 * @template {keyof HTMLElementTagNameMap} Name
 * @param {Name} name
 * @param {Record<string, string>} attributes
 * @param {(string | Node)[]} children
 */
function element(name, attributes, ...children) {
  const made = document.createElement(name);
  Object.entries(attributes).forEach(([attribute, value]) => made.setAttribute(attribute, value));
  made.append(...children);
  return made;
}

// ---- Loading the search data

/** @type {Map<string, Promise<unknown>>} */
const requested = new Map();
/** @type {Map<string, unknown>} */
const arrived = new Map();
Object.assign(window, { rmanSearchData: arrived.set.bind(arrived) });

/** @param {string} file */
function load(file) {
  const data = requested.get(file) ?? new Promise((resolve, reject) => {
    const script = element("script", { src: file, charset: "utf-8" });
    script.addEventListener("load", () => resolve(arrived.get(file)));
    script.addEventListener("error", () => {
      requested.delete(file);
      reject(new Error(`${file} cannot be loaded`));
    });
    document.head.append(script);
  });
  requested.set(file, data);
  return data;
}

/**
 * The rows of the block that would have a word. Words that it is the start of may go on in the next.
 * @param {string} word
 */
async function rowsWith(word) {
  const firstWords = /** @type {string[]} */ (await load("rman-search.js"));
  /** @param {string} wanted */
  const blockOf = (wanted) => Math.max(0, firstWords.findLastIndex((first) => first <= wanted));
  const numbers = new Set([blockOf(word), blockOf(stem(word))]);
  if (word.length > 2 && firstWords[blockOf(word) + 1]?.startsWith(word)) numbers.add(blockOf(word) + 1);
  const blocks = await Promise.all([...numbers].map((number) => load(`rman-search-${number}.js`)));
  return /** @type {Row[][]} */ (blocks).flat();
}

// ---- Ranking

/**
 * The runs of letters and digits in a text. One that has none, such as `[`, is a word itself.
 * @param {string} text
 */
const wordsOf = (text) => text.toLowerCase().match(/[\p{Alphabetic}\p{N}]+/gu) ?? (text ? [text] : []);

/** @param {string} word */
const stem = (word) => word.replace(/(?<=.{4})(ing|ed|es|s)$/, "");

/**
 * Reads what was typed. `printf(3)`, `printf.3` and `3 printf` name a section.
 * @param {string} typed
 * @returns {Query}
 */
function parse(typed) {
  const [, before, text = typed, within, after] = /^(?:(\d[a-z]*) +)?(.+?)(?: ?\((\d\w*)\)?|\.(\d[a-z]*))?$/.exec(typed) ?? [];
  const words = wordsOf(text);
  // In `ls -a`, the `a` is no common word.
  const telling = words.filter((word) => !COMMON_WORDS.has(word) || /(^| )-/.test(text));
  return { text, section: before ?? within ?? after ?? "", words: telling.length > 0 ? telling : words };
}

/**
 * How well some words cover a query: 1 if they have each of its words, less for each that they only
 * continue, and 0 if one is missing.
 * @param {Query} query
 * @param {string[]} words
 */
function cover(query, words) {
  const shares = query.words.map((wanted) => {
    if (words.includes(wanted)) return 1;
    if (words.some((word) => stem(word) === stem(wanted))) return 0.9;
    return wanted.length > 1 && words.some((word) => word.startsWith(stem(wanted))) ? 0.6 : 0;
  });
  return Math.min(...shares);
}

/**
 * The score of a page under one name. The exact name comes first, then names that start so, and then
 * summaries, of which a short one says more.
 * @param {Query} query
 * @param {string} name
 * @param {string} summary
 */
function scoreOfPage(query, name, summary) {
  const [own, wanted] = [name.toLowerCase(), query.text.toLowerCase()];
  if (own === wanted) return name === query.text ? 1000 : 960;
  if (wordsOf(name).join(" ") === query.words.join(" ") && !wanted.startsWith("-")) return 900;
  const words = wordsOf(`${name} ${summary}`);
  const inText = cover(query, words) && 420 + 200 * cover(query, words) + 20 * cover(query, wordsOf(name)) - 2 * words.length;
  return Math.max(own.startsWith(wanted) ? 660 - 8 * Math.min(own.length - wanted.length, 12) : 0, inText);
}

/**
 * The score of an entry. It is high if the query is the page's name and one of the entry's own.
 * @param {Query} query
 * @param {string} page
 * @param {string} label
 * @param {string} within
 */
function scoreOfEntry(query, page, label, within) {
  const [own, outer] = [wordsOf(label), wordsOf(`${page} ${within}`)];
  const share = cover(query, [...own, ...outer]);
  if (!share || !query.words.some((word) => cover({ ...query, words: [word] }, own))) return 0;
  const pageWords = wordsOf(page);
  const namesPage = query.words.length > pageWords.length && pageWords.every((word, at) => query.words[at] === word);
  const rest = query.words.slice(namesPage ? pageWords.length : 0).join(" ");
  const names = label.split(", ");
  const isWhole = names.some((name) => wordsOf(name).join(" ") === rest);
  const isAsTyped = names.some((name) => name === query.text || query.text.endsWith(` ${name}`));
  const isOption = query.text.startsWith("-");
  return 330 + 120 * share + (namesPage ? 230 : 0) + (isWhole ? 100 : 0) + (isAsTyped ? (isOption ? 200 : 25) : 0)
    - 3 * own.length - (within ? 10 : 0);
}

/**
 * @param {Query} query
 * @param {Row} row
 * @returns {Result[]}
 */
function resultsIn(query, [unusualAddress, name, section, summary, otherNames, entries]) {
  const address = unusualAddress || `${name}.${section}.html`;
  // People look for commands most often.
  const bonus = /^[18]/.test(section) ? 25 : 0;
  const page = `${name}${section && `(${section})`}`;
  /** @type {[string, string][]} */
  const names = summary === null ? [] : [[name, section], ...otherNames];
  const asPages = names.filter(([, own]) => own.startsWith(query.section)).map(([other, own], index) => ({
    address,
    title: `${other}${own && `(${own})`}`,
    note: other === name ? summary ?? "" : `${page}: ${summary}`,
    score: scoreOfPage(query, other, summary ?? "") - Math.min(index, 1) * 5,
  }));
  const asEntries = entries.filter(() => section.startsWith(query.section)).map(([label, anchor = label, within = ""]) => ({
    address: `${address}#${encodeURIComponent(anchor).replaceAll("%2F", "/")}`,
    title: label,
    note: within ? `${page} › ${within}` : page,
    score: scoreOfEntry(query, name, label, within),
  }));
  return [...asPages, ...asEntries].filter(({ score }) => score > 0).map((own) => ({ ...own, score: own.score + bonus }));
}

/** @param {string} typed */
async function search(typed) {
  const query = parse(typed);
  const rows = new Set((await Promise.all(query.words.map(rowsWith))).flat());
  // The `.3` in `python3.3` is no section after all.
  const readings = query.section && /\.\w+$/.test(typed) ? [query, { text: typed, section: "", words: wordsOf(typed) }] : [query];
  const results = readings.flatMap((reading) => [...rows].flatMap((row) => resultsIn(reading, row)));
  results.sort((a, b) => b.score - a.score);
  const seen = new Set();
  return results.filter(({ address }) => !seen.has(address) && seen.add(address)).slice(0, MOST_RESULTS);
}

// ---- The search box

/**
 * @param {HTMLFormElement} form
 * @param {HTMLInputElement} input
 */
function setUpSearch(form, input) {
  const list = element("div", { id: "~results", role: "listbox", "aria-label": "Results", tabindex: "-1" });
  const status = element("p", { role: "status" });
  const popup = element("div", { class: "results", hidden: "" }, list, status);
  form.append(popup);
  Object.assign(input, { role: "combobox", autocomplete: "off", autocapitalize: "off", spellcheck: false });
  input.setAttribute("aria-controls", list.id);
  input.setAttribute("aria-keyshortcuts", "/");
  let [shown, selected, timer] = ["", 0, 0];

  /** @param {boolean} isOpen */
  function open(isOpen) {
    popup.hidden = !isOpen;
    list.hidden = list.childElementCount === 0;
    input.setAttribute("aria-expanded", String(isOpen && !list.hidden));
  }

  /** @param {number} index */
  function select(index) {
    const options = [...list.children];
    selected = (index + options.length) % options.length;
    options.forEach((option, at) => option.setAttribute("aria-selected", String(at === selected)));
    options[selected]?.scrollIntoView({ block: "nearest" });
    input.setAttribute("aria-activedescendant", options[selected]?.id ?? "");
  }

  async function update() {
    const typed = input.value.trim();
    const results = await (typed ? search(typed) : Promise.resolve([])).catch(() => null);
    if (typed !== input.value.trim()) return;
    list.replaceChildren(...(results ?? []).map(({ address, title, note }, index) =>
      element("a", { id: `~result-${index}`, role: "option", href: address, tabindex: "-1" }, title, " ", element("span", {}, note))));
    const found = results?.length ? "↑ ↓ to choose, Enter to open" : "No name, summary or entry has these words.";
    status.textContent = results ? found : "The search data cannot be loaded.";
    shown = typed;
    open(typed !== "");
    select(0);
  }

  open(false);
  input.addEventListener("input", () => {
    // Waiting for a pause spares loading the data for each start of a word, above all a short one.
    clearTimeout(timer);
    timer = setTimeout(update, /(^|\W)\w{1,2}$/.test(input.value) ? 350 : 120);
  });
  input.addEventListener("focus", () => open(shown !== ""));
  input.addEventListener("keydown", (event) => {
    if (event.key === "Escape" && !popup.hidden) open(false);
    else if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      open(shown !== "");
      select(selected + (event.key === "ArrowDown" ? 1 : -1));
    } else return;
    event.preventDefault();
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    clearTimeout(timer);
    if (shown !== input.value.trim()) await update();
    /** @type {HTMLElement | undefined} */ (list.children[selected])?.click();
  });
  // A click in the list must not take the focus, whose loss closes it.
  popup.addEventListener("mousedown", (event) => event.preventDefault());
  list.addEventListener("click", () => input.blur());
  input.addEventListener("blur", () => open(false));
  document.addEventListener("keydown", (event) => {
    if (event.key === "/" && !(event.target instanceof HTMLInputElement) && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      input.focus();
      input.select();
    }
  });
}

// ---- The list of a page's entries

/** @param {HTMLDetailsElement} details */
function setUpFilter(details) {
  const [summary, list] = [details.querySelector("summary"), details.querySelector("ul")];
  if (!summary || !list) return;
  const input = element("input", { type: "search", placeholder: "Filter this page's entries", "aria-label": "Filter the entries", autocapitalize: "off" });
  const [items, total] = [[...list.children], summary.textContent];
  summary.setAttribute("aria-live", "polite");
  details.before(input);

  input.addEventListener("input", () => {
    const typed = input.value.trim();
    const words = typed.toLowerCase().split(/ +/);
    const ranked = items.flatMap((item) => {
      const link = item.querySelector("a");
      const names = link?.lastChild?.textContent?.trim().split(", ") ?? [];
      const tests = [
        (/** @type {string} */ name) => name === typed,
        (/** @type {string} */ name) => name.replace(/^-+/, "").toLowerCase() === words.at(-1),
        (/** @type {string} */ name) => name.replace(/^-+/, "").toLowerCase().startsWith(words.at(-1) ?? ""),
        () => true,
      ];
      const matches = link && words.every((word) => link.textContent.toLowerCase().includes(word));
      return matches ? [{ item, rank: tests.findIndex((test) => names.some(test)) }] : [];
    });
    list.replaceChildren(...(typed ? ranked.toSorted((a, b) => a.rank - b.rank).map(({ item }) => item) : items));
    summary.textContent = typed ? `${ranked.length} of ${total}` : total;
    details.open = true;
  });
  input.addEventListener("keydown", (event) => {
    const first = list.querySelector("a");
    if (event.key === "Enter" && input.value.trim()) first?.click();
    else if (event.key === "ArrowDown") {
      details.open = true;
      first?.focus();
    } else return;
    event.preventDefault();
  });
  list.addEventListener("keydown", (event) => {
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    const stops = [input, ...list.querySelectorAll("a")];
    stops[stops.findIndex((stop) => stop === event.target) + (event.key === "ArrowDown" ? 1 : -1)]?.focus();
    event.preventDefault();
  });
  document.querySelector(".back")?.addEventListener("click", () => (details.open = true));
}

// ---- Copying examples

/**
 * What to copy of an example. Of a shell session that is the commands, without prompts and output.
 * @param {string} example
 */
function commandsIn(example) {
  const lines = example.replace(/[‐−]/g, "-").replaceAll("\u00a0", " ").split("\n");
  const usual = /^\s*(?:[\w.@:~/-]*\$|[\w.-]*%|>>>) +(?=\S)/;
  const root = /^\s*[\w.@:~/-]*# +(?=[a-z./])/;
  // A `#` may as well start a comment. It is a prompt if a command with options or a path follows, or
  // if no line can be the command that it comments on.
  const marked = lines.filter((line) => root.test(line));
  const isRoot = marked.some((line) => /^\s*\S*# +[\w./-]+( \w+)? (--?\w|\/|[|<>] )/.test(line))
    || marked.length === lines.filter((line) => line.trim() && !/^\s/.test(line)).length;
  const prompts = isRoot ? [usual, root] : [usual];
  const commands = [];
  let [goesOn, endMark] = [false, ""];
  for (const line of lines) {
    const prompt = prompts.find((own) => own.test(line));
    if (endMark || goesOn) commands.push(line.replace(/^> /, ""));
    else if (prompt) commands.push(line.replace(prompt, ""));
    else continue;
    const last = commands.at(-1) ?? "";
    endMark = endMark ? (last.trim() === endMark ? "" : endMark) : /<<-? ?['"]?(\w+)/.exec(last)?.[1] ?? "";
    goesOn = /(\\|\||&&)$/.test(last);
  }
  return (commands.length > 0 ? commands : lines).join("\n");
}

/**
 * A page that is served without TLS has no `navigator.clipboard`.
 * @param {string} text
 */
async function copy(text) {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  document.addEventListener("copy", (event) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  }, { once: true });
  if (!document.execCommand("copy")) throw new Error("copying is refused");
}

/** @param {HTMLPreElement} example */
function addCopyButton(example) {
  const [box, button] = [element("div", { class: "example" }), element("button", { type: "button" }, "Copy")];
  example.replaceWith(box);
  box.append(example, button);
  button.addEventListener("click", async () => {
    button.textContent = await copy(commandsIn(example.textContent)).then(() => "Copied", () => "Not copied");
    setTimeout(() => (button.textContent = "Copy"), 1500);
  });
}

for (const input of document.querySelectorAll("input")) {
  if (input.form?.role === "search") setUpSearch(input.form, input);
}
document.querySelectorAll("details").forEach(setUpFilter);
document.querySelectorAll("pre").forEach(addCopyButton);
