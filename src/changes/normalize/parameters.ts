/** Level 3's configuration parameters. */
import { expectBoolean } from '../../core/node/arguments.js';
import { fail, quote } from '../../core/node/errors.js';
import { asciiLowerCase } from '../../core/node/names.js';
import { ASSESS, type AttributeTypes, type Schema } from './schema.js';

const DEFAULTS = {
  'canonical-form': false,
  'cdata-sections': true,
  'check-character-normalization': false,
  comments: true,
  'datatype-normalization': false,
  'element-content-whitespace': true,
  entities: true,
  namespaces: true,
  'namespace-declarations': true,
  'normalize-characters': false,
  'split-cdata-sections': true,
  validate: false,
  'validate-if-schema': false,
  'well-formed': true,
};

/** The name of a parameter that is `true` or `false`. */
export type Flag = keyof typeof DEFAULTS;

/** These need a canonicalizer, so they can only be `false`. */
const UNSUPPORTED: readonly string[] = ['canonical-form', 'datatype-normalization'];

/** What `infoset` stands for. */
const INFOSET = {
  'cdata-sections': false,
  comments: true,
  'element-content-whitespace': true,
  entities: false,
  namespaces: true,
  'namespace-declarations': true,
  'validate-if-schema': false,
  'well-formed': true,
};

export const PARAMETER_NAMES: readonly string[] = /* @__PURE__ */ [
  ...Object.keys(DEFAULTS),
  'infoset',
  'error-handler',
  'schema',
];

/** A function, or an object with `handleError`, that hears of errors. Returning `false` stops the work. */
export type ErrorHandler<E> = ((error: E) => unknown) | { handleError(error: E): unknown };

function isHandler(value: unknown): boolean {
  return typeof value === 'function' || typeof Reflect.get(Object(value), 'handleError') === 'function';
}

const isSchema = (value: unknown): boolean => typeof Reflect.get(Object(value), ASSESS) === 'function';

/** The parameters that take an object. */
const OBJECTS: Readonly<Record<string, { fits(value: unknown): boolean; readonly expected: string }>> = {
  'error-handler': { fits: isHandler, expected: 'a function' },
  schema: {
    fits: isSchema,
    expected: 'what compileDtd or compileRelaxNg gives, from persistent-dom/validate',
  },
};

/** A set of parameters, whose names are taken in any case. */
export class Parameters<E> {
  readonly flags: Record<Flag, boolean> = { ...DEFAULTS };
  schema: Schema | null = null;
  /** The types of the DTD that a draft was last validated against. */
  attributeTypes: AttributeTypes | undefined;
  private handler: ErrorHandler<E> | null = null;

  get hasHandler(): boolean {
    return this.handler !== null;
  }

  private static known(name: string): string {
    const lowerCase = asciiLowerCase(name);
    return PARAMETER_NAMES.includes(lowerCase)
      ? lowerCase
      : fail('NotFoundError', `There is no parameter ${quote(name)}`);
  }

  get(name: string): boolean | ErrorHandler<E> | Schema | null {
    const key = Parameters.known(name);
    if (key === 'infoset') {
      return Object.entries(INFOSET).every(([flag, value]) => this.flags[flag as Flag] === value);
    }
    if (key === 'schema') return this.schema;
    return key === 'error-handler' ? this.handler : this.flags[key as Flag];
  }

  canSet(name: string, value: unknown): boolean {
    const key = asciiLowerCase(name);
    if (!PARAMETER_NAMES.includes(key) || value === null) return PARAMETER_NAMES.includes(key);
    return OBJECTS[key]?.fits(value) ?? (value === false || (value === true && !UNSUPPORTED.includes(key)));
  }

  /** `null` restores the default. */
  set(name: string, value: unknown): void {
    const key = Parameters.known(name);
    if (!this.canSet(key, value)) {
      if (value === true && UNSUPPORTED.includes(key)) {
        fail('NotSupportedError', `The parameter ${key} can only be false: we don't canonicalize`);
      }
      fail('TypeMismatchError', `The parameter ${key} takes ${OBJECTS[key]?.expected ?? 'true or false'}`);
    }
    if (key === 'error-handler') this.handler = value as ErrorHandler<E> | null;
    else if (key === 'schema') this.schema = value as Schema | null;
    else if (key === 'infoset') Object.assign(this.flags, value ? INFOSET : {});
    else this.flags[key as Flag] = expectBoolean(value ?? DEFAULTS[key as Flag], key);
    if (value && key === 'validate') this.flags['validate-if-schema'] = false;
    if (value && key === 'validate-if-schema') this.flags.validate = false;
  }

  /** Tells the handler of an error, and says whether to go on. */
  report(error: () => E): boolean {
    const { handler } = this;
    return (
      !handler || (typeof handler === 'function' ? handler(error()) : handler.handleError(error())) !== false
    );
  }
}
