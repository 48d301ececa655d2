// The outbox as a list, with a way to mend what the server refused.

import { button, element, link, when } from "../parts/dom.js";
import { remove, uuid } from "../store/outbox.js";
import { save, sync } from "../store/sync.js";
import { checklist } from "../tables.js";

const MENDABLE = ["at", "found", "left", "hour_meter", "note", "make", "reason"];

/** @param {Entry} entry @param {Entry[]} all */
function mendForm(entry, all) {
  const faults = entry.refused?.fields ?? {};
  const names = [
    ...new Set([...MENDABLE.filter((name) => entry.body[name]), ...Object.keys(faults)]),
  ].filter((name) => name !== "id");
  const inputs = names.map((name) =>
    Object.assign(document.createElement("textarea"), {
      name,
      rows: 1,
      value: [entry.body[name] ?? ""].flat().join("; "),
    }),
  );
  const resend = () => {
    const body = { ...entry.body };
    for (const { name, value } of inputs)
      body[name] = Array.isArray(body[name])
        ? value.split(";").filter((each) => each.trim())
        : value;
    const mended = { ...entry, body, refused: undefined };
    if (!faults.id) return save([mended]);
    const id = uuid(); // the old one is taken, so the entries that wait on it must follow
    const followers = all
      .filter(({ after }) => after === entry.id)
      .map((each) => ({ ...each, after: id }));
    return save([{ ...mended, id }, ...followers]).then(() => remove([entry]));
  };
  const fields = inputs.map((input) =>
    element("label.field", input.name.replaceAll("_", " "), input),
  );
  return element("div", ...fields, button("Send again", resend));
}

/** @param {Entry} entry @param {Entry[]} all @param {Me | undefined} me */
export function unsentItem(entry, all, me) {
  const { id, type, shown, owner, refused } = entry;
  const what = shown ? checklist.kinds[shown.kind] : type === "drive" ? "New drive" : "Photo";
  const mine = owner.id === me?.id;
  const discard = async () => {
    if (!confirm("Discard this for good, with any records and photos that depend on it?")) return;
    await remove(all.filter((each) => [each.id, each.after, each.drive_id].includes(id)));
    sync();
  };
  const mendable = refused && (mine || me?.role === "admin");
  return element(
    "li",
    // Signed out, the phone says whose work is waiting, but nothing of the drive.
    element("h3", what, me && `: ${entry.drive_name}`),
    element(
      "small",
      shown && `${when(shown.at)} · `,
      owner.name,
      !mine && ", who must sign in to send it",
    ),
    refused && me && element("p.notice.bad", `Refused: ${refused.error}`),
    mendable &&
      (type === "drive" ? link("a.button", `/register?mend=${id}`, "Mend") : mendForm(entry, all)),
    mendable && button("Discard", discard),
  );
}
