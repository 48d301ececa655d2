declare const RELEASE: {
  version: string;
  shell: string;
  offline: string;
  files: string[];
  decoder: string[];
};
declare const ZXingWASM: typeof import("zxing-wasm/reader");
