import type { LinkedSchemas } from './link-schemas.js';
import type { Tree, ValidationTarget } from './select-targets.js';
import type { Violation } from '../violations.js';

export type { ValidationTarget };

export const XSD_ENGINES = ['libxml2-wasm', 'libxmljs2'] as const;
export type XsdEngineName = (typeof XSD_ENGINES)[number];

/** For one message: gives the words for each refusal by libxml2, in their order, or undefined to overrule it. */
export type Review = <Node>(
  tree: Tree<Node>,
  targets: readonly Node[],
) => (message: string, element: Node) => string | undefined;

export interface CompiledSchema {
  /**
   * At most one more than `MOST_VIOLATIONS`.
   * @throws TextSyntaxError when the text is not well-formed.
   */
  validate(text: string, target: ValidationTarget, review: Review): Violation[];
  dispose(): void;
}

export interface XsdEngine {
  /** @throws SchemaFaults */
  compile(schemas: LinkedSchemas): CompiledSchema;
}

/** Why a schema does not compile, by the lines of its linked files. */
export class SchemaFaults extends Error {
  constructor(readonly faults: readonly { message: string; file: string; line: number }[]) {
    super(faults.map(({ message }) => message).join('\n'));
  }
}
