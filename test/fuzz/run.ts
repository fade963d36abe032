// npm run fuzz [seconds] [first seed]
import { fuzzOnce } from './fuzz.js';

const [seconds = 600, first = 0] = process.argv.slice(2).map(Number);
const end = Date.now() + 1000 * seconds;
let seed = first;
const counts = { accepted: 0, recovered: 0, refused: 0 };
while (Date.now() < end) counts[fuzzOnce(seed++)]++;
console.log(`${seed - first} inputs in ${seconds} s:`, counts);
