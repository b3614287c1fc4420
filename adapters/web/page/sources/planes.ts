// From a frame's planes to sRGB, by the programs' own code: see native/planes.cpp. A canvas shows
// PQ and HLG dim and gray, and in Chromium it makes the blues of usual video too weak.

import { VideoSample } from 'mediabunny';

import { Call, Machine, flat } from '../../package/src/machine.js';

interface Planes {
  /** Returns the address for a frame's planes. */
  room(size: number): number;
  /** These two return the address of the RGBA. */
  usual(): number;
  hdr(): number;
}

/** As ITU-T H.273 numbers them. */
const HDR_TRANSFERS: Record<string, number | undefined> = { pq: 16, hlg: 18 };
const PRIMARIES: Record<string, number | undefined> = { bt709: 1, smpte170m: 1, smpte432: 12 };
const BT2020 = 9;

let module: WebAssembly.Module | undefined;

export function isHdr({ colorSpace }: VideoSample): boolean {
  return HDR_TRANSFERS[colorSpace.transfer ?? ''] !== undefined;
}

/** Whether a matrix alone makes sRGB of it. */
function isUsual({ format, codedWidth, codedHeight, colorSpace }: VideoSample): boolean {
  const { matrix, primaries, transfer } = colorSpace;
  return (
    format === 'I420' &&
    (codedWidth | codedHeight) % 2 === 0 &&
    ['bt709', 'smpte170m', 'bt470bg'].includes(matrix ?? '') &&
    PRIMARIES[primaries ?? 'bt709'] === 1 &&
    ['bt709', 'smpte170m', 'iec61966-2-1'].includes(transfer ?? 'bt709')
  );
}

/** The largest power of two up to `wanted` that leaves both sides even. */
function evenStep(wanted: number, { codedWidth, codedHeight }: VideoSample): number {
  let step = 1;
  while (2 * step <= wanted && (codedWidth | codedHeight) % (4 * step) === 0) step *= 2;
  return step;
}

/** It holds one frame's planes at a time. */
export class PlaneConverter {
  #machine: Machine<Planes> | undefined;

  /**
   * Copies the planes, or gives nothing where the browser has to draw the frame. The function
   * converts them. To save time, it may shrink them by up to the factor `step`.
   */
  async take(sample: VideoSample): Promise<((step: number) => VideoSample) | undefined> {
    const [, shape, bits = '8'] = /^I(420|422|444)A?(?:P(1[02]))?$/.exec(sample.format ?? '') ?? [];
    const entry = isHdr(sample) ? 'hdr' : 'usual';
    if (!shape || (entry === 'usual' && !isUsual(sample))) return undefined;
    module ??= await WebAssembly.compile(await (await fetch('planes.wasm')).arrayBuffer());
    const machine = (this.#machine ??= new Machine<Planes>(module));
    const { codedWidth: width, codedHeight: height, colorSpace, rotation, flip } = sample;
    const size = sample.allocationSize();
    const address = machine.exports.room(size);
    await sample.copyTo(machine.bytes(address, size));
    const facts = {
      ...{ width, height, bits, shiftX: shape !== '444', shiftY: shape === '420' },
      transfer: HDR_TRANSFERS[colorSpace.transfer ?? ''],
      primaries: PRIMARIES[colorSpace.primaries ?? ''] ?? BT2020,
      isBt709: colorSpace.matrix === 'bt709',
      fullRange: colorSpace.fullRange ?? false,
    };
    return (wanted) => {
      const step = entry === 'hdr' ? Math.min(wanted, width, height) : evenStep(wanted, sample);
      machine.call = new Call([], flat({ ...facts, step }));
      const pixels = machine.exports[entry]();
      const [codedWidth, codedHeight] = [Math.floor(width / step), Math.floor(height / step)];
      const init = { format: 'RGBX', codedWidth, codedHeight, timestamp: 0 } as const;
      const frame = new VideoFrame(machine.bytes(pixels, 4 * codedWidth * codedHeight), init);
      return new VideoSample(frame, { rotation, flip });
    };
  }
}
