// Marks each sentence that a user sees, so that it is collected in the catalog. A sentence is always
// whole, with named blanks, because another language may need its parts in a different order.

/**
 * Returns the sentence with its blanks filled in.
 * @param {string} text a string literal, such as "Next: {name}"
 * @param {Record<string, unknown>} [blanks]
 */
export const _ = (text, blanks = {}) =>
  text.replace(/\{(\w+)\}/g, (_match, name) => String(blanks[name]));

/**
 * Returns the singular or the plural sentence. Either may use the blank {count}.
 * @param {string} singular
 * @param {string} plural
 * @param {number} count
 * @param {Record<string, unknown>} [blanks]
 */
export const ngettext = (singular, plural, count, blanks) =>
  _(count === 1 ? singular : plural, { count, ...blanks });
