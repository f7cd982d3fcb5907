package io.github.wscds.autoconfigure;

import io.github.wscds.internal.cluster.Cluster;
import io.github.wscds.internal.cluster.Losses;
import io.github.wscds.internal.delivery.Delivery;
import io.github.wscds.internal.identity.Callers;
import io.github.wscds.internal.model.ModelSource;
import io.github.wscds.internal.session.SessionEnds;
import io.github.wscds.spi.WsClusterAdapter;
import java.util.Set;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;

/** Connects this node to the others, when there is a {@link WsClusterAdapter}. */
@AutoConfiguration(after = {WsCdsAutoConfiguration.class, WsCdsRedisAutoConfiguration.class})
@ConditionalOnBean({ModelSource.class, WsClusterAdapter.class})
public final class WsCdsClusterAutoConfiguration {

    WsCdsClusterAutoConfiguration() {}

    @Bean
    Losses wsCdsLosses() {
        return new Losses();
    }

    @Bean
    Cluster wsCdsCluster(WsClusterAdapter adapter, Losses losses) {
        return new Cluster(adapter, losses);
    }

    @Bean
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    SmartInitializingSingleton wsCdsClusterSubscriptions(
            Cluster cluster, ModelSource models, Delivery delivery, Callers callers) {
        return () -> {
            cluster.join(models.get().services().keySet(), delivery, callers.hasTenants());
            cluster.join(Set.of(SessionEnds.ADDRESS.path()), delivery, false);
        };
    }
}
