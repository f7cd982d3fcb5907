package io.github.wscds.internal.model;

import io.github.wscds.internal.format.Payloads;
import java.util.Collection;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Builds the model once all beans exist, since only then is the class of each known for certain. */
public final class ModelSource implements SmartInitializingSingleton {

    private final ConfigurableListableBeanFactory beans;
    private final ModelRules rules;
    private final Payloads payloads;
    private final Collection<Class<?>> looseEvents;
    private volatile @Nullable Model model;

    /**
     * Creates the source.
     *
     * @param looseEvents {@code @WsEvent} records that no bean encloses
     */
    public ModelSource(
            ConfigurableListableBeanFactory beans,
            ModelRules rules,
            Payloads payloads,
            Collection<Class<?>> looseEvents) {
        this.beans = beans;
        this.rules = rules;
        this.payloads = payloads;
        this.looseEvents = looseEvents;
    }

    @Override
    public void afterSingletonsInstantiated() {
        finish();
    }

    /** Returns the model for good. This is for those who know that all beans exist. */
    public Model finish() {
        Model finished = get();
        model = finished;
        return finished;
    }

    /** A bean that emits while it is being initialized gets a model of what is known by then. */
    public Model get() {
        Model finished = model;
        return finished != null ? finished : build();
    }

    private Model build() {
        return new ModelBuilder(rules, payloads).build(BeanType.allIn(beans), looseEvents);
    }
}
