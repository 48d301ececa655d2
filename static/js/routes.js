// Which screen an address shows. The service worker has a pattern for the same addresses.

/**
 * @typedef {object} Route
 * @property {RegExp} path it captures a drive's `id` or its `tag`
 * @property {"anyone" | "viewer" | "mechanic"} role the least that may see it
 * @property {boolean} [standsAlone] it needs no sign-in, sync or storage
 * @property {boolean} [isRare] it is loaded only when it is opened
 * @property {() => Promise<{open: OpenScreen}>} load
 */

/** @param {string} ending */
const onADrive = (ending) => RegExp(`^/d/(?<id>[^/]+)${ending}$`);

/** @type {Route[]} */
export const ROUTES = [
  { path: /^\/$/, role: "viewer", load: () => import("./screens/home.js") },
  { path: /^\/scan$/, role: "viewer", load: () => import("./screens/scan.js") },
  {
    path: /^\/calc$/,
    role: "anyone",
    standsAlone: true,
    load: () => import("./screens/calculator.js"),
  },
  {
    path: /^\/gauge$/,
    role: "anyone",
    standsAlone: true,
    isRare: true,
    load: () => import("./screens/gauge.js"),
  },
  { path: /^\/phone$/, role: "anyone", load: () => import("./screens/phone.js") },
  { path: /^\/register$/, role: "mechanic", load: () => import("./screens/register.js") },
  { path: /^\/t\/(?<tag>[^/]+)$/i, role: "viewer", load: () => import("./screens/drive.js") },
  { path: onADrive(""), role: "viewer", load: () => import("./screens/drive.js") },
  { path: onADrive("/belts"), role: "mechanic", load: () => import("./screens/new-belts.js") },
  { path: onADrive("/inspect"), role: "mechanic", load: () => import("./screens/inspection.js") },
  { path: onADrive("/note"), role: "mechanic", load: () => import("./screens/note.js") },
  { path: onADrive("/edit"), role: "mechanic", load: () => import("./screens/edit.js") },
  { path: onADrive("/manage"), role: "viewer", load: () => import("./screens/manage.js") },
];

/** @param {string} path */
export const routeFor = (path) => ROUTES.find((route) => route.path.test(path));
