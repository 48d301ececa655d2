// The little that office pages need of a script. They work without it.

import { guardAgainstDoubleTaps } from "./page/double-tap.js";
import { showStatus } from "./page/status.js";

/** @param {HTMLInputElement} input */
function refuseLargeFiles(input) {
  const largest = Number(input.dataset.largest);
  input.onchange = () => {
    const tooLarge = Number(input.files?.[0]?.size) > largest;
    input.setCustomValidity(tooLarge ? `This file is over ${largest / 1e6} MB. Split it.` : "");
  };
}

/** @param {HTMLInputElement} input its data-ticks names the boxes that follow it */
function tickAllWith(input) {
  input.onchange = () => {
    for (const box of document.querySelectorAll("input")) {
      if (box.name === input.dataset.ticks) box.checked = input.checked;
    }
  };
}

/** @param {HTMLInputElement} input Enter would otherwise press the form's first button */
function pressItsOwnButton(input) {
  input.onkeydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    input.form?.requestSubmit(input.form.querySelector(`button[value=${input.dataset.presses}]`));
  };
}

/** @param {MouseEvent} event */
async function fetchLinkedFile(event) {
  const link = /** @type {Element} */ (event.target).closest("a");
  if (!link || !/[.](pdf|csv|xlsx)$|[/]backup$/.test(link.pathname)) return;
  event.preventDefault();
  const { giveFetched } = await import("./device/files.js");
  if (!(await giveFetched(link.href))) location.href = link.href;
}

/** @param {HTMLFormElement} form one whose answer is a file, unless it is refused */
function fetchItsFile(form) {
  form.onsubmit = async (event) => {
    const pressed = /** @type {HTMLButtonElement} */ (event.submitter);
    event.preventDefault();
    const body = new FormData(form);
    body.set(pressed.name, pressed.value);
    const { giveFetched } = await import("./device/files.js");
    if (await giveFetched(form.action, { method: "POST", body })) return;
    form.onsubmit = null;
    form.requestSubmit(pressed);
  };
}

guardAgainstDoubleTaps();
if (navigator.standalone) {
  document.addEventListener("click", fetchLinkedFile);
  for (const form of document.forms) if ("givesFile" in form.dataset) fetchItsFile(form);
}
if (document.getElementById("sync")) showStatus();
if (document.querySelector("[data-reload]")) setTimeout(() => location.reload(), 1000);
for (const input of document.querySelectorAll("input")) {
  if (input.name === "browser_zone") input.value = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if (input.dataset.largest) refuseLargeFiles(input);
  if (input.dataset.ticks) tickAllWith(input);
  if (input.dataset.presses) pressItsOwnButton(input);
}
