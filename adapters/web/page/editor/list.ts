// The files in the order that they play, which dragging or the buttons change.

import { find, isRepeat, setShown, showBitmap } from '../dom.js';
import { type Item, type Items, type Opened, areSame } from '../messages.js';

const list = find('items', HTMLOListElement);
const template = find('item', HTMLTemplateElement);
const itemOfCard = new WeakMap<Element, Item>();
const cardOfItem = new WeakMap<Item, Element>();

/** Makes the item's card, which is shown once the item is listed. */
export function admit({ item, thumbnail }: Opened['entries'][number]): Item {
  const card = document.importNode(template.content, true).firstElementChild as HTMLElement;
  showBitmap(card.querySelector('canvas') as HTMLCanvasElement, thumbnail);
  card.title = (card.querySelector('bdi') as HTMLElement).textContent = item.file.name;
  for (const button of card.querySelectorAll('button')) {
    button.ariaLabel = `${button.title}: ${item.file.name}`;
  }
  itemOfCard.set(card, item);
  cardOfItem.set(item, card);
  return item;
}

function listedItems(): Items | undefined {
  const [first, ...more] = Array.from(list.children).flatMap((card) => itemOfCard.get(card) ?? []);
  return first && [first, ...more];
}

export function showItems(items: Items): void {
  // Cards that are in their places stay, and so keep the focus.
  if (!areSame(items, listedItems())) {
    list.replaceChildren(...items.flatMap((item) => cardOfItem.get(item) ?? []));
  }
  setShown('list', items.length > 1 || items[0].durationMs === 0 || list.matches(':focus-within'));
}

/** Moves the neighbor rather than the card, which so keeps the focus. Returns whether it could. */
function act(card: Element, action: string): boolean {
  const [before, after] = [card.previousElementSibling, card.nextElementSibling];
  const neighbor = action === 'earlier' ? before : action === 'later' ? after : (after ?? before);
  if (!neighbor) return false;
  if (action === 'remove') {
    neighbor.querySelector<HTMLElement>('[value="remove"]')?.focus();
    card.remove();
  } else {
    card[action === 'earlier' ? 'after' : 'before'](neighbor);
    card.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }
  return true;
}

export function onListChange(listen: (items: Items) => void): void {
  const tell = (items = listedItems()) => items && listen(items);
  const closest = ({ target }: Event, selector: string) => (target as Element).closest(selector);
  let dragged: Element | null = null;
  list.addEventListener('click', (event) => {
    // After the first click, another card has moved under the pointer.
    if (isRepeat(event)) return;
    const [card, button] = [closest(event, 'li'), closest(event, 'button')];
    if (card && button instanceof HTMLButtonElement && act(card, button.value)) tell();
  });
  list.addEventListener('dragstart', (event) => {
    dragged = closest(event, 'li');
    event.dataTransfer?.setData('application/x-gifwright-item', '');
  });
  list.addEventListener('dragover', (event) => {
    const over = closest(event, 'li');
    if (!dragged) return;
    event.preventDefault();
    if (!over || over === dragged) return;
    const isLater = dragged.compareDocumentPosition(over) & Node.DOCUMENT_POSITION_FOLLOWING;
    over[isLater ? 'after' : 'before'](dragged);
  });
  list.addEventListener('dragend', () => {
    dragged = null;
    tell();
  });
}
