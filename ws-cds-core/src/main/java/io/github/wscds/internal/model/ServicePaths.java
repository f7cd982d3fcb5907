package io.github.wscds.internal.model;

import io.github.wscds.annotation.WsService;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.springframework.util.StringUtils;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;
import org.springframework.web.util.pattern.PatternParseException;

/** The rules by which a service gets its absolute path. */
public final class ServicePaths {

    /** Only what needs no percent-encoding, so that a path has a single spelling in a URL. */
    private static final Pattern SEGMENTS = Pattern.compile("(/(?!\\.{1,2}(/|$))[A-Za-z0-9._~-]+)+");

    private final String basePath;
    private final UnaryOperator<String> placeholders;

    public ServicePaths(String basePath, UnaryOperator<String> placeholders) {
        String trimmed = StringUtils.trimLeadingCharacter(StringUtils.trimTrailingCharacter(basePath, '/'), '/');
        this.basePath = trimmed.isEmpty() ? "" : "/" + trimmed;
        this.placeholders = placeholders;
    }

    public String absolute(String path) {
        String trimmed = StringUtils.trimTrailingCharacter(path, '/');
        return path.startsWith("/") ? trimmed : basePath + "/" + trimmed;
    }

    /** Resolves and checks a path from an annotation. */
    String declared(String path, String place) {
        String absolute = absolute(placeholders.apply(path));
        if (!SEGMENTS.matcher(absolute).matches()) {
            throw new DeclarationException(
                    place,
                    "has the path '" + absolute + "', which cannot be served",
                    "Use letters, digits and . _ ~ - between single slashes, there and in ws-cds.base-path.");
        }
        return absolute;
    }

    PathPattern pattern(String path, String place) {
        try {
            return PathPatternParser.defaultInstance.parse(absolute(placeholders.apply(path)));
        } catch (PatternParseException ex) {
            throw new DeclarationException(
                    place, "has an invalid path: " + ex.getMessage(), "Write variables as {name}.");
        }
    }

    String of(WsService service, Class<?> type, String place) {
        return declared(service.path().isEmpty() ? fromName(type.getSimpleName()) : service.path(), place);
    }

    private static String fromName(String className) {
        return className
                .replaceFirst("(?<=.)Service$", "")
                .replaceAll("(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|_", "-")
                .toLowerCase(Locale.ROOT);
    }
}
