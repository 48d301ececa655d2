// The twin of maintenance/store/tags.py. Printed tags depend on both: never change them.

const ALPHABET = "23456789ACDEFHKMNPRTWXY";

/** The code in what was typed or scanned, whatever the host. @param {string} typed */
export function codeIn(typed) {
  const code = typed
    .trim()
    .toUpperCase()
    .replace(/^.*\/T\/|[\s-]|\/$/g, "");
  const values = [...code].map((character) => ALPHABET.indexOf(character));
  const total = values.slice(0, -1).reduce((sum, value, at) => sum + (at + 1) * value, 0);
  return values.length === 8 && !values.includes(-1) && total % ALPHABET.length === values[7]
    ? code
    : undefined;
}
