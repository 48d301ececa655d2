// Counting what this phone has put back after a restore, until someone has read of it.

import { setState, state } from "../store/database.js";

/**
 * A second restore loses the same work again, so its count starts afresh.
 * @param {Me} me
 */
export async function countFrom({ epoch }) {
  const { put_back_since } = await state();
  if (epoch !== put_back_since) await setState({ put_back_since: epoch, put_back: undefined });
}

/** @param {RecoveredCounts} counts */
export async function addRecovered(counts) {
  const found = Object.entries(counts).filter(([, count]) => count);
  if (!found.length) return;
  const { put_back = {} } = await state();
  for (const [name, count] of found) put_back[name] = (put_back[name] ?? 0) + count;
  await setState({ put_back });
}
