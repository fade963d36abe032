// npm run fuzz [seconds] [first seed]
import { fuzzOnce } from './fuzz.js';

const [seconds = 600, first = 0] = process.argv.slice(2).map(Number);
const end = Date.now() + 1000 * seconds;
let seed = first;
let accepted = 0;
while (Date.now() < end) if (fuzzOnce(seed++)) accepted++;
console.log(
  `${seed - first} inputs in ${seconds} s: ${accepted} saved back unchanged, and the others were refused`,
);
