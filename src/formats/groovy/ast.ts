import type { Position } from '../../base/errors.js';

export interface Variable extends Position {
  name: string;
  /** Absent for `def`. */
  type?: string;
}

export interface MapEntry {
  /** Absent for `*:other`. */
  key?: Expression;
  value: Expression;
}

/** `?.` skips null, and `*.` applies to each item. */
export type Navigation = '.' | '?.' | '*.';

export type Expression = Position &
  (
    | { kind: 'constant'; value: string | boolean | null }
    | { kind: 'number'; text: string }
    | { kind: 'template'; parts: (string | Expression)[] }
    | { kind: 'list'; items: Expression[] }
    | { kind: 'map'; entries: MapEntry[] }
    | { kind: 'name'; name: string }
    /** Without `parameters`, it has the implicit `it`. */
    | { kind: 'closure'; parameters?: Variable[]; body: Statement[] }
    | { kind: 'property'; target: Expression; navigation: Navigation; name: Expression }
    | { kind: 'index'; target: Expression; index: Expression }
    | { kind: 'method'; target: Expression; navigation: Navigation; name: Expression; args: Expression[] }
    | { kind: 'call'; target: Expression; args: Expression[] }
    | { kind: 'new'; type: string; args: Expression[] }
    | { kind: 'unary'; operator: string; operand: Expression }
    | { kind: 'binary'; operator: string; left: Expression; right: Expression }
    | { kind: 'typed'; operator: 'cast' | 'coerce' | 'isInstance'; operand: Expression; type: string }
    | { kind: 'conditional'; test: Expression; whenTrue: Expression; whenFalse: Expression }
    /** `operator` is the `+` of `+=` and `++`. With `givesOld`, as in `i++`, the result is the value before. */
    | { kind: 'assign'; target: Expression; operator?: string; value: Expression; givesOld?: boolean }
  );

export interface SwitchCase {
  /** Absent for `default`. */
  test?: Expression;
  body: Statement[];
}

export interface Catch {
  /** Any one of them. `catch (e)` has `Exception`. */
  types: string[];
  variable: Variable;
  body: Statement[];
}

export type Statement = Position &
  (
    | { kind: 'expression'; expression: Expression }
    | { kind: 'declare'; variables: { variable: Variable; value?: Expression }[] }
    | { kind: 'unpack'; variables: Variable[]; value: Expression }
    | { kind: 'if'; test: Expression; whenTrue: Statement[]; whenFalse: Statement[] }
    | { kind: 'loop'; start?: Statement; test?: Expression; update?: Expression; body: Statement[] }
    | { kind: 'forIn'; variable: Variable; source: Expression; body: Statement[] }
    | { kind: 'switch'; subject: Expression; cases: SwitchCase[] }
    | { kind: 'try'; body: Statement[]; catches: Catch[]; always: Statement[] }
    | { kind: 'throw'; value: Expression }
    | { kind: 'return'; value?: Expression }
    | { kind: 'assert'; test: Expression; message?: Expression }
    | { kind: 'break' | 'continue' }
  );

export type ExpressionOf<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;
export type StatementOf<Kind extends Statement['kind']> = Extract<Statement, { kind: Kind }>;

export const positionOf = ({ line, column }: Position): Position => ({ line, column });
