/** Importing this puts the tables of all legacy encodings into a bundle. Node loads them by itself. */

import { TextDecoder } from '@exodus/bytes/encoding.js';
import { createMultibyteEncoder } from '@exodus/bytes/multi-byte.js';
import { provideCodecs } from './markup/codecs.js';

provideCodecs({ TextDecoder, createMultibyteEncoder });
