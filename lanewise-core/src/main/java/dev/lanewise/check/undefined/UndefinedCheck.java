package dev.lanewise.check.undefined;

import dev.lanewise.check.Check;
import dev.lanewise.check.CheckedStage;
import dev.lanewise.check.InstrumentedShader;
import dev.lanewise.ir.Program;

/** Finds undefined values that decide something. */
public record UndefinedCheck() implements Check {
    @Override
    public Program instrument(Program program, InstrumentedShader shader) {
        UndefinedOrigins origins = new UndefinedOrigins();
        shader.note(origins);
        return UndefinedProbes.apply(program, shader.lowered().stage(), origins);
    }

    @Override
    public void begin(CheckedStage stage) {
        if (!stage.shader().fact(UndefinedOrigins.class).outputs().isEmpty()) {
            stage.onEachRun(UndefinedReports::of);
        }
    }
}
