// Serves the services of this folder with the CAP plugin on a free loopback port, and prints that port.
import { once } from "node:events";
import { createServer } from "node:http";

process.chdir(import.meta.dirname);
const { default: cds } = await import("@sap/cds");
await cds.plugins;

// CAP listens on all interfaces, and has no setting for that.
cds.on("bootstrap", (app) => {
  app.listen = (port, ...rest) => createServer(app).listen(port, "127.0.0.1", ...rest);
});
const ready = new Promise((resolve) => cds.on("ws:ready", resolve));
const server = await cds.server({ port: 0 });
if (!server.listening) {
  await once(server, "listening");
}
cds.emit("listening", { server, url: "" });
await ready;
console.log(`ready on ${server.address().port}`);
