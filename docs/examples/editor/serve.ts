// npm run editor
import { serve } from '../serve.js';

await serve(new URL('main.ts', import.meta.url));
