// Measures the package beside omggif, gifuct-js and the native encoder, and prints the table of
// the benchmark's part `web`. Times are those of the CPU, the least of some rounds in which all
// take turns.

import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

import { decompressFrame, parseGIF } from 'gifuct-js';
import { decode, encode } from 'gifwright';
import { GifReader } from 'omggif';

const ROUNDS = 2;
/** Short jobs are repeated for this long, which also warms the compiler up. */
const MIN_SECONDS = 0.04;

type Contest = Record<string, () => Promise<number> | number>;
/** Seconds, by file and by contestant. */
type Times = Map<string, Record<string, number>>;

async function secondsOf(work: () => unknown): Promise<number> {
  const start = process.cpuUsage();
  for (let runs = 1; ; runs++) {
    await work();
    const { user, system } = process.cpuUsage(start);
    const seconds = (user + system) / 1e6;
    if (seconds >= MIN_SECONDS) return seconds / runs;
  }
}

async function race(contest: Contest): Promise<Record<string, number>> {
  const least: Record<string, number> = {};
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, measure] of Object.entries(contest)) {
      least[name] = Math.min(least[name] ?? Infinity, await measure());
    }
  }
  return least;
}

async function byGifwright(gif: Uint8Array, borrow: boolean): Promise<void> {
  for (const frames = (await decode(gif, { borrow }))[Symbol.iterator](); !frames.next().done; );
}

/** Onto one canvas. Disposal is left to its callers, and left out here. */
function byOmggif(gif: Uint8Array): void {
  const reader = new GifReader(gif);
  const canvas = new Uint8Array(reader.width * reader.height * 4);
  for (let i = 0; i < reader.numFrames(); i++) reader.decodeAndBlitFrameRGBA(i, canvas);
}

/** To a patch of RGBA per frame. Compositing is left to its callers, and left out here. */
function byGifuct(gif: Uint8Array<ArrayBuffer>): void {
  const { frames, gct } = parseGIF(gif.buffer);
  for (const frame of frames) if ('image' in frame) decompressFrame(frame, gct, true);
}

async function decoding(paths: string[]): Promise<Times> {
  const times: Times = new Map();
  // omggif remarks on odd files.
  const { log } = console;
  console.log = () => undefined;
  for (const path of paths) {
    const gif = new Uint8Array(readFileSync(path));
    const contest: Contest = {
      borrowed: () => secondsOf(() => byGifwright(gif, true)),
      copied: () => secondsOf(() => byGifwright(gif, false)),
      omggif: () => secondsOf(() => byOmggif(gif)),
      gifuct: () => secondsOf(() => byGifuct(gif)),
    };
    try {
      times.set(path, await race(contest));
    } catch (error) {
      console.error(`${path} is left out: ${String(error)}`);
    }
  }
  console.log = log;
  return times;
}

async function encoding(paths: string[]): Promise<Times> {
  const times: Times = new Map();
  for (const path of paths) {
    const header = readFileSync(path);
    const [width, height] = [header.readUInt32BE(16), header.readUInt32BE(20)];
    const toRaw = ['-v', 'error', '-i', path, '-f', 'rawvideo', '-pix_fmt', 'rgba', '-'];
    const input = execFileSync('ffmpeg', toRaw, { maxBuffer: 2 ** 31 });
    const size = width * height * 4;
    const frames = Array.from({ length: input.length / size }, (_, i) => ({
      data: input.subarray(i * size, (i + 1) * size),
      width,
      height,
    }));
    const gifs: Uint8Array[] = [];
    const native = () => {
      const script = `TIMEFORMAT='%3U %3S'
        time "$TOOLS/png2gif" - --raw ${width}x${height} --threads 1 -q -o -`;
      const { stdout, stderr } = spawnSync('bash', ['-c', script], { input, maxBuffer: 2 ** 31 });
      gifs.push(stdout);
      return String(stderr).split(' ').reduce((sum, part) => sum + Number(part), 0);
    };
    const web = () => secondsOf(async () => gifs.push(await encode(frames)));
    times.set(path, await race({ native, web }));
    if (new Set(gifs.map((gif) => Buffer.from(gif).toString('latin1'))).size !== 1) {
      throw new Error(`${path}: png2gif writes other bytes`);
    }
  }
  return times;
}

function row(title: string, times: Times, over: string, under: string, worst: 'min' | 'max'): void {
  const column = (name: string) => Array.from(times.values(), (file) => file[name] ?? NaN);
  const sum = (values: number[]) => values.reduce((total, value) => total + value);
  const [overs, unders] = [column(over), column(under)];
  const ratios = overs.map((time, i) => time / (unders[i] ?? NaN));
  const mean = Math.exp(sum(ratios.map(Math.log)) / ratios.length);
  const cells = [mean, sum(overs) / sum(unders), Math[worst](...ratios)];
  console.log(`| ${title} | ${cells.map((cell) => cell.toPrecision(3)).join(' | ')} |`);
}

function filesIn(folder: string, pattern: RegExp): string[] {
  const names = readdirSync(folder).filter((name) => pattern.test(name));
  if (names.length === 0) throw new Error(`${folder} holds nothing like ${pattern.source}`);
  return names.map((name) => join(folder, name));
}

const [gifFolder = '.', clipFolder = '.'] = process.argv.slice(2);
const decoded = await decoding(filesIn(gifFolder, /\.gif$/i));
const encoded = await encoding(filesIn(clipFolder, /png$/i));
const material = `${decoded.size} GIFs, ${encoded.size} clips`;
console.log(`| ${material} | mean | total | worst |\n|---|---|---|---|`);
row("decoding speed, in times omggif's", decoded, 'omggif', 'copied', 'min');
row('with `borrow`', decoded, 'omggif', 'borrowed', 'min');
row("decoding speed, in times gifuct-js's", decoded, 'gifuct', 'copied', 'min');
row('with `borrow`', decoded, 'gifuct', 'borrowed', 'min');
row('encoding time, over `png2gif` on one thread', encoded, 'web', 'native', 'max');
