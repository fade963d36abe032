const specimens: unknown[] = [];

/**
 * Keeps some objects alive for good. When the last object of a shape is collected, V8 throws away all
 * the code that it optimized for that shape, and the next parse or edit would run five times slower.
 */
export function keepSpecimens(...objects: unknown[]): void {
  specimens.push(objects);
}
