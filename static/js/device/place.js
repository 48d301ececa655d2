// Gets the phone's GPS position when the user asks, and links to directions in the phone's map app.

import { _ } from "../text.js";

const GPS = { enableHighAccuracy: true, timeout: 60e3, maximumAge: 30e3 };
const UNKNOWN = _(
  "This phone could not find its location. Allow location, and try again in the open.",
);

/** @returns {Promise<GeolocationCoordinates>} */
export const position = () =>
  new Promise((resolve, reject) => {
    const refuse = () => reject(new Error(UNKNOWN));
    navigator.geolocation.getCurrentPosition(({ coords }) => resolve(coords), refuse, GPS);
  });

/**
 * Returns a link to driving directions. Only Android supports `geo:` links.
 * @param {Place} place
 */
export function directionsTo(place) {
  const to = place.join(",");
  if (/Android/.test(navigator.userAgent)) return `geo:${to}?q=${to}`;
  if (/iPhone|iPad|Macintosh/.test(navigator.userAgent))
    return `https://maps.apple.com/?daddr=${to}`;
  return `https://www.google.com/maps/dir/?api=1&destination=${to}`;
}
