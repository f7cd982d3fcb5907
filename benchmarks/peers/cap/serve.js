import { createServer } from "node:http";

process.chdir(import.meta.dirname);
if (process.env.REDIS_PORT) {
  const credentials = { hostname: "127.0.0.1", port: Number(process.env.REDIS_PORT) };
  process.env.CDS_CONFIG = JSON.stringify({
    websocket: { adapter: { impl: "redis", local: true, active: true } },
    requires: { "redis-websocket": { credentials } },
  });
}
const { default: cds } = await import("@sap/cds");
await cds.plugins;

// CAP listens on all interfaces, and has no setting for that.
cds.on("bootstrap", (app) => {
  app.listen = (port, ...rest) => createServer(app).listen(port, "127.0.0.1", ...rest);
});
cds.emit("listening", { server: await cds.server({ port: Number(process.env.PORT) }), url: "" });
