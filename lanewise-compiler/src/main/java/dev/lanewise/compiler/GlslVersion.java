package dev.lanewise.compiler;

import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Refuses GLSL too old for Vulkan before the compiler sees it. Given a compute or mesh shader below version 150, that
 * fails on its own built-in declarations and prints thousands of lines to the process's standard output.
 */
final class GlslVersion {
    private static final int OLDEST = 140;
    private static final int OLDEST_WITH_ALL_STAGES = 150;

    private GlslVersion() {}

    static void check(SourceText source, @Nullable Stage stage) {
        for (Tokens lines = new Tokens(source.text()); lines.hasLine(); ) {
            List<String> line = lines.nextLine(SourceLimits.MAX_TOKENS);
            if (line.size() > 1 && line.get(0).equals("#") && line.get(1).equals("version")) {
                String number = line.size() > 2 ? line.get(2) : "";
                int least = stage == Stage.VERTEX || stage == Stage.FRAGMENT ? OLDEST : OLDEST_WITH_ALL_STAGES;
                if (!isAtLeast(number, least)) {
                    throw refusal(
                            source.location(lines.lineNumber()),
                            "Vulkan has no #version " + number + " for this stage");
                }
                return;
            }
        }
        throw refusal(source.location(1), "the shader has no #version line");
    }

    private static boolean isAtLeast(String number, int least) {
        try {
            return Integer.parseInt(number) >= least;
        } catch (NumberFormatException _) {
            return false;
        }
    }

    private static LanewiseException refusal(Location where, String message) {
        return new LanewiseException(Finding.error(Kind.INPUT, where, message).withHelp("start it with #version 450"));
    }
}
