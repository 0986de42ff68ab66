package dev.lanewise.check.matrix;

import dev.lanewise.check.Cause;
import dev.lanewise.check.Check;
import dev.lanewise.check.CheckedStage;
import dev.lanewise.check.Fault;
import dev.lanewise.check.InstrumentedShader;
import dev.lanewise.ir.Program;
import dev.lanewise.pipeline.FullSubgroups;
import dev.lanewise.report.Kind;
import java.util.List;

/** Finds cooperative matrices that part of a subgroup works on, with operands that differ, or at misaligned addresses. */
public record MatrixCheck() implements Check {
    @Override
    public Program instrument(Program program, InstrumentedShader shader) {
        return shader.lowered().hasMatrices() ? new MatrixProbes().rewrite(program) : program;
    }

    @Override
    public void begin(CheckedStage stage) {
        Program program = stage.program();
        int size = stage.device().subgroupSize();
        if (stage.shader().lowered().hasMatrices() && program.workgroup().size().x() % size != 0) {
            stage.report(
                    Cause.error(Kind.PARTIAL_SUBGROUP, program.origin()),
                    new Fault(FullSubgroups.violation(program, size), List.of()));
        }
    }
}
