package dev.lanewise.check.helper;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;

import dev.lanewise.check.Check;
import dev.lanewise.check.InstrumentedShader;
import dev.lanewise.ir.Program;

/** Finds writes that an elected helper invocation loses, and loops that a helper cannot leave. */
public record HelperCheck() implements Check {
    @Override
    public Program instrument(Program program, InstrumentedShader shader) {
        return shader.lowered().stage() == SpvExecutionModelFragment
                ? new HelperProbes(program).rewrite(program)
                : program;
    }
}
