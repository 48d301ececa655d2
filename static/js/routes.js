// Maps each URL to its screen. FIELD_PATH in workers/service.js must match the same URLs.

/**
 * @typedef {object} Route
 * @property {RegExp} path may capture a drive's `id` or `tag`
 * @property {"anyone" | "viewer" | "mechanic"} role the lowest role that may see the screen
 * @property {boolean} [isStandalone] the screen needs no sign-in, sync or storage
 * @property {() => Promise<{open: OpenScreen}>} load a screen's code runs only once it is needed
 */

/** @param {string} ending */
const onADrive = (ending) => RegExp(`^/d/(?<id>[^/]+)${ending}$`);

/** @type {Route[]} */
const ROUTES = [
  { path: /^\/$/, role: "viewer", load: () => import("./screens/home.js") },
  { path: /^\/scan$/, role: "viewer", load: () => import("./screens/scan.js") },
  {
    path: /^\/calc$/,
    role: "anyone",
    isStandalone: true,
    load: () => import("./screens/calculator.js"),
  },
  {
    path: /^\/gauge$/,
    role: "anyone",
    isStandalone: true,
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
  { path: onADrive("/manage"), role: "viewer", load: () => import("./screens/drive.js") },
];

/** @param {string} path */
export const routeFor = (path) => ROUTES.find((route) => route.path.test(path));
