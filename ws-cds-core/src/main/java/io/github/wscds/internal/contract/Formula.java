package io.github.wscds.internal.contract;

import static java.util.Objects.requireNonNull;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.AccessException;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.ExpressionException;
import org.springframework.expression.PropertyAccessor;
import org.springframework.expression.TypedValue;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.Assign;
import org.springframework.expression.spel.ast.BeanReference;
import org.springframework.expression.spel.ast.CompoundExpression;
import org.springframework.expression.spel.ast.ConstructorReference;
import org.springframework.expression.spel.ast.FunctionReference;
import org.springframework.expression.spel.ast.Literal;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.OpDec;
import org.springframework.expression.spel.ast.OpInc;
import org.springframework.expression.spel.ast.OperatorMatches;
import org.springframework.expression.spel.ast.Projection;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.ast.Selection;
import org.springframework.expression.spel.ast.StringLiteral;
import org.springframework.expression.spel.ast.TypeReference;
import org.springframework.expression.spel.ast.VariableReference;
import org.springframework.expression.spel.standard.SpelExpression;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.expression.spel.support.SimpleEvaluationContext;
import org.springframework.util.Assert;
import org.springframework.util.ReflectionUtils;

/** A SpEL condition that can read, and do nothing else. */
public final class Formula {

    private static final Set<String> ROOTS = Set.of("message", "previous", "state", "history", "headers", "query");
    private static final Set<String> MESSAGE = Set.of("type", "direction", "payload");

    /** These change nothing, and take no pattern. */
    private static final Set<String> METHODS = Set.of(
            "size", "length", "isEmpty", "isBlank", "contains", "containsKey", "startsWith", "endsWith", "toLowerCase");

    private static final List<Class<?>> FORBIDDEN = List.of(
            TypeReference.class,
            ConstructorReference.class,
            BeanReference.class,
            Assign.class,
            OpInc.class,
            OpDec.class);

    /** Holds only the literals of formulas. */
    private static final Map<String, Pattern> PATTERNS = new ConcurrentHashMap<>();

    private final String source;
    private final SpelExpression expression;
    private final EvaluationContext context = SimpleEvaluationContext.forPropertyAccessors(new Keys())
            .withInstanceMethods()
            .withAssignmentDisabled()
            .build();
    private final Set<String> fields = new HashSet<>();
    private final List<Object> literals = new ArrayList<>();

    /** Parses a formula, and throws an {@link IllegalArgumentException} that says what is wrong with it. */
    Formula(String source) {
        this.source = source;
        try {
            this.expression = new SpelExpressionParser().parseRaw(source);
            check(expression.getAST(), ROOTS);
        } catch (ExpressionException | PatternSyntaxException ex) {
            throw new IllegalArgumentException(ex.getMessage(), ex);
        }
        context.setVariable(
                "matches", ReflectionUtils.findMethod(Formula.class, "matches", String.class, String.class));
        context.setVariable("all", ReflectionUtils.findMethod(Formula.class, "all", List.class));
    }

    /** Checks a node. The names are those of the object that it reads from, or none if that is not known. */
    private void check(SpelNode node, Set<String> names) {
        Assert.isTrue(!FORBIDDEN.contains(node.getClass()), () -> "'" + node.toStringAST() + "' does more than read");
        Assert.isTrue(!(node instanceof OperatorMatches), "'matches' may backtrack, unlike #matches(text, 'pattern')");
        if (node instanceof MethodReference method) {
            Assert.isTrue(METHODS.contains(method.getName()), () -> "the methods are " + new TreeSet<>(METHODS));
        } else if (node instanceof PropertyOrFieldReference name && !names.isEmpty()) {
            Assert.isTrue(
                    names.contains(name.getName()),
                    () -> "'" + name.getName() + "' is none of " + new TreeSet<>(names));
        } else if (node instanceof VariableReference) {
            Assert.isTrue(Set.of("#this", "#root").contains(node.toStringAST()), "the variables are #this and #root");
        } else if (node instanceof FunctionReference) {
            checkFunction(node);
        } else if (node instanceof Literal literal && literal.getLiteralValue().getValue() != null) {
            literals.add(literal.getLiteralValue().getValue());
        }
        if (node instanceof CompoundExpression) {
            checkPath(node, names);
        } else {
            IntStream.range(0, node.getChildCount()).forEach(i -> check(node.getChild(i), names));
        }
    }

    private void checkPath(SpelNode path, Set<String> names) {
        String root = names.equals(ROOTS) ? path.getChild(0).toStringAST() : "";
        check(path.getChild(0), names);
        boolean atMessage = Set.of("message", "previous", "history").contains(root);
        for (int i = 1; i < path.getChildCount(); i++) {
            SpelNode step = path.getChild(i);
            boolean readsMessage = root.equals("history")
                    ? step instanceof Selection || step instanceof Projection
                    : step instanceof PropertyOrFieldReference;
            check(step, atMessage && readsMessage ? MESSAGE : Set.of());
            atMessage &= step instanceof Selection;
            if (i == 2 && root.equals("message") && step instanceof PropertyOrFieldReference field) {
                fields.add(field.getName());
            }
        }
    }

    /** Returns the fields that it reads from the present message's payload. */
    Set<String> fields() {
        return fields;
    }

    private static void checkFunction(SpelNode call) {
        if (call.toStringAST().startsWith("#matches(")
                && call.getChildCount() == 2
                && call.getChild(1) instanceof StringLiteral pattern) {
            PATTERNS.computeIfAbsent(String.valueOf(pattern.getLiteralValue().getValue()), Pattern::compile);
        } else {
            Assert.isTrue(
                    call.toStringAST().startsWith("#all(") && call.getChildCount() == 1,
                    "the functions are #all(list) and #matches(text, 'a literal pattern')");
        }
    }

    public static boolean matches(@Nullable String text, String pattern) {
        return text != null && requireNonNull(PATTERNS.get(pattern)).matches(text);
    }

    public static boolean all(List<?> conditions) {
        return conditions.stream().allMatch(Boolean.TRUE::equals);
    }

    boolean holds(Map<String, Object> root) {
        try {
            return expression.getValue(context, root) instanceof Boolean result && result;
        } catch (RuntimeException ex) {
            // Its message may quote a payload.
            return false;
        }
    }

    /** Returns its texts and numbers, which are likely values to meet it. */
    public List<Object> literals() {
        return literals;
    }

    @Override
    public String toString() {
        return source;
    }

    /** Reads a map's keys as properties. One that is absent is null. */
    private static final class Keys implements PropertyAccessor {

        @Override
        public Class<?>[] getSpecificTargetClasses() {
            return new Class<?>[] {Map.class};
        }

        @Override
        public boolean canRead(EvaluationContext context, @Nullable Object target, String name) {
            return target instanceof Map;
        }

        @Override
        public TypedValue read(EvaluationContext context, @Nullable Object target, String name) {
            return new TypedValue(((Map<?, ?>) requireNonNull(target)).get(name));
        }

        @Override
        public boolean canWrite(EvaluationContext context, @Nullable Object target, String name) {
            return false;
        }

        @Override
        public void write(EvaluationContext context, @Nullable Object target, String name, @Nullable Object value)
                throws AccessException {
            throw new AccessException("A formula cannot write");
        }
    }
}
