package io.github.wscds.benchmarks;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A JDK and a servlet container to run a Spring application on.
 *
 * @param without the auto-configuration of the other container
 */
record Platform(String name, String javaHome, String without) {

    static final Platform TOMCAT = new Platform(
            "Tomcat",
            System.getProperty("java.home"),
            "org.springframework.boot.jetty.autoconfigure.servlet.JettyServletWebServerAutoConfiguration");

    static final Platform JETTY = new Platform(
            "Jetty",
            TOMCAT.javaHome,
            "org.springframework.boot.tomcat.autoconfigure.servlet.TomcatServletWebServerAutoConfiguration");

    static List<Platform> all() {
        String other = System.getenv("OTHER_JAVA_HOME");
        return other == null
                ? List.of(TOMCAT, JETTY)
                : List.of(TOMCAT, JETTY, new Platform("the other JDK", other, TOMCAT.without));
    }

    /** Starts an application. A setting is for the JVM if it begins with {@code -X}. */
    Server start(Class<?> main, int port, String... settings) throws IOException {
        List<String> command = new ArrayList<>(List.of(javaHome + "/bin/java", "-cp", classPath(main)));
        Stream.of(settings).filter(setting -> setting.startsWith("-X")).forEach(command::add);
        command.addAll(List.of(
                main.getName(),
                "--server.address=127.0.0.1",
                "--server.port=" + port,
                "--spring.application.name=benchmark",
                "--server.tomcat.max-connections=20000",
                "--spring.autoconfigure.exclude=" + without));
        Stream.of(settings).filter(setting -> setting.startsWith("--")).forEach(command::add);
        return Server.start(command, port, Map.of(), javaHome);
    }

    /** No peer has a login, so only the soak has Spring Security. */
    private static String classPath(Class<?> main) {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry ->
                        main == SoakServer.class || !new File(entry).getName().matches("spring-.*security.*"))
                .collect(Collectors.joining(File.pathSeparator));
    }
}
