import { JavaObject } from './java-object.js';

/** Each class of exception by its full name, and the class that it extends. */
const PARENTS = {
  'java.lang.Throwable': 'Object',
  'java.lang.Error': 'Throwable',
  'java.lang.AssertionError': 'Error',
  'java.lang.Exception': 'Throwable',
  'java.lang.InterruptedException': 'Exception',
  'java.lang.RuntimeException': 'Exception',
  'java.lang.ArithmeticException': 'RuntimeException',
  'java.lang.ClassCastException': 'RuntimeException',
  'java.lang.IllegalArgumentException': 'RuntimeException',
  'java.lang.IllegalStateException': 'RuntimeException',
  'java.lang.IndexOutOfBoundsException': 'RuntimeException',
  'java.lang.NullPointerException': 'RuntimeException',
  'java.lang.NumberFormatException': 'IllegalArgumentException',
  'java.lang.UnsupportedOperationException': 'RuntimeException',
  'java.io.IOException': 'Exception',
  'java.text.ParseException': 'Exception',
  'java.time.DateTimeException': 'RuntimeException',
  'java.time.format.DateTimeParseException': 'DateTimeException',
  'java.util.NoSuchElementException': 'RuntimeException',
  'groovy.json.JsonException': 'RuntimeException',
  'groovy.lang.MissingPropertyException': 'RuntimeException',
  'org.xml.sax.SAXException': 'Exception',
  'org.xml.sax.SAXParseException': 'SAXException',
} as const;

export type ExceptionClass = keyof typeof PARENTS;
export const EXCEPTION_CLASSES = Object.keys(PARENTS) as ExceptionClass[];

export const simpleName = (name: string): string => name.slice(name.lastIndexOf('.') + 1);

const BY_SIMPLE_NAME = new Map(EXCEPTION_CLASSES.map((name) => [simpleName(name), name]));
export const isExceptionType = (type: string): boolean => BY_SIMPLE_NAME.has(type);

export class JavaException extends JavaObject {
  readonly kind = 'Throwable';

  constructor(
    readonly type: ExceptionClass,
    readonly message: string | null,
    readonly cause: JavaException | null = null,
  ) {
    super();
  }

  /** Whether its class is the one of this simple name, or extends it. */
  isA(wanted: string): boolean {
    let type: ExceptionClass | undefined = this.type;
    while (type && simpleName(type) !== wanted) type = BY_SIMPLE_NAME.get(PARENTS[type]);
    return type !== undefined;
  }

  toString(): string {
    return this.message === null ? this.type : `${this.type}: ${this.message}`;
  }
}

/** Carries an exception up the stack. As a TypeError, it gets the sandbox's hint about a body that is not XML. */
export class Thrown extends TypeError {
  constructor(readonly exception: JavaException) {
    super(exception.message ?? '');
    this.name = simpleName(exception.type);
  }
}

/** Fails as Java does, so that a script can catch it. For what we cannot do, throw a plain error. */
export function raise(type: ExceptionClass, message: string): never {
  throw new Thrown(new JavaException(type, message));
}

/** Gives any failure of `work` as this exception. */
export function raising<T>(type: ExceptionClass, work: () => T): T {
  try {
    return work();
  } catch (error) {
    return raise(type, (error as Error).message);
  }
}

/** What a `catch` sees. A limit of ours passes through: caught, it would give an answer that Groovy does not. */
export function caught(error: unknown): JavaException {
  if (error instanceof Thrown) return error.exception;
  if (error instanceof RangeError && error.message === 'Division by zero')
    return new JavaException('java.lang.ArithmeticException', error.message);
  throw error;
}
