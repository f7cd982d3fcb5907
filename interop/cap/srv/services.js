export function JsonService(srv) {
  srv.on("send", async ({ data }) => {
    await srv.emit("received", { ...data });
    await srv.emit("received", { ...data }, { ws: { trace: data.text } });
  });
  srv.on("echo", ({ data }) => data.text);
}

export function PcpService(srv) {
  srv.on("send", async ({ data: { text, title, count, flag } }) => {
    await srv.emit("mapped", { kind: "NEWS", text, title, count: count + 1, flag: !flag });
    await srv.emit("fixed", { title });
    await srv.emit("plain", { title }, { ws: { "pcp-action": "HEADER", "pcp-message": text } });
    await srv.emit("changed", { sideEffectSource: "/Items(7)" });
  });
}

export function CloudService(srv) {
  srv.on("send", async ({ data: { topic, text } }) => {
    await srv.emit("plain", { text });
    await srv.emit("mapped", { topic, text });
    await srv.emit("plain", { text }, { ws: { subject: topic, cloudevent: { flag: true } } });
    const envelope = { specversion: "1.0", type: "com.example.modelled", source: "/modelled", subject: topic };
    await srv.emit("modelled", { ...envelope, datacontenttype: "application/json", data: { text } });
  });
}
