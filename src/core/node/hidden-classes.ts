const pinned: unknown[] = [];

/**
 * Keeps some objects alive for good. When the last object of a hidden class is collected, V8 throws away all the code
 * that it optimized for that class. Without this, the first parse, save or search after a full garbage collection takes
 * two to three times as long, and a diff half as long again.
 */
export function pinHiddenClasses(...objects: unknown[]): void {
  pinned.push(objects);
}
