export type Content = Node | string | false | undefined | readonly Content[];

/** Makes an element. Strings become text nodes, and the page has no other way to show one. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Readonly<Record<string, string | undefined>> = {},
  ...content: Content[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) if (value !== undefined) made.setAttribute(name, value);
  made.append(...nodesOf(content));
  return made;
}

function nodesOf(content: Content): (Node | string)[] {
  if (content === undefined || content === false) return [];
  return typeof content === 'string' || content instanceof Node ? [content] : content.flatMap(nodesOf);
}
