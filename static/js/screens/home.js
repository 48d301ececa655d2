// The home screen: scan or search for a drive, and see the day's round.

import { fixed } from "../belts/units.js";
import { showBadge } from "../device/badge.js";
import { gaugeUnit } from "../device/gauge.js";
import { installHint } from "../device/install.js";
import { position } from "../device/place.js";
import { control, element, fill, link, main, part, theForm } from "../page/dom.js";
import { focusReadingOnNextScreen } from "../page/focus.js";
import { go, show, tell } from "../page/screen.js";
import { counted } from "../page/words.js";
import { state } from "../store/database.js";
import { cards } from "../store/fleet.js";
import * as rounds from "../store/round.js";
import { byName, matching } from "../store/search.js";
import { codeIn } from "../upkeep/tag-codes.js";
import { notSaved } from "../views/not-saved.js";
import { reminderLine } from "../views/reminders.js";
import { siteLine } from "../views/site.js";
import { toBring } from "../views/to-bring.js";

/** @param {string} site a site that this phone is set to sync */
const emptySite = (site) =>
  element(
    "p.notice",
    `There are no drives at ${site}. `,
    link("a", "/phone", "Choose other sites"),
  );

const [FIRST_PAGE_SIZE, PAGE_SIZE] = [30, 100];
const EVERY_SITE = "\t"; // no site name can contain a tab
const KM_IN_A_MILE = 1.609344;

/**
 * @param {Card[]} all
 * @param {string} search
 * @param {Place} [here]
 */
function listing(all, search, here) {
  if (search) {
    const found = matching(all, search);
    return { found, heading: `${counted(found.length, "drive")} found` };
  }
  const there = rounds.atChosenSite(all);
  if (here) {
    const inUse = there.filter(({ status }) => status !== "retired");
    return { found: rounds.nearestFirst(inUse, here), heading: "Nearest first" };
  }
  const due = rounds.inRoundOrder(there);
  const done = due.filter(rounds.isDone).length;
  if (due.length)
    return { found: due, heading: done ? `Due: ${done} of ${due.length} checked today` : "Due" };
  const heading = all.length ? "Nothing is due this week" : "No drives yet";
  return { found: [...there].sort(byName), heading };
}

/**
 * @param {number} km
 * @param {Units} units
 */
function formatDistance(km, units) {
  if (km === Infinity) return "no place yet";
  return units === "si" ? `${fixed(km, 1)} km` : `${fixed(km / KM_IN_A_MILE, 1)} mi`;
}

/**
 * @param {Card} card
 * @param {string} [far]
 */
function row(card, far) {
  const status = card.status !== "in_service" && card.status.replaceAll("_", " ");
  const about = element("small", ...siteLine(card, card.belt, status, far));
  const [due, isDone] = [rounds.dueSoon(card), rounds.isDone(card)];
  const done = isDone && element("span.reminder.color-ok", "✓ Checked today");
  const opening = link(
    "a",
    `/d/${card.id}`,
    element("b", card.name),
    about,
    ...due.map(reminderLine),
    done,
  );
  const wantsReading = due.some(({ kind }) => !["inspection", "defect", "measure"].includes(kind));
  if (wantsReading && !isDone) opening.addEventListener("click", focusReadingOnNextScreen);
  return element("li", opening);
}

/** @param {string} code */
const tagRow = (code) => element("li", link("a", `/t/${code}`, element("b", `Open tag ${code}`)));

class HomeScreen {
  /** @param {Me} me */
  constructor(me) {
    this.me = me;
    /** @type {Card[]} */
    this.all = [];
    /** @type {Place | undefined} The phone's position, which is never stored or sent. */
    this.here = undefined;
    this.most = FIRST_PAGE_SIZE;
    this.synced = false;
    this.sitesOffered = "";
    this.search = control(main, "search");
    this.search.oninput = () => this.list();
    theForm().onsubmit = (event) => {
      event.preventDefault();
      this.openTheOnlyMatch();
    };
    part(main, "more").onclick = () => {
      this.most += PAGE_SIZE;
      this.list();
    };
    this.listenToTheRound();
  }

  listenToTheRound() {
    const [site, order] = [control(main, "site"), control(main, "order")];
    order.value = rounds.round().order;
    site.oninput = () => {
      rounds.changeRound({ site: site.value === EVERY_SITE ? undefined : site.value });
      this.list();
    };
    order.oninput = () => {
      rounds.changeRound({ order: order.value });
      this.here = undefined;
      this.list();
      if (order.value === "near") this.locate();
    };
    part(main, "locate").onclick = () => this.locate();
    part(main, "packing").ontoggle = () => this.list();
  }

  async locate() {
    tell("Finding where this phone is…", "");
    const { latitude, longitude } = await position();
    if (!this.search.isConnected) return;
    tell("");
    if (rounds.round().order === "near") this.here = [latitude, longitude];
    this.list();
  }

  offerSites() {
    const sites = [...new Set(this.all.map(({ site = "" }) => site))];
    sites.sort((a, b) => a.localeCompare(b, undefined, { numeric: true }));
    if (this.sitesOffered === JSON.stringify(sites)) return;
    this.sitesOffered = JSON.stringify(sites);
    const chosen = rounds.round().site;
    const options = sites.map(
      (site) => new Option(site || "(no site)", site, false, site === chosen),
    );
    control(main, "site").replaceChildren(new Option("All sites", EVERY_SITE), ...options);
  }

  showRound() {
    part(main, "round").hidden = Boolean(this.search.value.trim()) || this.all.length < 2;
    part(main, "locate").hidden = rounds.round().order !== "near";
    if (!part(main, "packing").hasAttribute("open")) return;
    const toDo = rounds
      .inRoundOrder(rounds.atChosenSite(this.all))
      .filter((card) => !rounds.isDone(card));
    const unit = gaugeUnit() || (this.me.units === "si" ? "N" : "lbf");
    fill(main, {
      bring: toDo.length ? toBring(toDo, unit) : element("li", "Nothing is left to do."),
    });
  }

  list() {
    const { here } = this;
    const { found, heading } = listing(this.all, this.search.value.trim(), here);
    const code = codeIn(this.search.value);
    const rows = found
      .slice(0, this.most)
      .map((card) =>
        row(card, here && formatDistance(rounds.distance(here, card.place), this.me.units)),
      );
    fill(main, {
      heading: this.synced || this.all.length ? heading : "Fetching the drives…",
      list: [code && !found.length && tagRow(code), ...rows],
    });
    part(main, "more").hidden = found.length <= this.most;
    this.showRound();
  }

  openTheOnlyMatch() {
    const search = this.search.value.trim();
    const code = codeIn(search);
    const found = search ? matching(this.all, search) : [];
    if (code) go(`/t/${code}`);
    else if (found.length === 1) go(`/d/${found[0].id}`);
  }

  async refresh() {
    this.all = await cards();
    const { synced_at, empty_sites = [] } = await state();
    this.synced = Boolean(synced_at);
    showBadge(this.all);
    if (!this.search.isConnected) return;
    this.offerSites();
    this.list();
    fill(main, { install: installHint(), "not-saved": notSaved(this.me, this.all) });
    fill(main, { "empty-sites": empty_sites.map(emptySite) });
  }
}

/** @type {OpenScreen} */
export async function open({ me }) {
  show("home", "Drives");
  part(main, "register").hidden = me.role === "viewer";
  const screen = new HomeScreen(me);
  await screen.refresh();
  return screen;
}
