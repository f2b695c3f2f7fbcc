// Preloaded into pkish, to print its peak memory in megabytes as it ends.
process.on('exit', () => require('node:fs').writeSync(1, `${process.resourceUsage().maxRSS / 1024}\n`));
