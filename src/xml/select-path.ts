import type { XmlElement } from './element.js';

interface Step {
  /** A local name, or `*`. */
  name: string;
  descends: boolean;
}

const ONE_NAME = /^\w+$/;

/** The elements that a path such as `order/item` or `//id` reaches from `start`, in document order. */
export function selectPath(start: XmlElement, path: string, most = Infinity): XmlElement[] {
  // Most paths are one name, and every predicate on a route may ask for it on every call.
  if (most === 1 && ONE_NAME.test(path)) {
    for (const child of start.children) if (typeof child !== 'string' && child.name === path) return [child];
    return [];
  }
  const steps = stepsOf(path);
  if (steps.length === 0) return [start];
  const found: XmlElement[] = [];
  // Carrying every step that is still open down one walk finds each element once, however `//` overlaps.
  const visit = (parent: XmlElement, open: readonly number[]): void => {
    for (const child of parent.children) {
      if (typeof child === 'string') continue;
      const next: number[] = [];
      for (const index of open) {
        const { name, descends } = steps[index] as Step;
        if (descends && !next.includes(index)) next.push(index);
        if (name !== child.name && name !== '*') continue;
        if (index + 1 === steps.length) found.push(child);
        else next.push(index + 1);
      }
      if (next.length > 0 && found.length < most) visit(child, next);
      if (found.length >= most) return;
    }
  };
  visit(start, [0]);
  return found;
}

function stepsOf(path: string): Step[] {
  if (/[[\]()@]/.test(path)) {
    throw new TypeError(
      `"${path}" is not a path: use element names joined by / or //, and filter the result of findAll() in code`,
    );
  }
  const steps: Step[] = [];
  let descends = false;
  path.split('/').forEach((part, index) => {
    if (part === '') descends = index > 0;
    else if (part !== '.') {
      // A prefix means nothing outside its document, so only the local name counts.
      steps.push({ name: part.slice(part.indexOf(':') + 1), descends });
      descends = false;
    }
  });
  if (descends && path.endsWith('//')) steps.push({ name: '*', descends });
  return steps;
}
