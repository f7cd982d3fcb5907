package io.github.wscds.test;

import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.test.context.junit.jupiter.SpringExtension;

/** What {@link AutoConfigureWsTester} brings. */
final class TesterConfiguration {

    @Bean
    Logins wsTesterLogins(ApplicationContext context) {
        return new Logins(context);
    }

    @Bean
    WsTester wsTester(ApplicationContext context, Logins logins) {
        return new WsTester(context, logins);
    }

    static final class Cleanup implements AfterEachCallback {

        @Override
        public void afterEach(ExtensionContext test) {
            SpringExtension.getApplicationContext(test).getBean(WsTester.class).closeAll();
        }
    }
}
