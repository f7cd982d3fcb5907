package io.github.wscds.internal.format;

import org.springframework.util.ObjectUtils;
import tools.jackson.databind.AnnotationIntrospector;
import tools.jackson.databind.module.SimpleModule;

/** Has a mapper ask one more introspector, before its own. */
final class IntrospectorModule extends SimpleModule {

    private static final long serialVersionUID = 1L;

    private final AnnotationIntrospector introspector;

    IntrospectorModule(AnnotationIntrospector introspector) {
        // Of two modules with one name, a mapper keeps only the last.
        super(ObjectUtils.identityToString(introspector));
        this.introspector = introspector;
    }

    @Override
    public void setupModule(SetupContext context) {
        context.insertAnnotationIntrospector(introspector);
    }
}
