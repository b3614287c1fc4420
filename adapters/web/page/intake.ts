import { find } from './dom.js';

/** Hands on the files that are dropped anywhere, picked or pasted. */
export function onFiles(take: (files: File[]) => void): void {
  const offer = (files?: FileList | null) => {
    if (files?.length) take([...files]);
  };
  const mark = (dragging: boolean) => document.body.classList.toggle('dragging', dragging);

  const picker = find('files', HTMLInputElement);
  picker.addEventListener('change', () => {
    offer(picker.files);
    // The same file may be picked again.
    picker.value = '';
  });
  addEventListener('paste', (event) => offer(event.clipboardData?.files));
  addEventListener('dragover', (event) => {
    event.preventDefault();
    mark(true);
  });
  addEventListener('dragleave', () => mark(false));
  addEventListener('drop', (event) => {
    event.preventDefault();
    mark(false);
    offer(event.dataTransfer?.files);
  });
}
