package io.github.wscds.sample;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.security.Principal;
import java.util.List;
import java.util.Optional;
import org.springframework.core.io.ClassPathResource;
import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.util.HtmlUtils;

/** Serves the login page, and tells the chat page who is logged in. */
@RestController
class SessionController {

    record Me(Account account, List<String> colleagues, String csrf) {}

    @GetMapping(path = "/login", produces = "text/html;charset=UTF-8")
    String login(CsrfToken csrf, @RequestParam Optional<String> error) throws IOException {
        return new ClassPathResource("login.html")
                .getContentAsString(UTF_8)
                .replace("{{csrf}}", HtmlUtils.htmlEscape(csrf.getToken()))
                .replace("{{problem}}", error.isPresent() ? "Wrong name or password." : "");
    }

    @GetMapping("/api/me")
    Me me(Principal user, CsrfToken csrf) {
        Account me = Account.of(user);
        List<String> colleagues = Account.ALL.stream()
                .filter(other -> other.tenant().equals(me.tenant()) && !other.equals(me))
                .map(Account::name)
                .toList();
        return new Me(me, colleagues, csrf.getToken());
    }
}
