// Does what a new user does: clones, installs, and runs the README's service, dependency and script in a new application.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { runInNewContext } from "node:vm";
import WebSocket from "ws";

const folder = mkdtempSync(join(tmpdir(), "ws-cds-"));
const [clone, app] = [join(folder, "clone"), join(folder, "app")];
const run = (command, ...options) => execFileSync(command, options, { cwd: folder, stdio: "inherit" });
const maven = (root, ...goals) => run(join(clone, "mvnw"), "-q", "-B", "-f", join(root, "pom.xml"), ...goals);

const project = join(import.meta.dirname, "../..");
if (existsSync(join(project, ".git"))) {
  run("git", "clone", "-q", pathToFileURL(project).href, clone);
} else {
  cpSync(project, clone, { recursive: true, filter: (path) => !/\/(node_modules|target)$/.test(path) });
}
maven(clone, "-Dmaven.test.skip", "-pl", "ws-cds-starter,ws-cds-test", "-am", "install");
for (const module of ["ws-cds-core", "ws-cds-autoconfigure", "ws-cds-test"]) {
  const built = readdirSync(join(clone, module, "target")).join(" ");
  assert.match(built, /-sources\.jar/);
  assert.match(built, /-javadoc\.jar/);
}

const readme = readFileSync(join(clone, "README.md"), "utf8");
const example = (language) => readme.split("```").find((block) => block.startsWith(`${language}\n`)).slice(language.length);
const sources = join(app, "src/main/java/example");
mkdirSync(sources, { recursive: true });
writeFileSync(join(app, "pom.xml"), readFileSync(join(import.meta.dirname, "pom.xml"), "utf8").replace("<!-- README -->", example("xml")));
writeFileSync(join(sources, "App.java"), `package example;
import io.github.wscds.*;
import io.github.wscds.annotation.*;
import jakarta.validation.constraints.*;
import java.security.Principal;
@org.springframework.boot.autoconfigure.SpringBootApplication
public class App { public static void main(String[] args) { org.springframework.boot.SpringApplication.run(App.class, args); } }
${example("java")}`);
maven(app, "package");

const java = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, "bin/java") : "java";
const settings = ["--server.port=0", "--server.address=127.0.0.1", "--spring.security.user.password=secret", "--spring.security.user.roles=user"];
const server = spawn(java, ["-jar", join(app, "target/app-1.jar"), ...settings], { stdio: ["ignore", "pipe", "inherit"], timeout: 120_000 });
try {
  const port = await new Promise((resolve, reject) => {
    createInterface({ input: server.stdout }).on("line", (line) => /started on port (\d+)/.test(line) && resolve(/port (\d+)/.exec(line)[1]));
    server.on("exit", () => reject(new Error("The application did not start")));
  });
  const received = await new Promise((log, reject) => {
    function Socket(path) {
      return new WebSocket(`ws://127.0.0.1:${port}${path}`, { auth: "user:secret" }).on("error", reject).on("close", reject);
    }
    runInNewContext(example("js"), { WebSocket: Socket, JSON, console: { log } });
  });
  assert.deepEqual(received, { event: "received", data: { room: "general", user: "user", text: "Hello" } });
  console.log("The README's example works in a fresh application.");
} finally {
  server.kill();
  rmSync(folder, { recursive: true });
}
