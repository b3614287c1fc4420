// Files to give to the page, made by ffmpeg's generators, and looking at the GIFs that come back.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

import type { Frame, Gif } from 'gifwright';

import { scratch } from './browsers.js';

export const [RED, GREEN, BLUE] = [0xe52829, 0x20a040, 0x3050d0];
export const COLORS = [RED, GREEN, BLUE];

export function write(name: string, bytes: Uint8Array | string): string {
  writeFileSync(join(scratch, name), bytes);
  return join(scratch, name);
}

export function generate(name: string, graph: string, coding = ''): string {
  const path = join(scratch, name);
  const words = coding.split(' ').filter(Boolean);
  execFileSync('ffmpeg', ['-v', 'error', '-y', '-filter_complex', graph, ...words, path]);
  return path;
}

export function plain(rgb: number, size: string, seconds = 1): string {
  return `color=0x${rgb.toString(16).padStart(6, '0')}:${size}:r=10:d=${seconds},format=rgb24`;
}

export function picture(name: string, rgb: number, size = '80x60'): string {
  return generate(name, plain(rgb, size), '-frames 1');
}

/** Three seconds of 320x180: on the left a color for each, and on the right what is dear. */
export const SCENE =
  COLORS.map((rgb, i) => `${plain(rgb, '160x180')}[c${i}];`).join('') +
  '[c0][c1][c2]concat=3[left];mandelbrot=160x180:r=10:maxiter=99,trim=end=3,format=rgb24[right];' +
  '[left][right]hstack,scale=out_color_matrix=bt709,format=yuv420p';
export const TAGS = '-colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1';
export const H264 = '-c:v libx264 -preset veryfast';
export const VP9 = '-c:v libvpx-vp9 -deadline realtime -crf 20';
export const mp4 = generate('scene.mp4', SCENE, `${TAGS} ${H264}`);

/** 160x120, and from the top left clockwise: red, green, blue and white. */
export const quarters = generate(
  'quarters.png',
  [RED, GREEN, 0xffffff, BLUE].map((rgb, i) => `${plain(rgb, '80x60')}[q${i}];`).join('') +
    '[q0][q1][q2][q3]xstack=4:0_0|w0_0|0_h0|w0_h0',
  '-frames 1',
);

export function frameAt(gif: Gif, ms: number): Frame {
  for (const frame of gif) if (ms < frame.startMs + frame.delayMs) return frame;
  return assert.fail(`the GIF is over before ${ms} ms`);
}

/** The place is in shares of the width and height. */
export function pixelAt({ data, width, height }: Frame, x: number, y: number): number[] {
  const at = 4 * (Math.floor(y * height) * width + Math.floor(x * width));
  return [...data.subarray(at, at + 4)];
}

export function isNear(found: number[], rgb: number): boolean {
  const wanted = [rgb >> 16, (rgb >> 8) & 255, rgb & 255, 255];
  return wanted.every((value, i) => Math.abs(value - (found[i] ?? NaN)) <= 8);
}

export function assertColor(frame: Frame, x: number, y: number, rgb: number): void {
  const found = pixelAt(frame, x, y);
  assert.ok(
    isNear(found, rgb),
    `frame ${frame.index} shows ${found.join()} for ${rgb.toString(16)}`,
  );
}

/** The GIF shows these colors on its left, each for the same time. */
export function assertColors(gif: Gif, colors: number[]): void {
  colors.forEach((rgb, i) => {
    assertColor(frameAt(gif, ((i + 0.5) * gif.durationMs) / colors.length), 0.25, 0.5, rgb);
  });
}
