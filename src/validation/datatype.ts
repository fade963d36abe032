/** What the validator asks of a datatype, in whichever schema language. */

/** What a value may depend on besides its text. A cached result notes each answer that it used. */
export interface ValueContext {
  /** The namespace of a prefix where the value stands, or `null`. `''` asks for the default namespace. */
  namespaceOf(prefix: string): string | null;
  isUnparsedEntity(name: string): boolean;
}

export type IdType = 'ID' | 'IDREF' | 'IDREFS';

/** A set of values, with its facets applied. */
export interface Datatype {
  /** What an author is told to write, such as "an integer from 1 to 5". It follows the word "Expected". */
  readonly description: string;
  readonly idType: IdType | null;
  /** `null` if the text is no value of this type. Otherwise a key, which is the same for two texts of equal value. */
  keyOf(text: string, context: ValueContext): string | null;
}
