package io.github.wscds.internal.entity;

import static java.util.Objects.requireNonNull;

import io.github.wscds.WsCall;
import io.github.wscds.internal.format.Payloads;
import io.github.wscds.internal.handler.CallScope;
import io.github.wscds.internal.handler.Returns;
import io.github.wscds.internal.support.EmptyWebRequest;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.FetchType;
import java.beans.PropertyDescriptor;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;
import org.springframework.orm.jpa.EntityManagerFactoryInfo;
import org.springframework.orm.jpa.support.OpenEntityManagerInViewInterceptor;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/**
 * Keeps the entity manager open until a result is written, if the application has Spring do that for its controllers.
 *
 * <p>Only handlers whose result has a lazy association get this, since it holds a database connection for longer, and
 * lets a later transaction of the handler write what was changed outside any. It is left out where the application chooses a
 * tenant or a database for each transaction, since an entity manager keeps its first choice.
 */
public final class OpenInView implements CallScope {

    private static final String TENANT_RESOLVER = "org.hibernate.context.spi.CurrentTenantIdentifierResolver";
    private static final Set<String> ASSOCIATIONS =
            Set.of("OneToMany", "ManyToMany", "ElementCollection", "ManyToOne", "OneToOne");

    private final ObjectProvider<OpenEntityManagerInViewInterceptor> interceptor;
    private final ListableBeanFactory beans;
    private final Payloads payloads;

    public OpenInView(
            ObjectProvider<OpenEntityManagerInViewInterceptor> interceptor,
            ListableBeanFactory beans,
            Payloads payloads) {
        this.beans = beans;
        this.interceptor = interceptor;
        this.payloads = payloads;
    }

    @Override
    public boolean appliesTo(Returns returns) {
        OpenEntityManagerInViewInterceptor spring = interceptor.getIfUnique();
        return spring != null
                && !choosesPerTransaction(requireNonNull(spring.getEntityManagerFactory()))
                && isLazy(
                        ResolvableType.forType(returns.type()),
                        returns.selection().view(),
                        new HashSet<>());
    }

    private boolean choosesPerTransaction(EntityManagerFactory factory) {
        DataSource source = factory instanceof EntityManagerFactoryInfo info ? info.getDataSource() : null;
        // A lazy proxy is how read-only transactions are sent to a replica.
        while (source instanceof DelegatingDataSource wrapper && !(source instanceof LazyConnectionDataSourceProxy)) {
            source = wrapper.getTargetDataSource();
        }
        ClassLoader loader = factory.getClass().getClassLoader();
        return source instanceof AbstractRoutingDataSource
                || source instanceof LazyConnectionDataSourceProxy
                || factory.getProperties().keySet().stream()
                        .anyMatch(name -> name.startsWith("hibernate.") && name.contains("tenant"))
                || (ClassUtils.isPresent(TENANT_RESOLVER, loader)
                        && beans.getBeanNamesForType(ClassUtils.resolveClassName(TENANT_RESOLVER, loader)).length > 0);
    }

    private boolean isLazy(ResolvableType type, @Nullable Class<?> view, Set<String> seen) {
        // The name of a type that holds itself may grow without end.
        if (!seen.add(StringUtils.truncate(type.toString(), 500))) {
            return false;
        }
        if (type.isArray()) {
            return isLazy(type.getComponentType(), view, seen);
        }
        if (Stream.of(type.getGenerics()).anyMatch(argument -> isLazy(argument, view, seen))) {
            return true;
        }
        Class<?> owner = type.toClass();
        return !owner.isPrimitive()
                && !owner.getName().startsWith("java.")
                && payloads.names().written(owner, view).keySet().stream()
                        .anyMatch(property -> isLazy(owner, property, view, seen));
    }

    private boolean isLazy(Class<?> owner, String property, @Nullable Class<?> view, Set<String> seen) {
        Field field = ReflectionUtils.findField(owner, property);
        PropertyDescriptor descriptor = BeanUtils.getPropertyDescriptor(owner, property);
        return Stream.<@Nullable AnnotatedElement>of(field, descriptor == null ? null : descriptor.getReadMethod())
                        .filter(Objects::nonNull)
                        .flatMap(member -> MergedAnnotations.from(member).stream())
                        .anyMatch(annotation -> ASSOCIATIONS.contains(
                                        annotation.getType().getSimpleName())
                                && annotation.getValue("fetch").orElse("").equals(FetchType.LAZY))
                || (field != null && isLazy(ResolvableType.forField(field, owner), view, seen));
    }

    @Override
    public Runnable begin(WsCall call) {
        OpenEntityManagerInViewInterceptor spring = interceptor.getObject();
        if (TransactionSynchronizationManager.hasResource(requireNonNull(spring.getEntityManagerFactory()))) {
            return () -> {};
        }
        EmptyWebRequest request = new EmptyWebRequest();
        spring.preHandle(request);
        return () -> spring.afterCompletion(request, null);
    }
}
