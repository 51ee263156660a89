import type { XmlElement } from '../element.js';
import type { NamespaceScope } from '../namespace-scope.js';

/** Reads an element's text again, within its parent's scope. */
type Reread = (written: string, outer: NamespaceScope) => XmlElement;

/** An element that has been read and found sound, and whose content is built again when it is asked for. */
export class FoldedElement implements XmlElement {
  readonly name: string;
  readonly prefix: string;
  readonly namespace: string;
  #whole?: XmlElement;

  constructor(
    element: XmlElement,
    private readonly written: string,
    private readonly outer: NamespaceScope,
    private readonly reread: Reread,
  ) {
    ({ name: this.name, prefix: this.prefix, namespace: this.namespace } = element);
  }

  get attributes(): XmlElement['attributes'] {
    return this.#unfolded().attributes;
  }

  get children(): XmlElement['children'] {
    return this.#unfolded().children;
  }

  get scope(): XmlElement['scope'] {
    return this.#unfolded().scope;
  }

  #unfolded(): XmlElement {
    return (this.#whole ??= this.reread(this.written, this.outer));
  }
}
