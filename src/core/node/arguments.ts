/** Checks of arguments, so that a caller without types gets a `TypeError` at once. */
import { describeValue } from './errors.js';

export function wrongType(what: string, expected: string, value: unknown): never {
  throw new TypeError(`Expected ${what} to be ${expected}, but got ${describeValue(value)}`);
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function expectString(value: unknown, what: string): string {
  return typeof value === 'string' ? value : wrongType(what, 'a string', value);
}

export function expectBoolean(value: unknown, what: string): boolean {
  return typeof value === 'boolean' ? value : wrongType(what, 'true or false', value);
}

export function expectInteger(value: unknown, what: string): number {
  return Number.isInteger(value) ? (value as number) : wrongType(what, 'an integer', value);
}

export function expectCount(value: unknown, what: string): number {
  return expectInteger(value, what) >= 0
    ? (value as number)
    : wrongType(what, 'an integer that is not negative', value);
}

export function expectFunction(value: unknown, what: string): void {
  if (typeof value !== 'function') wrongType(what, 'a function', value);
}

export function expectArray(value: unknown, what: string): readonly unknown[] {
  return Array.isArray(value) ? value : wrongType(what, 'an array', value);
}

export function expectObject(value: unknown, what: string): Record<string, unknown> {
  return isObject(value) ? value : wrongType(what, 'an object', value);
}

export function expectOneOf<const T>(value: unknown, choices: readonly T[], what: string): T {
  if (choices.includes(value as T)) return value as T;
  return wrongType(what, choices.map(describeValue).join(' or '), value);
}

/** A namespace or prefix argument, where the empty string means none. */
export function expectNullable(value: unknown, what: string): string | null {
  return value === null || value === '' ? null : expectString(value, what);
}

/** An options object. A number passes for none, so that `list.map(normalize)` works. */
export function expectOptions<T extends object>(options: T | undefined): Partial<T> {
  if (options === undefined || typeof options === 'number') return {};
  return expectObject(options, 'the options') as T;
}

export function expectStringOrNull(value: unknown, what: string): string | null {
  return value === undefined || value === null ? null : expectString(value, what);
}
