// A WebM or MKV that states a length beyond its last frame is cut short, or it ends with a pause.
// Only its elements tell which. Each is an ID, a size and a body, as RFC 8794 has it.

const WINDOW_BYTES = 1 << 20;
const MAX_HEADER_BYTES = 12;

/** The leading zeros of a number's first byte count the bytes that follow it. */
function lengthAt(bytes: Uint8Array, at: number): number {
  return Math.clz32(bytes[at] ?? 0) - 23;
}

/** Whether the last element ends where the file does. */
export async function isWholeMatroska(file: Blob): Promise<boolean> {
  let [window, windowStart, at] = [new Uint8Array(), 0, 0];
  while (at < file.size) {
    if (at + MAX_HEADER_BYTES > windowStart + window.length) {
      window = new Uint8Array(await file.slice(at, at + WINDOW_BYTES).arrayBuffer());
      windowStart = at;
    }
    const sizeAt = at - windowStart + lengthAt(window, at - windowStart);
    const length = lengthAt(window, sizeAt);
    const [first = 0, ...rest] = window.subarray(sizeAt, sizeAt + length);
    const mask = 0xff >> length;
    // A recorder leaves the size open, as all ones. The element's children then follow.
    const isOpen = (first & mask) === mask && rest.every((byte) => byte === 0xff);
    const size = isOpen ? 0 : rest.reduce((sum, byte) => 256 * sum + byte, first & mask);
    at = windowStart + sizeAt + length + size;
  }
  return at === file.size;
}
