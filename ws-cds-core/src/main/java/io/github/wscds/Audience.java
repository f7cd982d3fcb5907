package io.github.wscds;

import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * The connections that an event or a command is for, within one service and one tenant: those that are included and not
 * excluded. An audience is an immutable value, so it means the same on every node.
 *
 * <pre>{@code
 * Audience.contexts("room-7")
 *         .with(Audience.roles("admin"))
 *         .includeOperator(Operator.AND)
 *         .except(Audience.currentUser())
 * }</pre>
 *
 * <p>An audience fails closed: {@code Audience.users(List.of())} is nobody, unless
 * {@code ws-cds.empty-include=everyone}. Null values are skipped.
 */
public final class Audience {

    private static final Audience EVERYONE = new Audience(Side.NONE, Side.NONE);

    private final Side included;
    private final Side excluded;

    private Audience(Side included, Side excluded) {
        this.included = included;
        this.excluded = excluded;
    }

    /** Returns the audience without any filter. */
    public static Audience everyone() {
        return EVERYONE;
    }

    /** Returns the connections of the user who emits. That is nobody where there is no user, as in a scheduled job. */
    public static Audience currentUser() {
        return new Audience(new Side(Map.of(), true, null), Side.NONE);
    }

    /** Returns the connections of these users. */
    public static Audience users(@Nullable String... names) {
        return users(Arrays.asList(names));
    }

    /** Returns the connections of these users. */
    public static Audience users(Collection<? extends @Nullable String> names) {
        return of(Layer.USER, names);
    }

    /** Returns the connections of users who have any of these roles. */
    public static Audience roles(@Nullable String... roles) {
        return roles(Arrays.asList(roles));
    }

    /** Returns the connections of users who have any of these roles. */
    public static Audience roles(Collection<? extends @Nullable String> roles) {
        return of(Layer.ROLE, roles);
    }

    /** Returns the connections that are in any of these contexts. */
    public static Audience contexts(@Nullable String... contexts) {
        return contexts(Arrays.asList(contexts));
    }

    /** Returns the connections that are in any of these contexts. */
    public static Audience contexts(Collection<? extends @Nullable String> contexts) {
        return of(Layer.CONTEXT, contexts);
    }

    /** Returns the connections that have any of these {@linkplain WsSocket#identifier() identifiers}. */
    public static Audience identifiers(@Nullable String... identifiers) {
        return identifiers(Arrays.asList(identifiers));
    }

    /** Returns the connections that have any of these {@linkplain WsSocket#identifier() identifiers}. */
    public static Audience identifiers(Collection<? extends @Nullable String> identifiers) {
        return of(Layer.IDENTIFIER, identifiers);
    }

    /** Returns the connections that have any of these values in a layer. */
    public static Audience of(Layer layer, Collection<? extends @Nullable String> values) {
        Set<String> present = new HashSet<>();
        for (String value : values) {
            if (value != null) {
                present.add(value);
            }
        }
        return new Audience(new Side(Map.of(layer, Set.copyOf(present)), false, null), Side.NONE);
    }

    /**
     * Merges the filters of another audience into these, layer by layer. Its operators win where both set one. Since
     * {@link #everyone()} has no filters, merging it changes nothing. Otherwise exclusions add up, and so do inclusions:
     * the result includes whoever one of them does, unless {@link #includeOperator} asks for a match in every layer.
     */
    public Audience with(Audience other) {
        if (equals(EVERYONE)) {
            return other;
        }
        return other.equals(EVERYONE)
                ? this
                : new Audience(included.merge(other.included), excluded.merge(other.excluded));
    }

    /**
     * Excludes what another audience includes. If that sets an operator, it applies to all exclusions.
     *
     * @throws IllegalArgumentException if the other audience includes everyone or has exclusions of its own
     */
    public Audience except(Audience other) {
        Assert.isTrue(
                other.included.filters() && !other.excluded.filters(),
                "except() takes users, roles, contexts, identifiers or the current user, without exclusions");
        return new Audience(included, excluded.merge(other.included));
    }

    /** Sets how the included layers combine. This overrides the event, the service and the property. */
    public Audience includeOperator(Operator operator) {
        return new Audience(included.merge(new Side(Map.of(), false, operator)), excluded);
    }

    /** Sets how the excluded layers combine. This overrides the event, the service and the property. */
    public Audience excludeOperator(Operator operator) {
        return new Audience(included, excluded.merge(new Side(Map.of(), false, operator)));
    }

    /** Returns the filters that include. Without any, everyone is included. */
    public Side included() {
        return included;
    }

    /** Returns the filters that exclude. */
    public Side excluded() {
        return excluded;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Audience that && included.equals(that.included) && excluded.equals(that.excluded);
    }

    @Override
    public int hashCode() {
        return Objects.hash(included, excluded);
    }

    @Override
    public String toString() {
        return "Audience[included=" + included + ", excluded=" + excluded + "]";
    }

    /** A property of a connection that filters can match. More may be added. */
    public enum Layer {
        /** The name of the user. */
        USER,
        /** The roles of the user. */
        ROLE,
        /** The contexts that the connection has entered. */
        CONTEXT,
        /** The identifier of the connection. */
        IDENTIFIER
    }

    /** The including or the excluding filters of an audience, for reading. */
    public static final class Side {

        private static final Side NONE = new Side(Map.of(), false, null);

        private final Map<Layer, Set<String>> layers;

        private final boolean currentUser;

        private final @Nullable Operator operator;

        private Side(Map<Layer, Set<String>> layers, boolean currentUser, @Nullable Operator operator) {
            this.layers = layers;
            this.currentUser = currentUser;
            this.operator = operator;
        }

        /** Returns the values of each layer that has a filter. */
        public Map<Layer, Set<String>> layers() {
            return layers;
        }

        /** Tells whether the user who emits is a further value of the user layer. */
        public boolean currentUser() {
            return currentUser;
        }

        /** Returns how the layers combine, or null to leave that to the event, the service or the property. */
        public @Nullable Operator operator() {
            return operator;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Side that
                    && layers.equals(that.layers)
                    && currentUser == that.currentUser
                    && operator == that.operator;
        }

        @Override
        public int hashCode() {
            return Objects.hash(layers, currentUser, operator);
        }

        @Override
        public String toString() {
            return "Side[layers=" + layers + ", currentUser=" + currentUser + ", operator=" + operator + "]";
        }

        private boolean filters() {
            return currentUser || !layers.isEmpty();
        }

        private Side merge(Side other) {
            Map<Layer, Set<String>> merged = new EnumMap<>(Layer.class);
            merged.putAll(layers);
            other.layers.forEach((layer, values) -> merged.merge(layer, values, Side::union));
            return new Side(
                    Collections.unmodifiableMap(merged),
                    currentUser || other.currentUser,
                    other.operator != null ? other.operator : operator);
        }

        private static Set<String> union(Set<String> first, Set<String> second) {
            return Stream.concat(first.stream(), second.stream()).collect(Collectors.toUnmodifiableSet());
        }
    }
}
