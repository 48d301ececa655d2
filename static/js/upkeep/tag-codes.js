// Checks tag codes, as maintenance/upkeep/tag_codes.py does. Printed tags depend on the format, so
// never change it.

const ALPHABET = "23456789ACDEFHKMNPRTWXY";
const LENGTH = 8;

/** @param {string} body */
function checkCharacter(body) {
  const weighted = [...body].map((character, at) => (at + 1) * ALPHABET.indexOf(character));
  return ALPHABET[weighted.reduce((sum, each) => sum + each) % ALPHABET.length];
}

/**
 * Returns the valid code in typed text or a scanned URL, if any. Case and host are ignored.
 * @param {string} typed
 */
export function codeIn(typed) {
  const text = typed.trim().toUpperCase();
  const code = text.replace(/^.*\/T\/|[\s-]|\/$/g, "");
  const wellFormed = code.length === LENGTH && [...code].every((each) => ALPHABET.includes(each));
  return wellFormed && code.at(-1) === checkCharacter(code.slice(0, -1)) ? code : undefined;
}
