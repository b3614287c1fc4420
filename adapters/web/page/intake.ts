// How files come in: picked, dropped or pasted. They are opened in the order in which they came.

import { find, input, setText } from './dom.js';
import type { Opened } from './messages.js';
import { showProblem } from './result/outcome.js';
import { WorkerSlot } from './worker.js';

/** `adds` is whether the files join the others, or else replace them. */
type Take<What> = (what: What, adds: boolean) => void;

/** The files that lie directly in a folder. */
async function filesIn(folder: FileSystemDirectoryEntry): Promise<File[]> {
  const reader = folder.createReader();
  const files: File[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((...to) => reader.readEntries(...to));
    if (batch.length === 0) return files;
    for (const entry of batch.filter(({ isFile }) => isFile) as FileSystemFileEntry[]) {
      files.push(await new Promise<File>((...to) => entry.file(...to)));
    }
  }
}

async function filesOf(data: DataTransfer): Promise<File[]> {
  const lists = Array.from(data.items, async (item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    if (!entry?.isDirectory) return file ? [file] : [];
    return filesIn(entry as FileSystemDirectoryEntry).catch(() => []);
  });
  return (await Promise.all(lists)).flat();
}

function onPick(id: string, take: (files: File[]) => void): void {
  const picker = input(id);
  picker.addEventListener('change', () => {
    if (picker.files?.length) take([...picker.files]);
    // The same file may be picked again.
    picker.value = '';
  });
}

/** Hands on the files that are dropped anywhere, or pasted. An empty folder gives none. */
function onDrop(take: Take<File[]>): void {
  const hasList = () => !find('list', HTMLElement).closest('[hidden]');
  const isOnList = ({ target }: Event) =>
    hasList() && target instanceof Element && target.closest('#timeline') !== null;
  const mark = (over?: DragEvent) => {
    document.body.classList.toggle('dragging', over !== undefined);
    document.body.classList.toggle('adding', over !== undefined && isOnList(over));
  };
  addEventListener('paste', ({ clipboardData, target }) => {
    // Text that is copied from a document often comes with a picture of itself.
    const isField = target instanceof HTMLTextAreaElement || target instanceof HTMLInputElement;
    if (isField && clipboardData?.types.includes('text/plain')) return;
    // A paste has no place, and whoever has a list is collecting pictures.
    if (clipboardData?.files.length) take([...clipboardData.files], hasList());
  });
  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    mark(event);
  });
  addEventListener('dragleave', () => mark());
  addEventListener('drop', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    mark();
    const adds = isOnList(event);
    void filesOf(event.dataTransfer).then((files) => take(files, adds));
  });
}

function showRefusals({ entries, refusals: [refusal, ...more] }: Opened): void {
  const others = more.length > 0 ? ` ${more.length} more cannot be read.` : '';
  if (refusal) showProblem(`${entries.length > 0 ? 'Left out: ' : ''}${refusal}${others}`);
}

/** The work so far is untouched unless one of the files can be read. */
export function onFiles(take: Take<Opened['entries']>): void {
  let queue: { files: File[]; adds: boolean }[] = [];
  const openNext = () => {
    const { files } = queue[0] ?? {};
    const what = files && (files.length > 1 ? `${files.length} files` : files[0]?.name);
    setText('opening', what === undefined ? '' : `Opening ${what}…`);
    if (files) opener.start(files);
    else opener.stop();
  };
  const opener = new WorkerSlot<File[], Opened>('open', (message) => {
    const adds = queue.shift()?.adds ?? false;
    openNext();
    if (message.type === 'failed') return showProblem(message.sentence);
    if (message.entries.length > 0) take(message.entries, adds);
    showRefusals(message);
  });
  const open: Take<File[]> = (files, adds) => {
    if (files.length === 0) return showProblem('That folder holds no files.');
    showProblem('');
    queue = [...(adds ? queue : []), { files, adds }];
    if (queue.length === 1) openNext();
  };
  onDrop(open);
  onPick('files', (files) => open(files, false));
  onPick('more-files', (files) => open(files, true));
}
