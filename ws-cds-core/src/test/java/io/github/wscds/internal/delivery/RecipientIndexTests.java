package io.github.wscds.internal.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.wscds.Audience;
import io.github.wscds.Operator;
import io.github.wscds.internal.format.Format;
import io.github.wscds.internal.format.Message;
import io.github.wscds.internal.format.PcpFormat;
import io.github.wscds.internal.format.PlainFormat;
import io.github.wscds.internal.limit.Limit;
import io.github.wscds.internal.limit.LimitMonitor;
import io.github.wscds.internal.limit.Limits;
import io.github.wscds.internal.support.Listeners;
import io.github.wscds.internal.support.Telemetry;
import io.github.wscds.internal.transport.Closing;
import io.github.wscds.internal.transport.Frame;
import io.github.wscds.spi.WsMessage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.node.IntNode;

class RecipientIndexTests {

    private static final List<Audience.Layer> LAYERS = List.of(Audience.Layer.values());

    private final RecipientIndex index = new RecipientIndex();
    private final Map<Member, Plain> population = new LinkedHashMap<>();

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void theIndexedLookupEqualsAPlainPredicate(long seed) {
        Random random = new Random(seed);
        int reached = 0;
        for (int step = 0; step < 3000; step++) {
            change(random);
            Address address = address(random);
            UUID sender = random.nextBoolean() || population.isEmpty()
                    ? null
                    : any(random).recipient().id();
            Selector selector = new Selector(filter(random), filter(random), sender);
            List<Member> expected = population.keySet().stream()
                    .filter(member -> population.get(member).isIn(address, selector))
                    .toList();
            assertThat(index.select(address, selector))
                    .as("step %d: %s", step, selector)
                    .containsExactlyInAnyOrderElementsOf(expected);
            reached += expected.size();
        }
        assertThat(reached).as("the audiences are not all empty").isGreaterThan(3000);
        population.keySet().forEach(index::remove);
        assertThat(index.size()).isZero();
    }

    @Test
    void aBroadcastIsEncodedOnceForEachFormat() {
        List<Frame> sent = new ArrayList<>();
        Address address = new Address("/a", null);
        List<Format> formats = Stream.generate(() -> (Format) new PlainFormat(new PcpFormat(), null))
                .limit(2)
                .toList();
        for (int n = 0; n < 10; n++) {
            index.add(address, new Plain(UUID.randomUUID(), address, Map.of(), formats.get(n % 2), sent), Map.of());
        }
        Selector all = new Selector(Selector.Filter.NONE, Selector.Filter.NONE, null);
        new Delivery(index, new Limits.Names(1, 1), new LimitMonitor(new Listeners(List::of)), new Telemetry())
                .execute(
                        new Command(address, all, new Command.Send(Message.of(WsMessage.of("e", IntNode.valueOf(1))))));
        assertThat(sent).hasSize(10);
        assertThat(new HashSet<>(sent)).hasSize(2);
    }

    private void change(Random random) {
        int kind = population.isEmpty() ? 0 : random.nextInt(population.size() < 60 ? 0 : 1, 6);
        if (kind == 0 || (kind == 1 && population.size() < 60)) {
            Map<Audience.Layer, Set<String>> values = new EnumMap<>(Audience.Layer.class);
            LAYERS.forEach(layer -> values.put(layer, values(random)));
            Plain plain = new Plain(new UUID(random.nextLong(), 0), address(random), values, null, null);
            population.put(index.add(plain.address(), plain, values), plain);
            return;
        }
        Member member = any(random);
        Set<String> held = population.get(member).values().get(Audience.Layer.CONTEXT);
        Set<String> named = values(random);
        if (kind == 2) {
            index.remove(member);
            population.remove(member);
            member.add(Audience.Layer.CONTEXT, named, false, 10);
        } else if (kind == 3) {
            member.remove(Audience.Layer.CONTEXT, named);
            held.removeAll(named);
        } else {
            member.add(Audience.Layer.CONTEXT, named, kind == 4, 10);
            held.removeIf(context -> kind == 4);
            held.addAll(named);
        }
    }

    private Member any(Random random) {
        return List.copyOf(population.keySet()).get(random.nextInt(population.size()));
    }

    private static Address address(Random random) {
        return new Address(random.nextInt(4) == 0 ? "/a" : "/b", random.nextInt(4) == 0 ? null : "t");
    }

    /** All layers draw on the same names, so that a mix-up of layers shows. */
    private static Set<String> values(Random random) {
        return random.ints(random.nextInt(4), 0, 5)
                .mapToObj(n -> "v" + n)
                .collect(Collectors.toCollection(HashSet::new));
    }

    private static Selector.Filter filter(Random random) {
        Map<Audience.Layer, Set<String>> layers = new EnumMap<>(Audience.Layer.class);
        LAYERS.stream().filter(layer -> random.nextInt(3) == 0).forEach(layer -> layers.put(layer, values(random)));
        return new Selector.Filter(layers, random.nextBoolean() ? Operator.AND : Operator.OR);
    }

    private record Plain(
            UUID id, Address address, Map<Audience.Layer, Set<String>> values, Format format, List<Frame> sent)
            implements Recipient {

        @Override
        public void exceeded(Limit limit, String consequence) {}

        boolean isIn(Address target, Selector selector) {
            return address.equals(target)
                    && !id.equals(selector.sender())
                    && (selector.include().layers().isEmpty() || matches(selector.include()))
                    && (selector.exclude().layers().isEmpty() || !matches(selector.exclude()));
        }

        private boolean matches(Selector.Filter filter) {
            long matching = filter.layers().entrySet().stream()
                    .filter(layer -> !Collections.disjoint(layer.getValue(), values.get(layer.getKey())))
                    .count();
            return filter.operator() == Operator.AND
                    ? matching == filter.layers().size()
                    : matching > 0;
        }

        @Override
        public Format format(String preferred) {
            return format;
        }

        @Override
        public boolean takes(Message message, String channel) {
            return true;
        }

        @Override
        public void send(Frame frame) {
            sent.add(frame);
        }

        @Override
        public void disconnect(Closing closing) {
            throw new AssertionError("Nobody is disconnected here");
        }
    }
}
