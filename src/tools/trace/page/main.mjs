// Keeps the picture, the source and the two tapes at one step, and moves that step.

import { fillMarked, find, grouped, make, reveal, toggleTheme } from "./elements.mjs";
import { Listing } from "./listing.mjs";
import { Picture } from "./picture.mjs";
import { frameAt, lastFrame } from "./recording.mjs";
/** @import { Frame, Lifetime, Recording } from "./recording.mjs" */

/** Playing shows a frame this often, and skips steps to get through a lifetime in so many frames. */
const FRAME_MILLISECONDS = 80;
const MOST_FRAMES = 150;
/** About how many characters fill a line of a tape, and the most lines that a tape takes. */
const TAPE_WIDTH = 100;
const TAPE_LINES = 4;

/** @type {Recording} */
const recording = JSON.parse(find("data", HTMLElement).textContent ?? "");
const { lifetimes } = recording;
const stepSlider = find("step", HTMLInputElement);
const playButton = find("play", HTMLElement);
const statusLine = find("status", HTMLElement);

/** Both count from 1. */
const position = { lifetime: 1, step: 1 };
/** @type {ReturnType<typeof setInterval> | undefined} */
let timer;
/** How many lifetimes the output pane covers. */
let outputLifetimes = 0;

describeRun();
const listing = new Listing(recording.rows);
const picture = new Picture(find("history", HTMLElement), (index) => go(index + 1, 1));
picture.show(lifetimes.map(({ tape }, index) => ({ lifetime: index + 1, tape })));
listen();
followAddress();

function describeRun() {
  const steps = lifetimes.reduce((sum, lifetime) => sum + lifetime.steps, 0);
  const longest = lifetimes.reduce((most, { tape }) => Math.max(most, tape.length), 1);
  document.title = `${recording.name} · sixmat trace`;
  find("name", HTMLElement).textContent = recording.name;
  find("summary", HTMLElement).textContent =
    `${counted(lifetimes.length, "lifetime")} · ${counted(steps, "step")}`;
  const cuts = find("cuts", HTMLElement);
  cuts.append(...recording.cuts.map((cut) => make("li", "", cut)));
  cuts.hidden = recording.cuts.length === 0;
  const lines = Math.min(Math.ceil(longest / TAPE_WIDTH), TAPE_LINES);
  document.body.style.setProperty("--lines", String(lines));
}

/**
 * @param {number} count
 * @param {string} noun
 */
function counted(count, noun) {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * @param {number} value
 * @param {number} most
 */
function within(value, most) {
  return Math.max(1, Math.min(Math.trunc(value) || 1, most));
}

/**
 * Shows a step, or the nearest one that there is.
 * @param {number} lifetime
 * @param {number} step
 */
function go(lifetime, step) {
  position.lifetime = within(lifetime, lifetimes.length);
  const life = lifetimes[position.lifetime - 1];
  position.step = within(step, lastFrame(life));
  const frame = frameAt(recording, position.lifetime, position.step);
  showSlider(life);
  showTapes(life, frame);
  statusLine.textContent = describeFrame(life, frame);
  listing.mark(frame.site);
  picture.mark(position.lifetime - 1, frame.pointer);
  showOutput(isAtEnd() ? position.lifetime : position.lifetime - 1);
}

/**
 * Moves by `steps`, and from either end of a lifetime into its neighbour.
 * @param {number} steps
 */
function move(steps) {
  const { lifetime, step } = position;
  if (steps > 0 && isAtEnd() && lifetime < lifetimes.length) go(lifetime + 1, 1);
  else if (steps < 0 && step === 1 && lifetime > 1) go(lifetime - 1, Infinity);
  else go(lifetime, step + steps);
}

function isAtEnd() {
  return position.step === lastFrame(lifetimes[position.lifetime - 1]);
}

/** @param {Lifetime} life */
function showSlider(life) {
  const step = isAtEnd() ? "end" : `step ${grouped(position.step)}`;
  const stepText = `${step} of ${grouped(life.steps)}`;
  stepSlider.max = String(lastFrame(life));
  stepSlider.value = String(position.step);
  stepSlider.setAttribute("aria-valuetext", stepText);
  find("step-text", HTMLElement).textContent = stepText;
}

/**
 * @param {Lifetime} life
 * @param {Frame} frame
 */
function showTapes(life, { pointer, printed }) {
  const [tape, next] = [find("tape", HTMLElement), find("printed", HTMLElement)];
  const characters = [...life.tape];
  if (pointer === null || life.length === 0) {
    tape.textContent = life.tape;
  } else {
    // One more cell stands for the end of the tape, or for all that was cut from it.
    const index = Math.min(pointer, characters.length);
    characters.push(characters.length < life.length ? "…" : " ");
    reveal(tape, fillMarked(tape, characters, index, index + 1));
  }
  reveal(next, fillMarked(next, printed, printed.length, printed.length));
}

/** @param {number} finished How many lifetimes have given their output. */
function showOutput(finished) {
  if (finished === outputLifetimes) return;
  outputLifetimes = finished;
  const pane = find("output", HTMLElement);
  pane.textContent = lifetimes.slice(0, finished).map((life) => life.output).join("");
  pane.scrollTop = pane.scrollHeight;
}

/**
 * @param {Lifetime} life
 * @param {Frame} frame
 */
function describeFrame(life, { site, pointer, message }) {
  const missing = isAtEnd() ? life.steps - life.codes.length : 0;
  const parts = [
    message,
    missing > 0 && `${counted(missing, "step")} not recorded`,
    site && `Line ${site.line}, column ${site.column}`,
    pointer !== null && `pointer at ${grouped(pointer)} of ${grouped(life.length)}`,
  ];
  return parts.filter(Boolean).join(" · ");
}

function togglePlaying() {
  clearInterval(timer);
  timer = timer === undefined ? setInterval(playFrame, FRAME_MILLISECONDS) : undefined;
  playButton.textContent = timer === undefined ? "Play" : "Pause";
  // A screen reader could not keep up.
  statusLine.setAttribute("aria-live", timer === undefined ? "polite" : "off");
}

function playFrame() {
  move(Math.ceil(lastFrame(lifetimes[position.lifetime - 1]) / MOST_FRAMES));
  if (isAtEnd() && position.lifetime === lifetimes.length) togglePlaying();
}

/** Goes to the step that the address names, as in `#lifetime=3&step=10`. */
function followAddress() {
  const wanted = new URLSearchParams(location.hash.slice(1));
  go(Number(wanted.get("lifetime")), Number(wanted.get("step")));
}

/** @param {KeyboardEvent} event */
function pressKey(event) {
  const stride = event.shiftKey ? 10 : 1;
  /** @type {Partial<Record<string, () => void>>} */
  const actions = {
    ArrowLeft: () => move(-stride),
    ArrowRight: () => move(stride),
    ArrowUp: () => go(position.lifetime - stride, 1),
    ArrowDown: () => go(position.lifetime + stride, 1),
    Home: () => go(position.lifetime, 1),
    End: () => go(position.lifetime, Infinity),
    " ": togglePlaying,
  };
  const action = actions[event.key];
  const pressesButton = event.key === " " && event.target instanceof HTMLButtonElement;
  if (!action || pressesButton || event.ctrlKey || event.altKey || event.metaKey) return;
  event.preventDefault();
  action();
}

function listen() {
  stepSlider.addEventListener("input", () => go(position.lifetime, stepSlider.valueAsNumber));
  playButton.addEventListener("click", togglePlaying);
  find("previous", HTMLElement).addEventListener("click", () => move(-1));
  find("next", HTMLElement).addEventListener("click", () => move(1));
  find("theme", HTMLElement).addEventListener("click", () => {
    toggleTheme();
    picture.paint();
  });
  addEventListener("hashchange", followAddress);
  addEventListener("keydown", pressKey);
}
