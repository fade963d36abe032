/** Objects that reflect attributes: `classList`, `dataset` and `style`. */

import { fail, quote } from '../../core/node/errors.js';
import { asciiLowerCase, checkName, LOOSE_ATTRIBUTE_NAMES } from '../../core/node/names.js';
import { tokensIn } from '../../query/record-tests.js';
import {
  attributeByNamespace,
  attributeOf,
  plainValue,
  removeAttribute,
  setPlainValue,
} from '../algorithms/attribute-list.js';
import { toData, toText } from '../algorithms/conversions.js';
import { Handle } from '../algorithms/handle.js';
import { defineList, IndexedList, ListSource, SOURCE } from './indexed.js';
import { checkConstruction, defineInterface } from './web-idl.js';

const classesOf = (element: Handle): string[] => tokensIn(plainValue(element, 'class'));

function toTokens(values: readonly unknown[]): string[] {
  return values.map(toText).map((token) => {
    if (token === '') fail('SyntaxError', "A class name can't be empty");
    return /[ \t\n\f\r]/.test(token)
      ? fail('InvalidCharacterError', `The class name ${quote(token)} has white space`)
      : token;
  });
}

function setClasses(element: Handle, tokens: readonly string[]): void {
  element.edit();
  if (tokens.length > 0 || plainValue(element, 'class') !== null) {
    setPlainValue(element, 'class', [...new Set(tokens)].join(' '));
  }
}

/** The items of `classList`, read from the attribute each time. */
export class ClassSource extends ListSource<string> {
  constructor(readonly element: Handle) {
    super();
  }

  get length(): number {
    return classesOf(this.element).length;
  }

  at(index: number): string | null {
    return classesOf(this.element)[index] ?? null;
  }
}

/** The DOM's DOMTokenList, for `classList`. */
export class DraftTokenList extends IndexedList<string, ClassSource> {
  /** The whole attribute, as written. */
  get value(): string {
    return plainValue(this[SOURCE].element, 'class') ?? '';
  }

  set value(value: string) {
    setPlainValue(this[SOURCE].element, 'class', toText(value));
  }

  /** Whether this is one of the classes, in the same case. */
  contains(token: string): boolean {
    return classesOf(this[SOURCE].element).includes(toText(token));
  }

  /** Adds the classes that are absent. Throws for one that is empty or has white space. */
  add(...tokens: string[]): void {
    setClasses(this[SOURCE].element, [...classesOf(this[SOURCE].element), ...toTokens(tokens)]);
  }

  /** Removes those of the classes that are there. The attribute stays, even if empty. */
  remove(...tokens: string[]): void {
    const removed = toTokens(tokens);
    setClasses(
      this[SOURCE].element,
      classesOf(this[SOURCE].element).filter((token) => !removed.includes(token)),
    );
  }

  /** Removes a class or adds it, and gives whether it is there now. `force` says which to do. */
  toggle(token: string, force: boolean | undefined = undefined): boolean {
    const isThere = this.contains(toTokens([token])[0]);
    const isWanted = force === undefined ? !isThere : Boolean(force);
    if (isWanted !== isThere) this[isWanted ? 'add' : 'remove'](token);
    return isWanted;
  }

  /** Puts a class in the place of another, and gives whether that was there. */
  replace(token: string, newToken: string): boolean {
    // An empty name is reported before one with white space.
    if (newToken === '') toTokens([newToken]);
    const [old, added] = toTokens([token, newToken]);
    if (!this.contains(old)) return false;
    setClasses(
      this[SOURCE].element,
      classesOf(this[SOURCE].element).map((other) => (other === old ? added : other)),
    );
    return true;
  }

  supports(_token: string): never {
    throw new TypeError('The attribute class has no list of supported tokens');
  }

  override toString(): string {
    return this.value;
  }
}

defineList(DraftTokenList, 'DOMTokenList');

/** The DOM's DOMStringMap, for `instanceof`. The proxy that `datasetOf` puts around it does the work. */
export class DraftStringMap {
  constructor(element: Handle) {
    checkConstruction(new.target, element instanceof Handle);
  }
}
defineInterface(DraftStringMap, 'DOMStringMap');

const toDashed = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${asciiLowerCase(letter)}`);

/** An element's `dataset`, in which `fooBar` is the attribute `data-foo-bar`. */
export function datasetOf(element: Handle): Record<string, string | undefined> {
  const isLegal = (key: string | symbol): key is string => typeof key === 'string' && !/-[a-z]/.test(key);
  const read = (key: string | symbol): string | undefined =>
    isLegal(key) ? (plainValue(element, `data-${toDashed(key)}`) ?? undefined) : undefined;
  return new Proxy(new DraftStringMap(element) as Record<string, string | undefined>, {
    get: (target, key) => read(key) ?? Reflect.get(target, key),
    has: (target, key) => read(key) !== undefined || key in target,
    set(_, key, value) {
      if (!isLegal(key)) {
        fail('SyntaxError', `${quote(String(key))} is no key of a dataset: write it in camel case`);
      }
      setPlainValue(element, checkName(`data-${toDashed(key)}`, LOOSE_ATTRIBUTE_NAMES), toText(value));
      return true;
    },
    deleteProperty(_, key) {
      if (isLegal(key))
        removeAttribute(element, attributeByNamespace(element, null, `data-${toDashed(key)}`));
      return true;
    },
    ownKeys() {
      const names = element.working.attributes
        .all()
        .map(attributeOf)
        .filter(({ namespaceURI, localName }) => namespaceURI === null && /^data-[^A-Z]*$/.test(localName));
      return names.map(({ localName }) =>
        localName.slice('data-'.length).replace(/-[a-z]/g, (dashed) => dashed[1].toUpperCase()),
      );
    },
    getOwnPropertyDescriptor: (_, key) =>
      read(key) === undefined
        ? undefined
        : { value: read(key), writable: true, enumerable: true, configurable: true },
  });
}

/** The declarations of a `style` attribute, as text: values are not checked, and shorthands not expanded. */
export type DraftStyle = {
  /** All declarations as text. Setting it replaces them. */
  cssText: string;
  /** How many declarations there are. A shorthand counts as one. */
  readonly length: number;
  /** The name of the property at an index, or `''` past the end. */
  item(index: number): string;
  /** The value for a name such as `font-size`, or `''` if it is not declared. */
  getPropertyValue(name: string): string;
  /** `'important'` for a declaration with `!important`, and otherwise `''`. */
  getPropertyPriority(name: string): string;
  /** Declares a property, or removes it for `''` or `null`. `priority` can be `'important'`. */
  setProperty(name: string, value: string | null, priority?: string): void;
  /** Removes a declaration and gives its value, or `''` if there was none. */
  removeProperty(name: string): string;
} & { [camelCaseName: string]: string };

const DECLARATION = /(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\([^()]*\)|[^;])+/gs;
const IMPORTANT = /\s*!\s*important$/i;
const propertyName = (name: string): string => (name.startsWith('--') ? name : asciiLowerCase(name));

export function styleOf(element: Handle): DraftStyle {
  const read = (): Map<string, string> => {
    const pairs = (plainValue(element, 'style')?.match(DECLARATION) ?? []).map((text) =>
      /^\s*([^:\s]+)\s*:(.*)$/s.exec(text),
    );
    return new Map(
      pairs.flatMap((pair) => (pair?.[2].trim() ? [[propertyName(pair[1]), pair[2].trim()]] : [])),
    );
  };
  const join = (declarations: Map<string, string>): string =>
    [...declarations].map(([name, value]) => `${name}: ${value};`).join(' ');
  const members = {
    get cssText(): string {
      return join(read());
    },
    set cssText(text: string) {
      setPlainValue(element, 'style', toData(text));
    },
    get length(): number {
      return read().size;
    },
    item: (index: number): string => [...read().keys()][index >>> 0] ?? '',
    [Symbol.iterator]: (): IterableIterator<string> => read().keys(),
    getPropertyValue: (name: string): string => (read().get(propertyName(name)) ?? '').replace(IMPORTANT, ''),
    getPropertyPriority: (name: string): string =>
      IMPORTANT.test(read().get(propertyName(name)) ?? '') ? 'important' : '',
    setProperty(name: string, value: string | null, priority = ''): void {
      const declarations = read();
      const text = toData(value).trim();
      // As in a browser, a value that would end its declaration is ignored.
      if (
        text === '' ? !declarations.delete(propertyName(name)) : `${text};x`.match(DECLARATION)?.[0] !== text
      ) {
        return;
      }
      if (text !== '') declarations.set(propertyName(name), priority ? `${text} !important` : text);
      setPlainValue(element, 'style', join(declarations));
    },
    removeProperty(name: string): string {
      const old = members.getPropertyValue(name);
      members.setProperty(name, '');
      return old;
    },
  };
  return new Proxy(members, {
    get: (_, key) =>
      typeof key === 'symbol' || key in members
        ? Reflect.get(members, key)
        : /^\d+$/.test(key)
          ? members.item(Number(key)) || undefined
          : members.getPropertyValue(toDashed(key)),
    set(_, key, value) {
      if (typeof key === 'symbol' || key in members) return Reflect.set(members, key, value);
      members.setProperty(toDashed(key), value);
      return true;
    },
  }) as unknown as DraftStyle;
}
