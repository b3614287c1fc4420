import { PICTURE_MS } from '../messages.js';
import { type Context, Refusal, type Shot, type Source, quoted, sourceOf } from './source.js';

function bitmapOf(file: File): Promise<ImageBitmap> {
  return createImageBitmap(file).catch((cause: unknown) => {
    const sentence = `${quoted(file)} is no video, GIF or picture that this browser can read.`;
    throw new Refusal(sentence, { cause });
  });
}

/** As large as it fits, in the middle. */
async function drawWithin(context: Context, file: File): Promise<void> {
  const bitmap = await bitmapOf(file);
  const { canvas } = context;
  const scale = Math.min(canvas.width / bitmap.width, canvas.height / bitmap.height);
  // A margin of under a pixel comes only from rounding the canvas.
  const fit = (side: number, room: number) => (room - side * scale <= 1 ? room : side * scale);
  const [width, height] = [fit(bitmap.width, canvas.width), fit(bitmap.height, canvas.height)];
  const [left, top] = [(canvas.width - width) / 2, (canvas.height - height) / 2];
  context.drawImage(bitmap, left, top, width, height);
  bitmap.close();
}

/** The files go in the natural order of their names, 2 before 10. The first gives the size. */
export async function openPictures(unordered: readonly [File, ...File[]]): Promise<Source> {
  const names = new Intl.Collator('en', { numeric: true });
  const files: [File, ...File[]] = [...unordered];
  files.sort((a, b) => names.compare(a.name, b.name));
  const first = await bitmapOf(files[0]);
  const { width, height } = first;
  first.close();

  const all = files.map((file, i): Shot => ({
    fromMs: i * PICTURE_MS,
    toMs: (i + 1) * PICTURE_MS,
    draw: (context) => drawWithin(context, file),
  }));
  const timing = { durationMs: all.length * PICTURE_MS, fps: 1, still: all.length === 1, plays: 0 };
  return sourceOf({ kind: 'pictures', width, height, ...timing, comments: [] }, all);
}
