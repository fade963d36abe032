/**
 * Importing this puts the tables of all legacy encodings into a bundle. Node loads them by itself.
 *
 * @module persistent-dom/encodings
 */

import { TextDecoder, TextEncoder } from '@exodus/bytes/encoding.js';
import { createMultibyteEncoder } from '@exodus/bytes/multi-byte.js';
import { provideCodecs } from './formats/shared/codecs.js';

provideCodecs({ TextEncoder, TextDecoder, createMultibyteEncoder });
