/** Every name that is `in` a document or a form, which an `id` or a `name` could hide. */
export function run(): string[] {
  const names = new Set<string>();
  for (const start of [
    document.createElement('template').content.ownerDocument,
    document.createElement('form'),
  ]) {
    for (let object = start; object; object = Object.getPrototypeOf(object))
      for (const name of Object.getOwnPropertyNames(object)) names.add(name);
  }
  return [...names];
}
