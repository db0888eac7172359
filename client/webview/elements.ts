/** A string child becomes a text node, so nothing from a workspace is ever read as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function button(className: string, text: string, tooltip: string, onClick: () => void): HTMLButtonElement {
  const made = element('button', className, text);
  made.title = tooltip;
  made.addEventListener('click', onClick);
  return made;
}

/** Fills a container anew. If one of its buttons had the focus, the button that takes its place gets it. */
export function refill(container: HTMLElement, ...children: Node[]): void {
  const index = [...container.querySelectorAll('button')].findIndex((each) => each === document.activeElement);
  container.replaceChildren(...children);
  if (index >= 0) (container.querySelectorAll('button')[index] ?? container).focus({ preventScroll: true });
}
