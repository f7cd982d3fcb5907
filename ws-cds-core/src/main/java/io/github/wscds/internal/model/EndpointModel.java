package io.github.wscds.internal.model;

import io.github.wscds.WsRawHandler;
import io.github.wscds.annotation.WsRawEndpoint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.springframework.web.util.pattern.PathPattern;

/** A raw endpoint. */
public record EndpointModel(PathPattern pattern, Set<String> requires, BeanType bean) {

    static List<EndpointModel> allIn(List<BeanType> beans, Set<String> servicePaths, ModelRules rules) {
        Set<String> taken = new HashSet<>(servicePaths);
        List<EndpointModel> found = new ArrayList<>();
        for (BeanType bean : beans) {
            String place = bean.toString();
            WsRawEndpoint declared = rules.placeholders().find(bean.type(), WsRawEndpoint.class, place);
            if (declared == null) {
                continue;
            }
            if (!WsRawHandler.class.isAssignableFrom(bean.type())) {
                throw new DeclarationException(place, "has @WsRawEndpoint but no callbacks", "Implement WsRawHandler.");
            }
            PathPattern pattern = rules.paths().pattern(declared.path(), place);
            if (!taken.add(pattern.getPatternString().replaceAll("\\{\\w+}", "{}"))) {
                throw new DeclarationException(
                        place, "has the path " + pattern + ", which is taken", "Choose another.");
            }
            found.add(new EndpointModel(
                    pattern,
                    declared.requires().length == 0
                            ? rules.defaultRequires()
                            : rules.requires(declared.requires(), place),
                    bean));
        }
        return found.stream()
                .sorted(Comparator.comparing(EndpointModel::pattern, PathPattern.SPECIFICITY_COMPARATOR))
                .toList();
    }
}
