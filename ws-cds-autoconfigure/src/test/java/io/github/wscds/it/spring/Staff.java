package io.github.wscds.it.spring;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonView;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** The types that the services of these tests take and return. */
final class Staff {

    static final Employee ANN = new Employee("ann", 5000);

    private Staff() {}

    interface Public {}

    interface Internal extends Public {}

    @Retention(RetentionPolicy.RUNTIME)
    @JsonView(Public.class)
    @interface PublicView {}

    record Employee(
            @JsonView(Public.class) String name,
            @JsonView(Internal.class) int salary) {}

    static class EmployeeBean {
        @JsonView(Public.class)
        public String name;

        @JsonView(Internal.class)
        public int salary;
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
    @JsonSubTypes({
        @JsonSubTypes.Type(value = Circle.class, name = "circle"),
        @JsonSubTypes.Type(value = Label.class, name = "label")
    })
    interface Shape {}

    record Circle(long r) implements Shape {}

    record Label(String r) implements Shape {}

    record Box<T>(T content) {}
}
