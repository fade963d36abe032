// npm run outline
import { serve } from '../serve.js';

await serve(new URL('main.tsx', import.meta.url));
