// Undo and redo, of everything that goes into a GIF.

import { find, onClick } from '../dom.js';

/** A state holds its files, so very old ones are let go. */
const MAX_STEPS = 200;
/** What these change in one visit, key by key or pixel by pixel, is one step. */
const GRADUAL =
  'textarea, #crop, .mask, input:not([type="radio"], [type="checkbox"], [type="file"])';

/** The files are compared by identity, and the edits by value. */
interface Snapshot {
  items: object;
  edits: object;
}

export class History<State extends Snapshot> {
  #states: State[] = [];
  #at = -1;
  /** Whether the next change belongs to the last step. */
  #isOpen = false;

  constructor(private readonly restore: (state: State) => void) {
    onClick('undo', () => this.#go(-1));
    onClick('redo', () => this.#go(1));
    for (const type of ['focusin', 'pointerdown']) {
      addEventListener(type, () => (this.#isOpen = false), { capture: true });
    }
    let field: EventTarget | null = null;
    const follow = ({ target }: Event) => {
      this.#isOpen &&= target === field;
      field = target;
    };
    addEventListener('input', follow, { capture: true });
    addEventListener('keydown', (event) => {
      if (!(event.ctrlKey || event.metaKey) || event.altKey || this.#at < 0) return;
      // A keyboard without Latin letters has the shortcuts where an American one does.
      const key = /^[a-z]$/i.test(event.key) ? `Key${event.key.toUpperCase()}` : event.code;
      if (key !== 'KeyZ' && !(key === 'KeyY' && event.ctrlKey)) return;
      event.preventDefault();
      this.#go(key === 'KeyY' || event.shiftKey ? 1 : -1);
    });
  }

  /** Does nothing if the state is as before. */
  record(state: State): void {
    const before = this.#states[this.#at];
    const hasSameFiles = before?.items === state.items;
    if (hasSameFiles && JSON.stringify(before.edits) === JSON.stringify(state.edits)) return;
    const kept = this.#isOpen && hasSameFiles ? this.#at : this.#at + 1;
    this.#states = [...this.#states.slice(0, kept), state].slice(-MAX_STEPS);
    this.#isOpen = hasSameFiles && document.activeElement?.matches(GRADUAL) === true;
    this.#moveTo(this.#states.length - 1);
  }

  #go(steps: number): void {
    const state = this.#states[this.#at + steps];
    if (!state) return;
    this.#isOpen = false;
    this.#moveTo(this.#at + steps);
    this.restore(state);
  }

  #moveTo(at: number): void {
    this.#at = at;
    // A button that is really disabled would lose the keyboard's focus.
    find('undo', HTMLElement).ariaDisabled = String(at === 0);
    find('redo', HTMLElement).ariaDisabled = String(at === this.#states.length - 1);
  }
}
