type Child = Node | string | false | undefined;

/** Strings become text nodes. Nothing on this page is ever parsed as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

export function button(className: string, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const made = element('button', className, ...children);
  made.type = 'button';
  made.addEventListener('click', onClick);
  return made;
}

export function byId<T extends HTMLElement>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return found;
}

/** Keeps the keyboard's place among the buttons. */
export function refill(parent: HTMLElement, children: readonly Node[]): void {
  const buttons = (): Element[] => [...parent.querySelectorAll('button')];
  const focused = buttons().indexOf(document.activeElement as Element);
  parent.replaceChildren(...children);
  (buttons()[focused] as HTMLElement | undefined)?.focus({ preventScroll: true });
}

/** The up and down arrows move among the buttons in a list. `onArrive` is told of each that they reach. */
export function moveByArrows(list: HTMLElement, onArrive?: (button: HTMLElement) => void): void {
  list.addEventListener('keydown', (event) => {
    const by = event.key === 'ArrowDown' ? 1 : event.key === 'ArrowUp' ? -1 : 0;
    const buttons = [...list.querySelectorAll('button')];
    const next = by === 0 ? undefined : buttons[buttons.indexOf(event.target as HTMLButtonElement) + by];
    if (!next) return;
    event.preventDefault();
    next.focus();
    onArrive?.(next);
  });
}

export function markCurrent(list: HTMLElement, current: Element | undefined): void {
  for (const each of list.querySelectorAll('[aria-current]')) each.removeAttribute('aria-current');
  current?.setAttribute('aria-current', 'true');
}
