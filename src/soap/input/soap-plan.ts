// What the isolate knows of a WSDL in order to read `req.input`. It is JSON, so types refer to each other by number.

/** How text becomes a value. The last three stay text, by that rule for white space. `[form]` is a list. */
export type TextForm =
  | 'boolean'
  | 'integer'
  | 'float'
  | 'name'
  | 'base64'
  | 'preserve'
  | 'replace'
  | 'collapse'
  | [item: TextForm];

export interface ElementPlan {
  readonly namespace: string;
  readonly name: string;
  /** In the object that holds it. */
  readonly key: string;
  readonly type: number;
  /** `always`: a list, which is empty when none was sent. */
  readonly list?: 'always' | 'if sent';
  /** What an empty element stands for. */
  readonly default?: string;
}

export interface AttributePlan {
  readonly namespace: string;
  readonly name: string;
  readonly key: string;
  readonly form: TextForm;
}

/** With `text` and no `attributes`, the type is a single value. */
export interface TypePlan {
  readonly text?: TextForm;
  readonly elements?: readonly ElementPlan[];
  readonly attributes?: readonly AttributePlan[];
  readonly anyAttribute?: boolean;
  readonly anyElement?: boolean;
  /** It only holds a list of its one element. */
  readonly isWrapper?: boolean;
  readonly array?: { readonly item: ElementPlan; readonly dimensions: number };
  /** The types that may stand for it, as `{namespace}name` → their `$type`. */
  readonly derived?: Readonly<Record<string, string>>;
}

export interface MessagePlan {
  /** Absent where the WSDL does not say. */
  readonly body?: readonly ElementPlan[];
  readonly headers: readonly ElementPlan[];
  readonly isEncoded: boolean;
}

export interface SoapPlan {
  /** The input of each operation. */
  readonly messages: readonly MessagePlan[];
  /** The first is `anyType`. */
  readonly types: readonly TypePlan[];
  /** For `xsi:type`, by `{namespace}name`. A built-in type goes by its local name. */
  readonly namedTypes: Readonly<Record<string, number>>;
  /** For wildcards, by `{namespace}name`. */
  readonly globalElements: Readonly<Record<string, ElementPlan>>;
}
