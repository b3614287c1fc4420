export function find<Kind extends Element>(id: string, kind: new () => Kind): Kind {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page lacks #${id}`);
  return element;
}

export function input(id: string): HTMLInputElement {
  return find(id, HTMLInputElement);
}

/** The value of the radio button that is on. */
export function chosen(name: string): string {
  return document.querySelector<HTMLInputElement>(`[name="${name}"]:checked:enabled`)?.value ?? '';
}

export function onClick(id: string, listen: () => void): void {
  find(id, HTMLElement).addEventListener('click', listen);
}

/** The second click of a double click, or a later one. */
export function isRepeat({ detail }: MouseEvent): boolean {
  return detail > 1;
}

/** For what a double click should do only once. */
export function onSingleClick(id: string, listen: () => void): void {
  find(id, HTMLElement).addEventListener('click', (event) => isRepeat(event) || listen());
}

/** Everything that comes from a file goes through here, and so is never taken for markup. */
export function setText(id: string, text: string): void {
  const element = find(id, HTMLElement);
  // A screen reader would repeat it.
  if (element.textContent !== text) element.textContent = text;
}

export function setShown(id: string, shown: boolean): void {
  find(id, HTMLElement).hidden = !shown;
}

/** Sets custom properties, for the style sheet to place things by. */
export function setStyle(element: HTMLElement, values: Record<string, string | number>): void {
  for (const [name, value] of Object.entries(values)) {
    element.style.setProperty(`--${name}`, String(value));
  }
}

export function showBitmap(canvas: HTMLCanvasElement, bitmap: ImageBitmap): void {
  [canvas.width, canvas.height] = [bitmap.width, bitmap.height];
  canvas.getContext('bitmaprenderer')?.transferFromImageBitmap(bitmap);
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(value, high));
}

/** Some browsers go on reading a file for a while after its download has begun. */
const DOWNLOAD_MS = 60_000;

export function save(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}
