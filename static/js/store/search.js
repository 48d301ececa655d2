// Searches and sorts the drives on the phone.

const collator = new Intl.Collator(undefined, { numeric: true });

/**
 * Compares names in natural order, so that Pump 2 comes before Pump 10.
 * @param {Card} a
 * @param {Card} b
 */
export const byName = (a, b) => collator.compare(a.name, b.name);

/**
 * Removes case, hyphens and accents, so that C-210 finds C210 and Pena finds Peña.
 * @param {string} text
 */
function searchable(text) {
  const parted = text.normalize("NFKD");
  return parted.replace(/[\p{M}-]/gu, "").toLowerCase();
}

/**
 * @param {Card[]} all
 * @param {string} search
 */
export function matching(all, search) {
  const words = searchable(search).split(/\s+/);
  const found = all.filter(({ name, site = "", tag = "", belt, asset = "" }) => {
    const text = searchable(`${name} ${site} ${tag} ${belt} ${asset}`);
    return words.every((word) => text.includes(word));
  });
  return found.sort(byName);
}
