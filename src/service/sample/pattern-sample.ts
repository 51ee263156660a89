import type { Random } from '../../base/random.js';
import type { PatternNode } from '../../xml/schema/pattern.js';

/** In order of preference: the first group that a class has members in is the one used. */
const POOLS = ['ABCDEFGHJKLMNPQRSTUVWXYZ123456789', 'abcdefghijkmnopqrstuvwxyz', '0IOl', '-_.', ' '].map(
  (pool) => Array.from(pool),
);
const LONGEST = 100_000;

/**
 * Text that matches a pattern. Each repetition takes up to `eagerness` more turns than it must, until
 * `spare` turns are spent; trying both is how a caller reaches a length.
 */
export function patternSample(tree: PatternNode, random: Random, spare: number, eagerness: number): string {
  let text = '';
  let steps = 0;
  const pick = <T>(items: readonly T[]): T | undefined => items[Math.floor(random() * items.length)];
  const write = (node: PatternNode): void => {
    steps++;
    if (node.kind === 'character') text += node.literal ?? pick(membersOf(node)) ?? '';
    else if (node.kind === 'branches') pick(node.branches)?.forEach(write);
    else {
      const more = Math.min(node.max - node.min, eagerness, spare);
      spare -= more;
      for (let turn = 0; turn < node.min + more && steps < LONGEST; turn++) write(node.node);
    }
  };
  write(tree);
  return text;
}

const members = new WeakMap<object, string[]>();

function membersOf(node: { source: string }): string[] {
  const found = members.get(node) ?? findMembers(new RegExp(node.source, 'v'));
  members.set(node, found);
  return found;
}

function findMembers(characterClass: RegExp): string[] {
  for (const pool of POOLS) {
    const found = pool.filter((character) => characterClass.test(character));
    if (found.length > 0) return found;
  }
  const found: string[] = [];
  for (let code = 0x21; code < 0xd800 && found.length < 16; code++) {
    if (characterClass.test(String.fromCharCode(code))) found.push(String.fromCharCode(code));
  }
  return found.length > 0 ? found : ['\t', '\n'].filter((character) => characterClass.test(character));
}
