/** RELAX NG's name classes: sets of names. No namespace is `''` here. */

export interface ExactName {
  readonly type: 'name';
  readonly namespace: string;
  readonly localName: string;
}

export type NameClass =
  | ExactName
  | { readonly type: 'nsName'; readonly namespace: string; readonly except: NameClass | null }
  | { readonly type: 'anyName'; readonly except: NameClass | null }
  | { readonly type: 'choice'; readonly items: readonly NameClass[] };

export function contains(names: NameClass, namespace: string, localName: string): boolean {
  if (names.type === 'choice') return names.items.some((item) => contains(item, namespace, localName));
  if (names.type !== 'anyName' && names.namespace !== namespace) return false;
  if (names.type === 'name') return names.localName === localName;
  return !names.except || !contains(names.except, namespace, localName);
}

/** The exact names and the wildcards of a class. */
export const alternativesOf = (names: NameClass): Exclude<NameClass, { type: 'choice' }>[] =>
  names.type === 'choice' ? names.items.flatMap(alternativesOf) : [names];
