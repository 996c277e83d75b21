// Runs before anything else, so it keeps to what old releases of Node can parse.
if (Number.parseInt(process.versions.node, 10) < 20) {
  console.error(`vhost-lint needs Node 20 or later, and this is Node ${process.versions.node}.`);
  process.exit(2);
}
