/** What Web IDL says of every interface. */

type Class = abstract new (...args: never[]) => object;

/** Web IDL's `includes`: gives a class the members of a mixin. */
export function include(target: Class, mixin: Class): void {
  const { constructor: _, ...members } = Object.getOwnPropertyDescriptors(mixin.prototype);
  Object.defineProperties(target.prototype, members);
}
