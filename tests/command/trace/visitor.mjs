// Added to a trace page by the tests. It does what `#actions` lists, as a visitor would, and then
// replaces the page by what could be seen after each action.

/** @typedef {{key: string} | {slider: string, value: number} | {click: string, down?: number}} Action */

/** @param {string} selector */
function element(selector) {
  const found = document.querySelector(selector);
  if (!found) throw new Error(`nothing matches ${selector}`);
  return found;
}

/** @param {Action} action */
function perform(action) {
  if ("key" in action) {
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key: action.key, bubbles: true }));
  } else if ("slider" in action) {
    const slider = Object.assign(element(action.slider), { value: action.value });
    slider.dispatchEvent(new Event("input"));
  } else {
    const { top, height } = element(action.click).getBoundingClientRect();
    const clientY = top + height * (action.down ?? 0.5);
    element(action.click).dispatchEvent(new MouseEvent("click", { clientY }));
  }
}

/** @param {string} selector */
function text(selector) {
  return document.querySelector(selector)?.textContent ?? null;
}

/** Each row of the picture, with a letter for each colour and a space where nothing is drawn. */
function picture() {
  const canvas = /** @type {HTMLCanvasElement} */ (element("#picture"));
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const letters = new Map([[0, " "]]);
  /** @param {number} colour */
  const letter = (colour) => {
    if (!letters.has(colour)) letters.set(colour, String.fromCharCode(64 + letters.size));
    return letters.get(colour);
  };
  return Array.from({ length: canvas.height }, (_, row) => {
    const { data } = context.getImageData(0, row, canvas.width, 1);
    return Array.from(new Uint32Array(data.buffer), letter).join("");
  });
}

/** Whether any cell of the picture has its character drawn in it. */
function showsCharacters() {
  const canvas = /** @type {HTMLCanvasElement} */ (element("#glyphs"));
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  return !canvas.hidden && context.getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean);
}

function look() {
  const pointer = document.querySelector("#tape mark");
  return {
    lifetime: text("#lifetime-text"),
    line: text(".row[aria-current] .number"),
    marked: text("#listing mark"),
    pointer: pointer && [...(pointer.previousSibling?.textContent ?? "")].length,
    tape: text("#tape"),
    printed: text("#printed"),
    status: text("#status"),
    cuts: text("#cuts"),
    source: Array.from(document.querySelectorAll(".row code"), (code) => code.textContent),
    counts: Array.from(document.querySelectorAll(".row .count"), (count) => count.textContent),
    output: text("#output"),
    picture: picture(),
    showsCharacters: showsCharacters(),
    background: getComputedStyle(document.body).backgroundColor,
    title: document.title,
    requests: performance.getEntriesByType("resource").length,
  };
}

/** @type {Action[]} */
const actions = JSON.parse(text("#actions") ?? "");
const sights = actions.map((action) => {
  perform(action);
  return look();
});
/** @param {string} character */
const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
document.documentElement.textContent = JSON.stringify(sights).replace(/[^ -~]|[<>&]/g, escaped);
