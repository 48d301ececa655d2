// The little that office pages need of a script. They work without it.

import { showStatus } from "./parts/status.js";

if (document.getElementById("sync")) showStatus();

if (document.querySelector("[data-reload]")) setTimeout(() => location.reload(), 1000);

for (const input of /** @type {NodeListOf<HTMLInputElement>} */ (
  document.querySelectorAll("[data-largest]")
)) {
  const largest = Number(input.dataset.largest);
  input.onchange = () =>
    input.setCustomValidity(
      Number(input.files?.[0]?.size) > largest
        ? `This file is over ${largest / 1e6} MB. Split it.`
        : "",
    );
}
