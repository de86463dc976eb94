// @ts-check
"use strict";

const FRAME_MILLISECONDS = 120;

const form = /** @type {HTMLFormElement} */ (document.getElementById("controls"));
const slider = /** @type {HTMLInputElement} */ (document.getElementById("slider"));
const button = /** @type {HTMLButtonElement} */ (document.getElementById("play"));
/** @type {NodeListOf<HTMLElement | SVGElement>} */
const layers = document.querySelectorAll("[data-view], [data-field], [data-frame]");
/** @type {number | undefined} */
let timer;

/**
 * Shows the layers whose data attributes all list the value of their control.
 * @returns {void}
 */
function show() {
  const chosen = new FormData(form);
  for (const layer of layers) {
    const shows = Object.entries(layer.dataset).every(([control, values]) =>
      values?.split(" ").includes(String(chosen.get(control))),
    );
    layer.classList.toggle("off", !shows);
  }
}

/** @returns {void} */
function advance() {
  slider.valueAsNumber = (slider.valueAsNumber + 1) % (Number(slider.max) + 1);
  show();
}

/**
 * @param {boolean} plays
 * @returns {void}
 */
function play(plays) {
  clearInterval(timer);
  timer = plays ? setInterval(advance, FRAME_MILLISECONDS) : undefined;
  button.textContent = plays ? "Pause" : "Play";
}

form.addEventListener("input", show);
slider.addEventListener("input", () => play(false));
button.addEventListener("click", () => play(timer === undefined));
