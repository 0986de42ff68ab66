package dev.lanewise.check.barrier;

import dev.lanewise.check.Check;
import dev.lanewise.check.InstrumentedShader;
import dev.lanewise.ir.Program;

/** Finds workgroup barriers that only part of a workgroup reaches. */
public record BarrierCheck() implements Check {
    @Override
    public Program instrument(Program program, InstrumentedShader shader) {
        return new BarrierProbes(program).rewrite(program);
    }
}
