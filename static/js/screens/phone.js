// This phone: whether it is ready for offline use, what is unsent, its sites, and signing out.

import { control, counted, element, fill, main, part, show, tell, when } from "../parts/dom.js";
import { installHint, readiness } from "../parts/install.js";
import { setState, state } from "../store/database.js";
import { clear, exclusively } from "../store/fleet.js";
import { entries, fromFile, toFile } from "../store/outbox.js";
import { ask, ROOT } from "../store/server.js";
import { sync, trouble } from "../store/sync.js";
import { unsentItem } from "./unsent.js";

const TROUBLES = {
  signal: "The server is out of reach. Work is kept here and sent when it is back.",
  sign_in: "Sign in to sync. Unsent work is kept.",
  storage: "This phone's storage is full or failing. Free some space.",
  server: "The server has a fault. Work is kept here and tried again.",
};

async function signOut() {
  const unsent = (await entries()).filter(({ sent }) => !sent).length;
  const warning = `${counted(unsent, "record")} not sent yet. Unsent work stays on this phone until whoever made it signs in here again. Sign out?`;
  if (unsent && !confirm(warning)) return;
  const { me } = await state();
  await exclusively(() => clear({ signed_out: me?.session }));
  await sync();
  location.href = ROOT + (trouble === "sign_in" ? "/login" : "/");
}

async function saveFile() {
  const file = new Blob([await toFile()], { type: "application/json" });
  const download = `beltcheck-unsent-${new Date().toISOString().slice(0, 10)}.json`;
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download }).click();
}

/** @param {HTMLElement} holder */
async function chooseSites(holder) {
  const { sites: held = [] } = await state();
  try {
    /** @type {{items: string[]}} */
    const { items } = await ask("/sites");
    const boxes = items.map((value) =>
      Object.assign(document.createElement("input"), {
        type: "checkbox",
        value,
        checked: held.includes(value),
      }),
    );
    holder.replaceChildren(...boxes.map((box) => element("label.tick", box, box.value)));
    holder.onchange = async () => {
      const sites = boxes.filter(({ checked }) => checked).map(({ value }) => value);
      await exclusively(() => setState({ sites, cursor: "", synced_at: undefined }));
      sync();
    };
  } catch {
    holder.textContent = `This phone holds ${held.join(", ") || "every site"}. Changing that needs signal.`;
  }
}

export async function phone() {
  show("phone", "This phone");
  const screen = part(main, "ready");
  part(main, "sync").onclick = () => sync();
  part(main, "relay").onclick = () => sync(true);
  part(main, "out").onclick = signOut;
  part(main, "save").onclick = saveFile;
  part(main, "choose").ontoggle = () => chooseSites(part(main, "sites"));
  const file = control(main, "file");
  file.onchange = async () => {
    const [chosen] = file.files ?? [];
    file.value = "";
    await fromFile(chosen).then(
      (count) => tell(`${counted(count, "record")} taken in.`),
      (error) => tell(error.message, "bad"),
    );
    sync();
  };

  let listed = "";
  const refresh = async () => {
    const now = await state();
    const { me, synced_at } = now;
    const needs = await readiness(now);
    const unsent = (await entries()).filter(({ sent }) => !sent);
    if (!screen.isConnected) return;
    const ready = needs.every(([met, needed]) => met || !needed);
    screen.className = `notice ${ready ? "good" : "bad"}`;
    fill(main, {
      ready: ready ? "Ready for offline use" : "Not ready for offline use",
      needs: needs.map(([met, , words]) => element("li", met ? "✓ " : "✗ ", words)),
      install: installHint(),
      last: [
        synced_at ? `Last synced ${when(synced_at)}. ` : "Not synced yet. ",
        trouble && TROUBLES[trouble],
      ],
      who: me && `Signed in as ${me.name}, ${me.role}.`,
    });
    const hidden = {
      save: !unsent.length || !me,
      relay: me?.role !== "admin" || unsent.every(({ owner }) => owner.id === me.id),
      in: Boolean(me) && trouble !== "sign_in",
      out: !me,
      choose: !me,
    };
    for (const [name, value] of Object.entries(hidden)) part(main, name).hidden = value;
    if (listed !== JSON.stringify([unsent, me])) {
      listed = JSON.stringify([unsent, me]); // else a half-mended record would be wiped
      fill(main, { unsent: unsent.map((entry) => unsentItem(entry, unsent, me)) });
    }
  };
  await refresh();
  const timer = setInterval(refresh, 1500);
  return { refresh, leave: () => clearInterval(timer) };
}
