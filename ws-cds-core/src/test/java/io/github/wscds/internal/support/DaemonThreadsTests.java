package io.github.wscds.internal.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class DaemonThreadsTests {

    @Test
    void aThreadInheritsNothingFromWhoeverStartsIt() {
        InheritableThreadLocal<String> login = new InheritableThreadLocal<>();
        login.set("alice");
        assertThat(CompletableFuture.supplyAsync(login::get, task -> new DaemonThreads("test")
                                .newThread(task)
                                .start())
                        .join())
                .isNull();
    }
}
