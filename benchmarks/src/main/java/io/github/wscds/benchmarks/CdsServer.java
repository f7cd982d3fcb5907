package io.github.wscds.benchmarks;

import io.github.wscds.Audience;
import io.github.wscds.WsFacade;
import io.github.wscds.annotation.WsBroadcast;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsService;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.security.Principal;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.web.filter.OncePerRequestFilter;

/** ws-cds as a user would write the chat. A client names its user as {@code ?user=}. */
@EnableAutoConfiguration
@WsService(path = "chat")
public class CdsServer {

    record Text(String text) {}

    private final WsFacade ws;

    CdsServer(WsFacade ws) {
        this.ws = ws;
    }

    public static void main(String[] arguments) {
        SpringApplication.run(new Class<?>[] {CdsServer.class, Logins.class}, arguments);
    }

    @WsEvent
    @WsBroadcast("received")
    Text message(Text text) {
        return text;
    }

    @WsEvent
    Text echo(Text text) {
        return text;
    }

    /** Returns the nanoseconds that the caller of one emit to a user, or of one disconnect, spends. */
    @WsEvent
    String time(boolean disconnect, int users, int times) {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        long start = threads.getCurrentThreadCpuTime();
        for (int n = 0; n < times; n++) {
            Audience user = Audience.users("u" + (n % users));
            if (disconnect) {
                ws.disconnect("chat", user, 1000, "dismissed");
            } else {
                ws.emit("chat", "poked", n, user);
            }
        }
        return "~" + (threads.getCurrentThreadCpuTime() - start) / times + " ";
    }

    static class Logins extends OncePerRequestFilter {

        @Override
        protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
                throws ServletException, IOException {
            String name = request.getParameter("user");
            chain.doFilter(
                    name == null
                            ? request
                            : new HttpServletRequestWrapper(request) {
                                @Override
                                public Principal getUserPrincipal() {
                                    return () -> name;
                                }
                            },
                    response);
        }
    }
}
