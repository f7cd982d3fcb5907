import { createServer } from "node:http";
import { Server } from "socket.io";

const chat = new Server(createServer().listen(Number(process.env.PORT), "127.0.0.1")).of("/ws/chat");
chat.on("connection", (socket) => socket.on("message", (data) => chat.emit("received", data)));
