// The "This phone" screen: readiness for offline use, unsent work, sites, and signing out.

import { downloadFile } from "../device/files.js";
import { installHint } from "../device/install.js";
import { readiness } from "../device/readiness.js";
import { userAgrees } from "../page/dialog.js";
import { control, element, fill, main, part } from "../page/dom.js";
import { show, tell } from "../page/screen.js";
import { counted, when } from "../page/words.js";
import { setState, state } from "../store/database.js";
import { clear, exclusively } from "../store/fleet.js";
import { isOwn, unsent } from "../store/outbox.js";
import { fromFile, toFile } from "../sync/outbox-file.js";
import { ask, ROOT } from "../sync/server.js";
import { sync, syncError } from "../sync/sync.js";
import { unsentItem } from "../views/unsent.js";

// No event tells a page that the service worker has cached a file, so the screen polls.
const REFRESH_MS = 500;
const SYNC_ERRORS = {
  signal: "The server is out of reach. Work is kept here and sent when it is back.",
  sign_in: "Sign in to sync. Unsent work is kept.",
  intercepted: "Another page is answering in place of Beltcheck. Work is kept here.",
  storage: "This phone's storage is full or failing. Free some space.",
  server: "The server has a fault. Work is kept here and tried again.",
};

async function maySignOut() {
  const { length } = await unsent();
  const kept = "Unsent work stays on this phone until whoever made it signs in here again.";
  const text = `${counted(length, "record")} not sent yet. ${kept}`;
  return !length || userAgrees({ title: "Sign out?", text, action: "Sign out now" });
}

async function signOut() {
  if (!(await maySignOut())) return;
  const { me } = await state();
  await exclusively(() => clear({ signed_out: me?.session }));
  await sync();
  location.href = ROOT + (syncError === "sign_in" ? "/login" : "/");
}

async function saveFile() {
  const name = `beltcheck-unsent-${new Date().toISOString().slice(0, 10)}.json`;
  await downloadFile(new File([await toFile()], name, { type: "application/json" }));
}

/** @param {HTMLInputElement} input */
async function importFile(input) {
  const [chosen] = input.files ?? [];
  input.value = "";
  try {
    tell(`${counted(await fromFile(chosen), "record")} taken in.`);
  } catch (error) {
    tell(/** @type {Error} */ (error).message, "bad");
  }
  sync();
}

/** @param {HTMLInputElement[]} boxes */
async function holdTickedSites(boxes) {
  const sites = boxes.filter(({ checked }) => checked).map(({ value }) => value);
  await exclusively(() => setState({ sites, cursor: "", synced_at: undefined }));
  sync();
}

/** @param {HTMLElement} container */
async function chooseSites(container) {
  const { sites: held = [] } = await state();
  /** @type {{items: string[]} | undefined} */
  const reply = await ask("/sites").catch(() => undefined);
  if (!reply) {
    const holds = held.join(", ") || "every site";
    container.textContent = `This phone holds ${holds}. Changing that needs signal.`;
    return;
  }
  const empty = held.filter((site) => !reply.items.includes(site));
  const boxes = [...empty, ...reply.items].map((value) => {
    const checked = held.includes(value);
    return Object.assign(document.createElement("input"), { type: "checkbox", value, checked });
  });
  const labels = boxes.map((box) =>
    element("label.tick", box, box.value, empty.includes(box.value) && " (it has no drives)"),
  );
  container.replaceChildren(...labels);
  container.onchange = () => holdTickedSites(boxes);
}

/** @param {import("../device/readiness.js").Need[]} needs */
function showReadiness(needs) {
  const ready = needs.every(({ met, optional }) => met || optional);
  part(main, "ready").className = `notice ${ready ? "good" : "bad"}`;
  fill(main, {
    ready: ready ? "Ready for offline use" : "Not ready for offline use",
    needs: needs.map(({ met, yes, no }) => element("li", met ? `✓ ${yes}` : `✗ ${no}`)),
    install: installHint(),
  });
}

/**
 * @param {State} state
 * @param {Entry[]} waiting
 */
function showSync({ me, synced_at }, waiting) {
  const last = synced_at ? `Last synced ${when(synced_at)}. ` : "Not synced yet. ";
  fill(main, {
    last: [last, syncError && SYNC_ERRORS[syncError]],
    who: me && `Signed in as ${me.name}, ${me.role}.`,
  });
  const offered = {
    save: me && waiting.length,
    relay: me?.role === "admin" && waiting.some((entry) => !isOwn(entry, me)),
    in: !me || syncError === "sign_in",
    out: me,
    choose: me,
  };
  for (const [name, isOffered] of Object.entries(offered)) part(main, name).hidden = !isOffered;
}

class PhoneScreen {
  constructor() {
    this.marker = part(main, "ready");
    this.listed = "";
    this.timer = setInterval(() => this.refresh(), REFRESH_MS);
  }

  async refresh() {
    const now = await state();
    const [needs, waiting] = [await readiness(now), await unsent()];
    if (!this.marker.isConnected) return;
    showReadiness(needs);
    showSync(now, waiting);
    // Redraw the list only when it changes, or a correction that is being typed would be lost.
    const listing = JSON.stringify([waiting, now.me]);
    if (listing === this.listed) return;
    this.listed = listing;
    fill(main, { unsent: waiting.map((entry) => unsentItem(entry, waiting, now.me)) });
  }

  leave() {
    clearInterval(this.timer);
  }
}

export async function open() {
  show("phone", "This phone");
  const file = control(main, "file");
  file.onchange = () => importFile(file);
  part(main, "sync").onclick = () => sync();
  part(main, "relay").onclick = () => sync(true);
  part(main, "out").onclick = signOut;
  part(main, "save").onclick = saveFile;
  part(main, "choose").ontoggle = () => chooseSites(part(main, "sites"));
  const screen = new PhoneScreen();
  await screen.refresh();
  return screen;
}
