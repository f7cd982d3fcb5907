package io.github.wscds.sample;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.servlet.Filter;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.http.MediaType;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.web.context.WebApplicationContext;

@SpringBootTest
class ChatApplicationTests {

    private final MockMvcTester http;

    ChatApplicationTests(WebApplicationContext context) {
        http = MockMvcTester.from(
                context, builder -> builder.addFilters(context.getBean("springSecurityFilterChain", Filter.class))
                        .build());
    }

    @Test
    void theApiTakesJsonFromAUserWhoIsLoggedIn() {
        assertThat(post("alice", MediaType.APPLICATION_JSON, "{\"text\":\"hi\"}"))
                .hasStatus(202);
        assertThat(post("alice", MediaType.APPLICATION_JSON, "{\"text\":\" \"}"))
                .hasStatus(400);
        assertThat(post("alice", MediaType.TEXT_PLAIN, "{\"text\":\"hi\"}")).hasStatus(415);
        assertThat(post("mallory", MediaType.APPLICATION_JSON, "{\"text\":\"hi\"}"))
                .hasStatus(401);
    }

    private MockMvcTester.MockMvcRequestBuilder post(String user, MediaType type, String body) {
        return http.post()
                .uri("/api/rooms/general")
                .headers(headers -> headers.setBasicAuth(user, user))
                .contentType(type)
                .content(body);
    }
}
