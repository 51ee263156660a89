import type { XmlElement } from '../element.js';

export interface QName {
  readonly namespace: string;
  readonly name: string;
}

/** `{namespace}name`, or the bare name without a namespace. It serves as a key and in messages. */
export function keyOf({ namespace, name }: QName): string {
  return namespace ? `{${namespace}}${name}` : name;
}

export function sameName(one: QName, other: QName): boolean {
  return one.name === other.name && one.namespace === other.namespace;
}

/** What `prefix:name` means inside `element`. An undeclared prefix gives no namespace. */
export function resolveQName(written: string, element: XmlElement): QName {
  const [first = '', second] = written.trim().split(':');
  return { namespace: element.scope.get(second === undefined ? '' : first) ?? '', name: second ?? first };
}
