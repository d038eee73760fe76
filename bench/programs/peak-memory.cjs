// Preloaded into a program, to report its peak resident memory in kB.
process.on("exit", () => process.stderr.write(String(process.resourceUsage().maxRSS)));
