/** What Web IDL says of every interface. */

import { pinHiddenClasses } from '../../core/node/hidden-classes.js';

export type Class<Instance = object> = abstract new (...args: never[]) => Instance;

type Method = (this: unknown, ...args: unknown[]) => unknown;

/**
 * Wraps a method so that too few arguments are a `TypeError`, as in a browser. It needs as many as its `length`
 * says, so write an optional parameter with a default, `force = undefined`, and not as `force?`.
 */
function countingArguments(method: Method, owner: string): Method {
  const { name, length } = method;
  function counting(this: unknown, ...args: unknown[]): unknown {
    if (args.length >= length) return method.apply(this, args);
    throw new TypeError(
      `${owner}.${name} needs ${length} argument${length > 1 ? 's' : ''}, but got ${args.length}`,
    );
  }
  return Object.defineProperties(counting, { name: { value: name }, length: { value: length } });
}

export function defineConstants<Target extends object, Constants extends object>(
  target: Target,
  constants: Constants,
): Target & Constants {
  for (const [name, value] of Object.entries(constants))
    Object.defineProperty(target, name, { value, enumerable: true });
  return target as Target & Constants;
}

/**
 * Makes a class look like the Web IDL interface `name`: with that name, enumerable members and counted arguments.
 * The members of the classes in `includes` are copied onto it, as those of a mixin are.
 */
export function defineInterface(
  target: Class,
  name: string,
  { includes = [], constants = {} }: { includes?: readonly Class[]; constants?: object } = {},
): void {
  const { prototype } = target;
  for (const source of [...includes, target]) {
    for (const [key, member] of Object.entries(Object.getOwnPropertyDescriptors(source.prototype))) {
      if (key === 'constructor') continue;
      if (member.value?.length > 0) member.value = countingArguments(member.value, name);
      Object.defineProperty(prototype, key, { ...member, enumerable: true });
    }
  }
  defineConstants(target, constants);
  defineConstants(prototype, constants);
  Object.defineProperty(target, 'name', { value: name });
  // A renamed class is a dictionary to V8, which then tries without end to optimize the code that constructs it.
  // A subclass makes it an ordinary object again.
  pinHiddenClasses(class extends target {});
  Object.defineProperty(prototype, Symbol.toStringTag, { value: name, configurable: true });
}

/** Refuses a user's `new Element()` and the like. Our own calls pass an internal object, which users can't make. */
export function checkConstruction(target: { readonly name: string }, isInternal: boolean): void {
  if (!isInternal) throw new TypeError(`Illegal constructor: a ${target.name} can't be made with new`);
}
