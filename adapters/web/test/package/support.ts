import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import type { Picture } from 'gifwright';

export function setting(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set: use ./run web test`);
  return value;
}

export const ball = new Uint8Array(readFileSync(join(setting('TESTDATA'), 'ball.gif')));

/** What a native program writes, given a command that lacks its last input and its output. */
export function native(command: string, input: Uint8Array): Uint8Array {
  const [program = '', ...words] = command.split(' ');
  const settings = { input, cwd: setting('TESTDATA'), maxBuffer: 1 << 28, stdio: 'pipe' as const };
  const path = join(setting('TOOLS'), program);
  return new Uint8Array(execFileSync(path, [...words, '-', '-q', '-o', '-'], settings));
}

export function pixelsOf(pictures: Iterable<Picture>): Uint8Array {
  return new Uint8Array(Buffer.concat(Array.from(pictures, ({ data }) => new Uint8Array(data))));
}

/** Drifting, grainy gradients of far more than 256 colors, with a corner that fades out. */
export function footage(count: number, width = 61, height = 45): Picture[] {
  let noise = 1;
  return Array.from({ length: count }, (_, time) => {
    const data = new Uint8ClampedArray(width * height * 4);
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        noise = (noise * 48271) % 2147483647;
        const wave = 128 + 100 * Math.sin((x + 3 * time) / 9) + (noise % 8);
        data.set([wave, (255 * y) / height, 4 * (x + time), 20 * (x + y)], 4 * (y * width + x));
      }
    }
    return { data, width, height };
  });
}

/** A GIF of one pixel on a canvas of any size. */
export function dotOnCanvas(width: number, height: number): Uint8Array {
  const screen = [width & 255, width >> 8, height & 255, height >> 8, 0x80, 0, 0];
  const table = [255, 0, 0, 0, 0, 0];
  const image = [0x2c, 0, 0, 0, 0, 1, 0, 1, 0, 0, 2, 2, 0x44, 0x01, 0];
  return Uint8Array.from([...Buffer.from('GIF89a'), ...screen, ...table, ...image, 0x3b]);
}
