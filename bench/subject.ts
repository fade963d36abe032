// Measures one subject on one job, in a process of its own. Its arguments are a module, a job and the job's own.

const [module, job, ...args] = process.argv.slice(2);
console.log(await (await import(`./${module}.js`))[job](...args));
