// Types for engineering-tables.js, which the server builds from the JSON files that Python reads.
// Only calculating new targets needs these tables, so they load after the first screen.

interface Profile {
  k_m: number;
  k_y: number;
  over_datum?: number;
  length_add?: number[];
  usual_force: number;
}
interface WoodsTables {
  diameters: number[];
  basic: Rows;
  add_on: Rows;
  length_factor: Rows;
}

export const markings: typeof import("../../maintenance/belts/tables/markings.json");
export const standard: {
  profiles: Record<string, Profile>;
  minimum_sheave: Record<string, number>;
  metric_twin_and_minimum_sheave_mm: Record<string, [string, number]>;
  arc_factor: Rows;
  travel: Record<string, Rows>;
};
type BySection = Record<string, number[][]>;
export const makers: Record<
  "continental" | "fenner" | "rosta" | "ribbed" | "carlisle",
  BySection
> & {
  continental_row: Record<string, string>;
  wedge_stiffness: Record<string, number>;
};
export const carlisle: Record<"table_30" | "table_31" | "table_32", Record<string, number>> & {
  table_33: BySection;
  table_34: { columns: string[]; rows: Rows };
};
export const masses: Record<"published" | "estimated", Record<string, number[]>>;
export const design: {
  rating: Record<string, number[]>;
  stock: BySection;
  speed_ratio: number[][];
  length_factor: Record<string, Rows>;
};
export const woods: { ratios: number[]; arc_factor: Rows } & Record<"5VP" | "8VP", WoodsTables>;
