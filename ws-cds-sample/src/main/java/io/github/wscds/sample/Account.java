package io.github.wscds.sample;

import java.security.Principal;
import java.util.List;

/** A demo user, whose password is the name. */
record Account(String name, String tenant, List<String> roles) {

    static final List<Account> ALL = List.of(
            new Account("alice", "t1", List.of("user", "admin")),
            new Account("carol", "t1", List.of("user")),
            new Account("bob", "t2", List.of("user")));

    static Account of(Principal user) {
        return ALL.stream()
                .filter(account -> account.name.equals(user.getName()))
                .findAny()
                .orElseThrow();
    }
}
