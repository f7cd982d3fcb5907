// Does what a new user does: clones, installs, and runs the README's service, dependency and script in a new application.
// It does that on the oldest Spring Boot too, and checks that the applications which cannot work say why.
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
const clone = join(folder, "clone");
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
const [, BOOT] = /spring-boot-starter-parent<\/artifactId>\s*<version>(.*?)</.exec(readFileSync(join(clone, "pom.xml"), "utf8"));
const OLDEST_BOOT = "4.0.10";

/** Builds an application, and returns its jar. */
function build(name, { boot = BOOT, starters = [], libraries = [], code = "" }) {
  const app = join(folder, name);
  const sources = join(app, "src/main/java/example");
  const dependencies = [...starters.map((starter) => `org.springframework.boot:spring-boot-starter-${starter}`), ...libraries]
    .map((library) => library.split(":"))
    .map(([group, artifact]) => `<dependency><groupId>${group}</groupId><artifactId>${artifact}</artifactId></dependency>`);
  mkdirSync(sources, { recursive: true });
  const pom = readFileSync(join(import.meta.dirname, "pom.xml"), "utf8")
    .replace("<!-- Spring Boot -->", boot)
    .replace("<!-- README -->", example("xml"))
    .replace("<!-- starters -->", dependencies.join("\n"));
  writeFileSync(join(app, "pom.xml"), pom);
  writeFileSync(join(sources, "App.java"), `package example;
import io.github.wscds.*;
import io.github.wscds.annotation.*;
import jakarta.validation.constraints.*;
import java.security.Principal;
@org.springframework.boot.autoconfigure.SpringBootApplication
public class App { public static void main(String[] args) { org.springframework.boot.SpringApplication.run(App.class, args); } }
${code}`);
  maven(app, "package");
  return join(app, "target/app-1.jar");
}

/** Starts an application and gives its port to a check. If it does not start, this rejects with its log. */
async function whileRunning(jar, properties, check) {
  const java = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, "bin/java") : "java";
  const settings = ["server.port=0", "server.address=127.0.0.1", "spring.security.user.password=secret", "spring.security.user.roles=user", ...properties];
  const server = spawn(java, ["-jar", jar, ...settings.map((setting) => `--${setting}`)], { stdio: ["ignore", "pipe", "inherit"], timeout: 120_000 });
  try {
    const port = await new Promise((resolve, reject) => {
      let log = "";
      createInterface({ input: server.stdout }).on("line", (line) => {
        log += `${line}\n`;
        if (/Started App in/.test(line)) {
          resolve(/started on port (\d+)/.exec(log)[1]);
        }
      });
      server.on("close", () => reject(new Error(log)));
    });
    await check(port);
  } finally {
    server.kill();
  }
}

async function chat(port) {
  const received = await new Promise((log, reject) => {
    function Socket(path) {
      return new WebSocket(`ws://127.0.0.1:${port}${path}`, { auth: "user:secret" }).on("error", reject).on("close", reject);
    }
    runInNewContext(example("js"), { WebSocket: Socket, JSON, console: { log } });
  });
  assert.deepEqual(received, { event: "received", data: { room: "general", user: "user", text: "Hello" } });
}

const stops = (jar, properties, cause) => assert.rejects(whileRunning(jar, properties, () => {}), cause);

const REFUSING_FILTER = `@org.springframework.stereotype.Component
class Guard implements org.springframework.web.server.WebFilter {
  public reactor.core.publisher.Mono<Void> filter(org.springframework.web.server.ServerWebExchange exchange, org.springframework.web.server.WebFilterChain chain) {
    exchange.getResponse().setRawStatusCode(418);
    return exchange.getResponse().setComplete();
  }
}`;

const JDBC_REPOSITORY = `@WsService class ShopService {}
record Item(@org.springframework.data.annotation.Id Long id) {}
@WsEntity(path = "shop") interface Items extends org.springframework.data.repository.CrudRepository<Item, Long> {}`;

try {
  const code = example("java");
  await whileRunning(build("readme", { starters: ["security"], code }), [], chat);
  await whileRunning(build("oldest", { boot: OLDEST_BOOT, starters: ["security"], code }), [], chat);
  await whileRunning(build("web-client", { starters: ["security", "webflux"], code }), [], chat);
  console.log(`The README's example works in a fresh application, on Spring Boot ${BOOT} and ${OLDEST_BOOT}, and beside WebClient.`);

  const reactive = ["spring.main.web-application-type=reactive"];
  const webFlux = build("webflux", { starters: ["webflux"], code: REFUSING_FILTER });
  await stops(webFlux, [], /the beans \[guard] for WebFlux/);
  await whileRunning(webFlux, reactive, async (port) => assert.equal((await fetch(`http://127.0.0.1:${port}`)).status, 418));
  await stops(join(folder, "web-client/target/app-1.jar"), reactive, /is reactive, so nothing serves \[\/ws\/chat]/);
  await stops(build("too-old", { boot: "3.5.16", starters: ["security"], code }), [], /ws-cds needs 4\.0 or newer/);
  await stops(build("jdbc", { starters: ["data-jdbc"], libraries: ["com.h2database:h2"], code: JDBC_REPOSITORY }), [], /no repository of Spring Data JPA/);
  console.log("The applications that cannot work stop with the cause.");
} finally {
  rmSync(folder, { recursive: true });
}
