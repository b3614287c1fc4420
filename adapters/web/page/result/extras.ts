// What else can be had of a GIF: its frames, a look at its own size, and its command.

import { find, onClick, save, setShown, setText } from '../dom.js';
import type { Order } from '../messages.js';
import { WorkerSlot } from '../worker.js';
import { type Shell, commandOf, stemOf } from './command.js';
import { showProblem } from './outcome.js';

const dialog = find('actual', HTMLDialogElement);
const picture = find('actual-picture', HTMLImageElement);
const shell = find('shell', HTMLSelectElement);
let zipName = '';

if (navigator.userAgent.includes('Windows')) shell.value = 'powershell';

export function showCommand(order: Order): void {
  const { remark, command } = commandOf(order, shell.value as Shell);
  setText('command-remark', remark);
  setText('command', command);
  for (const id of ['command', 'copy']) setShown(id, command !== '');
  setText('extras-now', '');
}

const packer = new WorkerSlot<Blob, { type: 'packed'; zip: Blob }>('frames', (message) => {
  packer.stop();
  setText('extras-now', '');
  if (message.type === 'packed') save(message.zip, zipName);
  else showProblem(message.sentence);
});

export function saveFrames(gif: Blob, name: string): void {
  zipName = `${stemOf(name)}-frames.zip`;
  setText('extras-now', 'Packing…');
  packer.start(gif);
}

/** As a real image, which can also be copied, dragged, or saved to a phone's photos. */
export function showAtActualSize(gif: Blob): void {
  picture.src = URL.createObjectURL(gif);
  dialog.showModal();
}

dialog.addEventListener('click', ({ target }) => target !== picture && dialog.close());
dialog.addEventListener('close', () => {
  URL.revokeObjectURL(picture.src);
  picture.removeAttribute('src');
});

onClick('copy', () => {
  const command = find('command', HTMLElement);
  // Where the clipboard is not to be had, the selection is ready for the keyboard.
  getSelection()?.selectAllChildren(command);
  if (!isSecureContext) return;
  navigator.clipboard.writeText(command.textContent).then(
    () => setText('extras-now', 'Copied'),
    () => undefined,
  );
});
