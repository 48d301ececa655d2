// What the belts put on the shafts (API Spec 1B Appendix E), without the sheaves' weight.

/**
 * Both spans of every strand, pulling alike.
 * @param {number} strands
 * @param {number} tension
 * @param {number} arc
 */
export const restingLoad = (strands, tension, arc) =>
  2 * strands * tension * Math.sin(((arc / 2) * Math.PI) / 180);
