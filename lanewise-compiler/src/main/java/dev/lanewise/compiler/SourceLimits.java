package dev.lanewise.compiler;

import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Refuses a source that would exhaust the native compiler's stack or memory, which nothing could stop once it runs. It
 * reads every branch of a condition and every file that might be included. It recurses, so it needs a job's stack.
 */
final class SourceLimits {
    /** The most tokens in a shader and its includes, before and after macros are expanded. */
    static final int MAX_TOKENS = 2_000_000;

    /** The most tokens of one expression, which glslang may turn into a tree of that depth. */
    static final int MAX_EXPRESSION_TOKENS = 200_000;

    /** The deepest nesting of parentheses, brackets and braces. */
    static final int MAX_NESTING = 2000;

    private static final int USUAL_TOKENS = 100_000;

    /** Tokens that no macro's arguments reach out of. */
    private record Piece(Location location, List<String> tokens) {}

    private final Includes includes;
    private final Macros macros = new Macros();
    private final List<Piece> pieces = new ArrayList<>();
    private final Set<String> scanned = new HashSet<>();
    private int tokens;

    private SourceLimits(Includes includes) {
        this.includes = includes;
    }

    /** Returns whether the source, though within the limits, is of a kind that may still run away. */
    static boolean check(SourceText source, ShaderOptions options) {
        SourceLimits limits = new SourceLimits(new Includes(source, options));
        limits.scan(source.file(), source.text(), 0);
        double total = 0;
        LargeTypeDetector largeTypes = new LargeTypeDetector();
        for (Piece piece : limits.pieces) {
            double size = limits.macros.size(piece.tokens);
            total += size;
            piece.tokens.forEach(largeTypes::accept);
            require(
                    size <= MAX_EXPRESSION_TOKENS,
                    piece.location,
                    "with its macros expanded, this expression is",
                    MAX_EXPRESSION_TOKENS,
                    " tokens");
            require(
                    total <= MAX_TOKENS,
                    piece.location,
                    "with its macros expanded, the shader is",
                    MAX_TOKENS,
                    " tokens");
        }
        return largeTypes.found() || total > USUAL_TOKENS;
    }

    private void scan(String name, String text, int includeDepth) {
        if (!scanned.add(name)) {
            return;
        }
        List<String> open = new ArrayList<>();
        int nesting = 0;
        int parentheses = 0;
        for (Tokens lines = new Tokens(text); lines.hasLine(); ) {
            List<String> line = lines.nextLine(MAX_TOKENS - tokens);
            Location location = includes.locate(name, lines.lineNumber());
            tokens += line.size();
            require(tokens <= MAX_TOKENS, location, "the shader is", MAX_TOKENS, " tokens");
            if (!line.isEmpty() && line.getFirst().equals("#")) {
                directive(line, name, location, includeDepth);
                continue;
            }
            for (String token : line) {
                char mark = token.charAt(0);
                nesting = Math.max(0, nesting + ("([{".indexOf(mark) >= 0 ? 1 : ")]}".indexOf(mark) >= 0 ? -1 : 0));
                parentheses = Math.max(0, parentheses + (mark == '(' ? 1 : mark == ')' ? -1 : 0));
                require(nesting <= MAX_NESTING, location, "brackets nest", MAX_NESTING, " levels");
                if (open.isEmpty()) {
                    pieces.add(new Piece(location, open));
                }
                open.add(token);
                // A constructor's long list is no deep tree, so its commas end pieces too, but later.
                if ((mark == ';' || mark == '}' || mark == ',')
                        && open.size() >= (parentheses == 0 && mark == ';' ? 1 : MAX_NESTING)) {
                    open = new ArrayList<>();
                }
            }
        }
    }

    private void directive(List<String> line, String name, Location location, int includeDepth) {
        if (line.size() < 3) {
            return;
        }
        List<String> rest = line.subList(2, line.size());
        switch (line.get(1)) {
            case "define" -> macros.define(rest);
            case "if", "elif", "line" -> pieces.add(new Piece(location, rest));
            case "include" -> include(String.join("", rest), name, includeDepth + 1);
            default -> {}
        }
    }

    private void include(String header, String includer, int depth) {
        Includes.Included found;
        try {
            String requested = header.substring(1, Math.max(1, header.length() - 1));
            found = includes.resolve(requested, header.startsWith("\""), includer, depth);
        } catch (LanewiseException _) {
            // The compiler says so, if it gets to this line.
            return;
        }
        scan(found.name(), found.text(), depth);
    }

    private static void require(boolean holds, Location location, String what, int limit, String unit) {
        if (!holds) {
            throw LanewiseException.input(location, what + " over the limit of " + limit + unit);
        }
    }
}
