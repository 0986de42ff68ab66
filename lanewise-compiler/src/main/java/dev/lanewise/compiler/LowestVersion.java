package dev.lanewise.compiler;

import static org.lwjgl.util.spvc.Spv.SpvCapabilityGroupNonUniform;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityGroupNonUniformQuad;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityMeshShadingEXT;
import static org.lwjgl.util.spvc.Spv.SpvOpCapability;

import dev.lanewise.report.LanewiseException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds the lowest version of SPIR-V under which a shader compiles and validates. */
final class LowestVersion {
    private static final int NEWEST = 6;
    private static final int SUBGROUPS = 3;
    private static final int MESH_SHADERS = 4;

    /** A module and its first broken rule, if any; or why it did not compile. */
    private sealed interface Attempt {}

    private record Compiled(int[] words, @Nullable String error) implements Attempt {}

    private record Refused(LanewiseException why) implements Attempt {}

    private final Native calls;
    private final Function<TargetEnv, int[]> compile;
    private final @Nullable Attempt[] attempts = new Attempt[NEWEST + 1];

    private LowestVersion(Native calls, Function<TargetEnv, int[]> compile) {
        this.calls = calls;
        this.compile = compile;
    }

    /**
     * Returns the module at that version. If it is invalid under all, returns the lowest whose error is not just its
     * version, for the validator to report.
     *
     * @param text the source, from which the first version to try is guessed
     * @param least the lowest minor version to consider
     */
    static int[] compile(Native calls, String text, int least, Function<TargetEnv, int[]> compile) {
        int guess = 0;
        if (text.contains("GL_EXT_mesh_shader") || text.contains("SPV_EXT_mesh_shader")) {
            guess = MESH_SHADERS;
        } else if (text.contains("GL_KHR_shader_subgroup")
                || text.contains("GroupNonUniform")
                || text.contains("Wave")) {
            guess = SUBGROUPS;
        }
        return new LowestVersion(calls, compile).search(least, Math.max(least, guess));
    }

    private int[] search(int least, int guess) {
        int floor = attempt(guess) instanceof Compiled first ? Math.max(least, floor(first.words)) : least;
        if (attempt(guess) instanceof Refused && attempt(NEWEST) instanceof Refused newest) {
            throw newest.why;
        }
        for (int minor = floor; minor <= NEWEST; minor++) {
            if (attempt(minor) instanceof Compiled compiled && compiled.error == null) {
                return compiled.words;
            }
        }
        Compiled best = null;
        for (int minor = floor; minor <= NEWEST; minor++) {
            if (attempt(minor) instanceof Compiled compiled && (best == null || blamesVersion(best.error))) {
                best = compiled;
            }
        }
        if (best == null) {
            throw new IllegalStateException("a shader compiled only below the version that it needs");
        }
        return best.words;
    }

    private static boolean blamesVersion(@Nullable String error) {
        return error != null
                && (error.contains("SPIR-V version")
                        || error.contains("SPIR-V 1.")
                        || error.contains("of these extensions"));
    }

    /** Returns a version below which the module's capabilities do not exist. */
    private static int floor(int[] module) {
        int floor = 0;
        for (int at = Words.HEADER; at + 1 < module.length && Words.opcode(module, at) == SpvOpCapability; at += 2) {
            int capability = module[at + 1];
            if (capability == SpvCapabilityMeshShadingEXT) {
                floor = MESH_SHADERS;
            } else if (capability >= SpvCapabilityGroupNonUniform && capability <= SpvCapabilityGroupNonUniformQuad) {
                floor = Math.max(floor, SUBGROUPS);
            }
        }
        return floor;
    }

    private Attempt attempt(int minor) {
        Attempt attempt = attempts[minor];
        if (attempt == null) {
            try {
                int[] words = compile.apply(TargetEnv.spirv(minor));
                SpirvTools.Diagnostic error = SpirvTools.validate(calls, words, ValidationOptions.allFeatures());
                attempt = new Compiled(words, error == null ? null : error.message());
            } catch (LanewiseException e) {
                attempt = new Refused(e);
            }
            attempts[minor] = attempt;
        }
        return attempt;
    }
}
