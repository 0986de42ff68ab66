package dev.lanewise.lower;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;

/** A random nest of branches, loops, switches and calls over three variables, as GLSL and with its meaning in Java. */
final class RandomProgram {
    private enum Flow {
        NEXT,
        BREAK,
        CONTINUE,
        RETURN
    }

    private record Statement(String text, Function<int[], Flow> meaning) {}

    private record Condition(String text, Predicate<int[]> holds) {}

    private static final int VARIABLES = 3;
    private static final int CASES = 5;

    private final Random random;
    private final StringBuilder functions = new StringBuilder();
    private final Statement main;
    private int names;

    RandomProgram(long seed) {
        random = new Random(seed);
        main = call(4);
    }

    /** Invocation n replaces word n with its result. */
    String glsl(int invocations) {
        return "layout(local_size_x = " + invocations + ") in;\nlayout(binding = 0) buffer Data { uint words[]; };\n"
                + functions
                + "void main() { uint v0 = words[gl_LocalInvocationIndex], v1 = v0 * 7u, v2 = v0 >> 9;\n" + main.text
                + "words[gl_LocalInvocationIndex] = v0 ^ v1 ^ v2; }";
    }

    int result(int word) {
        int[] v = {word, word * 7, word >>> 9};
        Flow flow = main.meaning.apply(v);
        assertEquals(Flow.NEXT, flow);
        return v[0] ^ v[1] ^ v[2];
    }

    private Statement statement(int depth, boolean mayBreak, boolean mayContinue) {
        return switch (depth == 0 ? 0 : random.nextInt(8)) {
            case 0, 1 -> assignment();
            case 2, 3 -> {
                Condition condition = condition();
                Statement then = block(depth - 1, mayBreak, mayContinue);
                Statement otherwise = block(random.nextInt(depth), mayBreak, mayContinue);
                yield new Statement(
                        "if (" + condition.text + ") {\n" + then.text + "} else {\n" + otherwise.text + "}\n",
                        v -> (condition.holds.test(v) ? then : otherwise).meaning.apply(v));
            }
            case 4, 5 -> loop(depth - 1);
            case 6 -> selection(depth - 1, mayContinue);
            default -> call(depth - 1);
        };
    }

    /** Some statements, of which the last may be a jump. */
    private Statement block(int depth, boolean mayBreak, boolean mayContinue) {
        List<Statement> parts = new ArrayList<>();
        for (int n = random.nextInt(2) + depth / 2; n >= 0; n--) {
            parts.add(statement(depth, mayBreak, mayContinue));
        }
        int jump = random.nextInt(9);
        Flow flow = jump < 2 && mayBreak
                ? Flow.BREAK
                : jump == 2 && mayContinue ? Flow.CONTINUE : jump == 3 ? Flow.RETURN : Flow.NEXT;
        if (flow != Flow.NEXT) {
            parts.add(new Statement(flow.name().toLowerCase(Locale.ROOT) + ";\n", _ -> flow));
        }
        return new Statement(String.join("", parts.stream().map(Statement::text).toList()), v -> inTurn(parts, v));
    }

    private static Flow inTurn(List<Statement> statements, int[] v) {
        Flow flow = Flow.NEXT;
        for (int n = 0; n < statements.size() && flow == Flow.NEXT; n++) {
            flow = statements.get(n).meaning.apply(v);
        }
        return flow;
    }

    private Statement assignment() {
        int to = random.nextInt(VARIABLES);
        int from = (to + 1 + random.nextInt(VARIABLES - 1)) % VARIABLES;
        int factor = 2 * random.nextInt(1000) + 1;
        if (factor % 3 == 0) {
            return new Statement("{ uint t = v%d; v%<d = v%d; v%<d = t; }\n".formatted(to, from), v -> {
                int held = v[to];
                v[to] = v[from];
                v[from] = held;
                return Flow.NEXT;
            });
        }
        return new Statement("v%d = v%<d * %du + (v%d >> 3);\n".formatted(to, factor, from), v -> {
            v[to] = v[to] * factor + (v[from] >>> 3);
            return Flow.NEXT;
        });
    }

    private Condition condition() {
        int variable = random.nextInt(VARIABLES);
        int bit = 1 << random.nextInt(12);
        return new Condition("(v" + variable + " & " + bit + "u) != 0u", v -> (v[variable] & bit) != 0);
    }

    private Statement loop(int depth) {
        Statement body = block(depth, true, true);
        int variable = random.nextInt(VARIABLES);
        boolean testsFirst = random.nextBoolean();
        String counter = "n" + names++;
        String start = "uint " + counter + " = v" + variable + " % 4u; ";
        String text = testsFirst
                ? "for (" + start + counter + " > 0u; " + counter + "--) {\n" + body.text + "}\n"
                : start + "do {\n" + body.text + "} while (" + counter + "-- > 0u);\n";
        return new Statement(text, v -> {
            for (int left = (v[variable] & 3) + (testsFirst ? 0 : 1); left > 0; left--) {
                Flow flow = body.meaning.apply(v);
                if (flow == Flow.BREAK || flow == Flow.RETURN) {
                    return flow == Flow.BREAK ? Flow.NEXT : flow;
                }
            }
            return Flow.NEXT;
        });
    }

    /** Case 0 stands for the default, and like any other may be missing. */
    private Statement selection(int depth, boolean mayContinue) {
        List<Integer> shuffled = new ArrayList<>(List.of(0, 1, 2, 3, 4));
        Collections.shuffle(shuffled, random);
        List<Integer> labels = shuffled.subList(0, 1 + random.nextInt(CASES - 1));
        int variable = random.nextInt(VARIABLES);
        StringBuilder text = new StringBuilder("switch (v" + variable + " % " + CASES + "u) {\n");
        List<Statement> bodies = new ArrayList<>();
        for (int label : labels) {
            bodies.add(block(random.nextInt(depth + 1), true, mayContinue));
            text.append(label == 0 ? "default" : "case " + label + "u")
                    .append(": {\n")
                    .append(bodies.getLast().text)
                    .append("}\n");
        }
        return new Statement(text + "}\n", v -> {
            int selector = Integer.remainderUnsigned(v[variable], CASES);
            int first = labels.indexOf(labels.contains(selector) ? selector : 0);
            Flow flow = first < 0 ? Flow.NEXT : inTurn(bodies.subList(first, bodies.size()), v);
            return flow == Flow.BREAK ? Flow.NEXT : flow;
        });
    }

    private Statement call(int depth) {
        Statement body = block(depth, false, false);
        String name = "f" + names++;
        functions.append("void " + name + "(inout uint v0, inout uint v1, inout uint v2) {\n" + body.text + "}\n");
        return new Statement(
                name + "(v0, v1, v2);\n",
                v -> body.meaning.andThen(_ -> Flow.NEXT).apply(v));
    }
}
