package dev.lanewise.check.footprint;

import dev.lanewise.device.Device;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Grid;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Bindings;
import dev.lanewise.opt.Optimizer;
import dev.lanewise.pipeline.ComputePipeline;
import dev.lanewise.pipeline.Observer;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.LanewiseException;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A compute shader cut down to what says where it reads buffers. It changes nothing, and touches only the memory that
 * {@linkplain ShaderUses#steering steers} it. So it repeats an earlier dispatch's reads while that memory is unchanged.
 */
final class AddressSlice {
    private final ComputePipeline pipeline;
    private final Slicing slicing;

    AddressSlice(Lowered shader, ShaderUses uses) {
        this.pipeline = new ComputePipeline(shader, SubgroupControl.NONE);
        this.slicing = new Slicing(uses.steering());
    }

    /** Returns what a dispatch read. The settings' device is as the shader saw it. */
    Map<Footprint.Key, Footprint.Touched> run(Bindings bindings, Grid grid, Settings settings) {
        Footprint footprint = new Footprint();
        try {
            pipeline.dispatch(bindings, grid, settings.withObserver(new Tracing(slicing, footprint)), List.of());
        } catch (LanewiseException _) {
            // It has run out of time, and what it read until then still holds.
        }
        return footprint.merge();
    }

    private record Tracing(Instrumentation instrumentation, Footprint footprint) implements Observer {
        @Override
        public Extension watch(Lowered shader, Program program, Device device, Bindings bindings) {
            return (instruction, batch) ->
                    instruction.operation() instanceof Touches touches ? touches.handler(footprint, batch) : null;
        }
    }

    private record Slicing(Set<Variable> steering) implements Observer.Instrumentation {
        @Override
        public Program apply(Lowered shader) {
            return new TouchProbes(Optimizer.simplify(shader.program()), _ -> false) {
                @Override
                protected void instruction(Instruction in) {
                    Variable variable = Variable.of(in, program, accesses);
                    boolean loads = in.operation() instanceof Operation.Load;
                    if (variable != null && !variable.image() && Touches.reads(accesses.of(in))) {
                        trace(in, false);
                    }
                    boolean kept = variable == null ? !isOutput(in) : loads && steering.contains(variable);
                    if (kept) {
                        copy(in, map(in.operands()));
                    } else {
                        in.results().forEach(result -> bind(result, new Constant(result.type(), 0)));
                    }
                }
            }.apply();
        }

        private static boolean isOutput(Instruction in) {
            return in.operation() instanceof Operation.External
                    && in.operation().effect() == Effect.WRITES
                    && in.results().isEmpty();
        }
    }
}
