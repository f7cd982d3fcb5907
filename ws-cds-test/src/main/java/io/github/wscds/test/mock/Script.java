package io.github.wscds.test.mock;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.google.re2j.Pattern;
import io.github.wscds.internal.transport.Closing;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.format.datetime.standard.DurationFormatterUtils;
import org.springframework.util.Assert;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** A mock server's YAML file. */
record Script(@Nullable Integer port, Map<String, Route> routes) {

    Script {
        Assert.notEmpty(routes, "There are no routes");
        routes.keySet().forEach(path -> Assert.isTrue(path.startsWith("/"), "A route must begin with a slash"));
    }

    static Script parse(String yaml) {
        try {
            Object tree = new Yaml().load(yaml);
            return JsonMapper.builder()
                    .enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                    .withConfigOverride(
                            List.class, lists -> lists.setNullHandling(JsonSetter.Value.forValueNulls(Nulls.AS_EMPTY)))
                    .build()
                    .convertValue(requireNonNullElse(tree, Map.of()), Script.class);
        } catch (RuntimeException ex) {
            throw new IllegalArgumentException("The mock script is not valid: " + ex.getMessage(), ex);
        }
    }

    static long millis(@Nullable String duration) {
        return duration == null
                ? 0
                : DurationFormatterUtils.detectAndParse(duration).toMillis();
    }

    record Route(@Nullable String latency, List<Action> onConnect, List<Reply> replies, List<Push> pushes) {

        Route {
            Assert.isTrue(millis(latency) >= 0, "A latency cannot be negative");
        }
    }

    /** It applies to a frame that meets all its conditions. */
    record Reply(
            @Nullable String event,
            @Nullable String action,
            @Nullable String matches,
            List<Action> then) {

        Reply {
            Pattern.compile(requireNonNullElse(matches, ""));
        }
    }

    record Push(String every, List<Action> then) {

        Push {
            Assert.isTrue(millis(every) > 0, "A push needs a positive 'every'");
        }
    }

    record Action(
            @Nullable String after,
            @Nullable String send,
            @Nullable String event,
            @Nullable Object data,
            @Nullable Object result,
            @Nullable Map<String, String> fields,
            @Nullable Integer close,
            @Nullable String reason,
            @Nullable Boolean terminate) {

        Action {
            Assert.isTrue(
                    millis(after) >= 0
                            && Stream.of(send, event, result, close, terminate)
                                            .filter(Objects::nonNull)
                                            .count()
                                    == 1,
                    "An action is one of send, event, result, close and terminate");
            Assert.isTrue(close == null || Closing.isSendable(close), "That close code cannot be sent");
        }
    }
}
