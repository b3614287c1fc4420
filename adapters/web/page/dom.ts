export function find<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page lacks #${id}`);
  return element;
}

/** Everything that comes from a file goes through here, and so is never taken for markup. */
export function setText(id: string, text: string): void {
  find(id, HTMLElement).textContent = text;
}

export function setShown(id: string, shown: boolean): void {
  find(id, HTMLElement).hidden = !shown;
}

export function showBitmap(canvas: HTMLCanvasElement, bitmap: ImageBitmap): void {
  [canvas.width, canvas.height] = [bitmap.width, bitmap.height];
  canvas.getContext('bitmaprenderer')?.transferFromImageBitmap(bitmap);
}
