import { type Element, isTag, type ParentNode } from 'domhandler'

/** The elements directly under a node. */
export function childElements(parent: ParentNode): Element[] {
  return parent.children.filter(isTag)
}

/** The elements under a node, in document order. `enter` says whether to look inside one. */
export function elementsOf(root: ParentNode, enter: (element: Element) => boolean = () => true): Element[] {
  const elements: Element[] = []
  const visit = (parent: ParentNode): void => {
    for (const child of parent.children) {
      if (!isTag(child)) continue
      elements.push(child)
      if (enter(child)) visit(child)
    }
  }
  visit(root)
  return elements
}

/** Whether an element has an ancestor of one of these names or roles. */
export function isInside(element: Element, names: RegExp): boolean {
  for (let outer = element.parent; outer && isTag(outer); outer = outer.parent) {
    if (names.test(outer.name) || names.test(outer.attribs.role ?? '')) return true
  }
  return false
}
