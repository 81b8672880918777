// Finding and making elements. Text from the program is only ever set as text.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function find(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no #${id}`);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/**
 * Fills `element` with `characters`, of which those from `start` to `end` are marked.
 * @param {HTMLElement} element
 * @param {string[]} characters
 * @param {number} start
 * @param {number} end
 */
export function fillMarked(element, characters, start, end) {
  const mark = make("mark", "", characters.slice(start, end).join(""));
  element.replaceChildren(characters.slice(0, start).join(""), mark, characters.slice(end).join(""));
  return mark;
}

/**
 * Centres `element` in `container` along each axis on which it is out of sight. Unlike
 * `scrollIntoView`, this leaves the page itself where it is.
 * @param {HTMLElement} container
 * @param {HTMLElement} element
 */
export function reveal(container, element) {
  const outer = container.getBoundingClientRect();
  const inner = element.getBoundingClientRect();
  const [top, left] = [inner.top - outer.top, inner.left - outer.left];
  if (top < 0 || top + inner.height > container.clientHeight) {
    container.scrollTop += top - (container.clientHeight - inner.height) / 2;
  }
  if (left < 0 || left >= container.clientWidth) {
    container.scrollLeft += left - container.clientWidth / 2;
  }
}

/** @param {number} number */
export function grouped(number) {
  return number.toLocaleString("en");
}

export function darkPreference() {
  return matchMedia("(prefers-color-scheme: dark)");
}

export function isDark() {
  const chosen = document.documentElement.style.colorScheme;
  return chosen ? chosen === "dark" : darkPreference().matches;
}

export function toggleTheme() {
  document.documentElement.style.colorScheme = isDark() ? "light" : "dark";
}
