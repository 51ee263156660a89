import { GPath } from './gpath.js';
import { tester } from './iteration.js';
import { NUMBER_KINDS, parseNumber } from './numbers.js';
import { STRING_METHODS } from './string-methods.js';
import { javaText, type Methods, needMap, needText } from './values.js';

export const GPATH_METHODS: Methods<GPath> = {
  name: (self) => self.name,
  text: (self) => self.toString(),
  size: (self) => self.members.length,
  list: (self) => self.items(),
  children: (self) => self.children(),
  parent: (self) => self.parent(),
  depthFirst: (self) => self.depthFirst(),
  namespaceURI: (self) => self.node.namespace(),
  lookupNamespace: (self, prefix) =>
    self.namespaces.get(needText(prefix)) ?? self.node.namespaceOf(needText(prefix)),
  declareNamespace(self, prefixes) {
    for (const [prefix, uri] of needMap(prefixes)) self.namespaces.set(javaText(prefix), javaText(uri));
    return self;
  },
  attributes: (self) => new Map(Object.entries(self.node.attrs())),
  find: (self, closure) => self.items().find(tester(closure)) ?? new GPath(self.name, [], false),
  findAll(self, closure) {
    const members = self
      .items()
      .filter(tester(closure))
      .flatMap((item) => item.members);
    return new GPath(self.name, members);
  },
  toBoolean: (self) => STRING_METHODS.toBoolean?.(self.toString()),
  ...Object.fromEntries(
    NUMBER_KINDS.map((kind) => [
      `to${kind}`,
      (self: GPath) => (self.toString() === '' ? null : parseNumber(self.toString().trim(), kind)),
    ]),
  ),
};
