package io.github.wscds.test;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.context.annotation.Import;

/**
 * Adds a {@link WsTester} bean to a {@code @SpringBootTest}, and closes its clients after each test. It connects over a
 * real socket if the test has a port, and in process if not.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@Import(TesterConfiguration.class)
@ExtendWith(TesterConfiguration.Cleanup.class)
public @interface AutoConfigureWsTester {}
