import { input } from './dom.js';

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

export function onPick(id: string, take: (files: File[]) => void): void {
  const picker = input(id);
  picker.addEventListener('change', () => {
    if (picker.files?.length) take([...picker.files]);
    // The same file may be picked again.
    picker.value = '';
  });
}

/** Hands on the files that are dropped anywhere, or pasted. An empty folder gives none. */
export function onDrop(take: (files: File[]) => void): void {
  const mark = (dragging: boolean) => document.body.classList.toggle('dragging', dragging);
  addEventListener('paste', ({ clipboardData, target }) => {
    // Text that is copied from a document often comes with a picture of itself.
    const isField = target instanceof HTMLTextAreaElement || target instanceof HTMLInputElement;
    if (isField && clipboardData?.types.includes('text/plain')) return;
    if (clipboardData?.files.length) take([...clipboardData.files]);
  });
  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    mark(true);
  });
  addEventListener('dragleave', () => mark(false));
  addEventListener('drop', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    mark(false);
    void filesOf(event.dataTransfer).then(take);
  });
}
