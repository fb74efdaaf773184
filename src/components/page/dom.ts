export type Child = Node | string | null | undefined | false | Child[];
type Attributes = Record<string, string | number | boolean | undefined>;

export type Builder = <Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes?: Attributes,
  ...children: Child[]
) => HTMLElementTagNameMap[Tag];

/** Makes elements in any document. Strings become text nodes, so users' text is never read as markup. */
export function builder(document: Document): Builder {
  return (tag, attributes = {}, ...children) => {
    const element = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) {
      if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : String(value));
    }
    appendAll(element, children);
    return element;
  };
}

function appendAll(parent: Element, children: Child[]): void {
  for (const child of children) {
    if (Array.isArray(child)) appendAll(parent, child);
    else if (child) parent.append(child);
  }
}
