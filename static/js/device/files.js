// Giving the user a file. An app on an iPhone's home screen has no downloads: it would show the
// file with no way back. So there the file goes to the share sheet, which can print it or save it.

import { userAgrees } from "../page/dialog.js";
import { element } from "../page/dom.js";

/** @param {File} file */
async function share(file) {
  const [files, title] = [[file], "The file is ready"];
  if (!navigator.canShare?.({ files })) {
    const text =
      "The installed app cannot save this kind of file. Open Beltcheck in Safari for it.";
    await userAgrees({ title: "Not in the app", text, action: "OK" });
  } else if (await userAgrees({ title, text: file.name, action: "Print, save or send it" })) {
    // The question also gives the fresh tap that sharing needs. Closing the sheet is no fault.
    await navigator.share({ files }).catch(() => {});
  }
}

/** @param {File} file */
export async function giveFile(file) {
  if (navigator.standalone) return share(file);
  Object.assign(element("a"), { href: URL.createObjectURL(file), download: file.name }).click();
}

/**
 * Fetch what a link or a form would have opened. Gives false if that turned out to be a page.
 * @param {string} url
 * @param {RequestInit} [options]
 */
export async function giveFetched(url, options) {
  const reply = await fetch(url, options).catch(() => undefined);
  const name = reply?.headers.get("Content-Disposition")?.match(/filename[*]=UTF-8''(.+)/)?.[1];
  if (!reply || !name) return false;
  const content = await reply.blob();
  await giveFile(new File([content], decodeURIComponent(name), { type: content.type }));
  return true;
}
