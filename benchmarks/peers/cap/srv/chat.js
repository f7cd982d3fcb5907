export default function ChatService(srv) {
  srv.on("message", ({ data }) => srv.emit("received", { text: data.text }));
}
