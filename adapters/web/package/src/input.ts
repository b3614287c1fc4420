// The files and pictures that callers pass.

import { expect, isObject, real, uint32 } from './rules.js';

/** The bytes of a file. */
export type Input = ArrayBuffer | ArrayBufferView | Blob;

/** sRGB with straight alpha, as RGBA. An `ImageData` is one, and so is a decoded frame. */
export interface Picture {
  readonly data: Uint8ClampedArray | Uint8Array;
  readonly width: number;
  readonly height: number;
  /** The default is the option of that name. */
  readonly delayMs?: number;
}

function isBytes(value: unknown): value is Picture['data'] {
  return ArrayBuffer.isView(value) && (value as Uint8Array).BYTES_PER_ELEMENT === 1;
}

export function checked(picture: Picture, name: string, defaultDelayMs?: number): Picture {
  expect(isObject(picture), name, 'an object with data, width and height');
  const { data, width, height, delayMs = defaultDelayMs } = picture;
  uint32(width, `the width of ${name}`);
  uint32(height, `the height of ${name}`);
  if (delayMs !== undefined) real(delayMs, `the delayMs of ${name}`);
  const isSrgb = !('colorSpace' in picture) || picture.colorSpace === 'srgb';
  expect(isSrgb, `the colorSpace of ${name}`, 'srgb');
  const size = width * height * 4;
  expect(isBytes(data) && data.length === size, `the data of ${name}`, `${size} bytes of RGBA`);
  return { data, width, height, delayMs };
}

export async function bytesOf(input: Input): Promise<Uint8Array> {
  if (ArrayBuffer.isView(input)) {
    return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  }
  if (input instanceof Blob) return new Uint8Array(await input.arrayBuffer());
  // Unlike instanceof, this also knows the buffers of other realms, such as frames.
  const isBuffer = Object.prototype.toString.call(input) === '[object ArrayBuffer]';
  expect(isBuffer, 'a GIF', 'a Uint8Array, an ArrayBuffer or a Blob');
  return new Uint8Array(input);
}
