// Measures one subject on one job, in a process of its own: node --expose-gc bench/subject.js module job ...arguments
const [module, job, ...args] = process.argv.slice(2);
console.log(await (await import(`./${module}.js`))[job](...args));
