package dev.lanewise.compiler.dialect;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** GLSL that was written for OpenGL: with uniforms outside blocks, or without bindings and locations. */
public final class OpenGl {
    /** The block into which the compiler gathers plain uniforms. */
    public static final String DEFAULT_BLOCK = "gl_DefaultUniformBlock";

    /** Parts of the compiler's messages about what only Vulkan forbids. */
    private static final List<String> SYMPTOMS = List.of(
            "non-opaque uniforms outside a block",
            "layout(binding=X)",
            "requires location for user input/output",
            "'gl_VertexID'",
            "'gl_InstanceID'",
            "'atomic counter types'");

    private static final Pattern UNIFORM = Pattern.compile("\\buniform\\s+([^;{}]*+);");
    private static final Pattern INITIALIZED =
            Pattern.compile("(\\w+)\\s*(?:\\[\\w*\\])?\\s*=\\s*((?:[^,()]++|\\((?:[^()]++|\\([^()]*+\\))*+\\))++)");
    private static final Pattern CONSTRUCTOR =
            Pattern.compile("\\b(?:[biud]?vec[234]|float|int|uint|bool|double)\\s*(?:\\[\\w*\\])?\\s*\\(|\\)");
    private static final Pattern LITERAL = Pattern.compile(
            "([-+]?(?:0[xX]\\p{XDigit}+|(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?)|true|false)(?:[uUfF]|lf|LF)?");
    private static final Pattern SPLAT = Pattern.compile("[biud]?vec([234])\\s*\\([^,(]*\\)");

    private OpenGl() {}

    /** Returns whether a compiler's message is about something that OpenGL allows. */
    public static boolean allows(String error) {
        return SYMPTOMS.stream().anyMatch(error::contains);
    }

    /**
     * Returns the initializers of plain uniforms, which the compiler drops, as lists of numbers such as {@code 1,0.5}.
     * The list is empty where an initializer is more than literals and vectors of them.
     */
    public static Map<String, String> initializers(String text) {
        Map<String, String> values = new LinkedHashMap<>();
        for (Matcher uniform = UNIFORM.matcher(SourceScan.withoutComments(text)); uniform.find(); ) {
            for (Matcher declarator = INITIALIZED.matcher(uniform.group(1)); declarator.find(); ) {
                values.put(declarator.group(1), numbers(declarator.group(2).strip()));
            }
        }
        return values;
    }

    private static String numbers(String expression) {
        List<String> numbers = new ArrayList<>();
        for (String item : CONSTRUCTOR.matcher(expression).replaceAll("").split(",", -1)) {
            Matcher literal = LITERAL.matcher(item.strip());
            // A leading zero makes an integer octal.
            if (!literal.matches() || literal.group(1).matches("[-+]?0\\d+")) {
                return "";
            }
            numbers.add(literal.group(1));
        }
        Matcher splat = SPLAT.matcher(expression);
        return String.join(
                ",",
                splat.matches() ? Collections.nCopies(Integer.parseInt(splat.group(1)), numbers.getFirst()) : numbers);
    }
}
