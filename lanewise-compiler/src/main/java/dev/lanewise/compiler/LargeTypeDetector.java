package dev.lanewise.compiler;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Watches a source's tokens for types whose size may be out of all proportion to their text. glslang walks such types
 * element by element. A false alarm costs only the start of a process.
 */
final class LargeTypeDetector {
    /** This many levels of structures or of arrays are unusual. */
    private static final int LEVELS = 8;

    /** An array length of this many digits is unusual. */
    private static final int DIGITS = 7;

    private final Map<String, Integer> structureLevels = new HashMap<>();
    private @Nullable String structure;
    private String previous = "";
    private int arrayLevels;
    private boolean found;

    void accept(String token) {
        if (previous.equals("struct")) {
            structure = token;
            structureLevels.put(token, 1);
        } else if (token.equals("}")) {
            structure = null;
        } else if (structure != null && structureLevels.containsKey(token)) {
            found |= structureLevels.merge(structure, structureLevels.getOrDefault(token, 0) + 1, Math::max) >= LEVELS;
        } else if (token.equals("[")) {
            arrayLevels = previous.equals("]") ? arrayLevels + 1 : 1;
            found |= arrayLevels >= LEVELS;
        }
        found |= previous.equals("[") && Character.isDigit(token.charAt(0)) && token.length() >= DIGITS;
        previous = token;
    }

    boolean found() {
        return found;
    }
}
