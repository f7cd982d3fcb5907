/* global Bun */
const server = Bun.serve({
  hostname: "127.0.0.1",
  port: Number(process.env.PORT),
  fetch: (request) => (server.upgrade(request) ? undefined : new Response(null, { status: 400 })),
  websocket: {
    open: (socket) => socket.subscribe("chat"),
    message: (socket, frame) => server.publish("chat", JSON.stringify({ event: "received", data: JSON.parse(frame).data })),
  },
});
