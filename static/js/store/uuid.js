// Generates ids for the entries that are made on the phone.

/** Returns a random UUID. `crypto.randomUUID` is not available over plain HTTP. */
export function uuid() {
  const random = [...crypto.getRandomValues(new Uint8Array(32))];
  const hex = random.map((byte) => (byte % 16).toString(16)).join("");
  return hex.replace(/(.{8})(.{4}).(.{3}).(.{3})/, "$1-$2-4$3-8$4-");
}
