// Decodes QR codes with zxing-wasm off the main thread. Only this worker may compile WebAssembly.

importScripts("../vendor/zxing_reader.js");
ZXingWASM.prepareZXingModule({
  overrides: { locateFile: () => new URL("../vendor/zxing_reader.wasm", location.href).href },
});

/** @param {MessageEvent<ImageData>} event */
self.onmessage = ({ data, ports: [port] }) =>
  ZXingWASM.readBarcodes(data, { formats: ["QRCode"], tryHarder: true }).then(
    (found) => port.postMessage(found.map(({ text }) => text)),
    reportError,
  );
