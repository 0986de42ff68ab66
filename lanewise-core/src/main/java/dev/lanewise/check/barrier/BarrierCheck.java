package dev.lanewise.check.barrier;

import dev.lanewise.check.Check;
import dev.lanewise.check.InstrumentedShader;
import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.check.analysis.Scope;
import dev.lanewise.check.analysis.Uniformity;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Program;
import java.util.List;

/** Finds workgroup barriers that only part of a workgroup reaches. */
public record BarrierCheck() implements Check {
    @Override
    public Program instrument(Program program, InstrumentedShader shader) {
        List<Instruction> barriers = Nodes.instructions(program.body()).stream()
                .filter(Scope::isWorkgroupBarrier)
                .toList();
        if (barriers.isEmpty()
                || barriers.stream()
                        .allMatch(new Uniformity(program, new MemoryAccesses(program, false))::isConvergent)) {
            return program;
        }
        return new BarrierProbes(program).rewrite(program);
    }
}
