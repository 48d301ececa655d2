declare const RELEASE: {
  version: string;
  shell: string;
  offline: string;
  files: string[];
  decoder: string[];
};
declare const ZXingWASM: typeof import("zxing-wasm/reader");

declare class AudioWorkletProcessor {
  port: MessagePort;
}
declare function registerProcessor(name: string, processor: unknown): void;
