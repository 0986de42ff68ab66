package dev.lanewise.pipeline;

import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.lower.DescriptorLimit;
import dev.lanewise.lower.Limits;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Resource;
import dev.lanewise.memory.Bindings;
import dev.lanewise.report.LanewiseException;
import org.jspecify.annotations.Nullable;

/** Carries out {@link DescriptorLimit}. */
record DescriptorLimits(Lowered shader, Bindings bindings) implements Extension {
    @Override
    public boolean observesBatches() {
        return false;
    }

    @Override
    public @Nullable Handler handler(Instruction instruction, Batch batch) {
        if (!(instruction.operation() instanceof DescriptorLimit limit)) {
            return null;
        }
        return call -> {
            int bound = bound(limit, Memory.indexOf((int) call.bits(0, Masks.next(call.active(), 0))));
            if (bound > Limits.MAX_DESCRIPTORS) {
                throw LanewiseException.input(
                        instruction.origin().location(),
                        "only the first " + Limits.MAX_DESCRIPTORS
                                + " elements of a descriptor array can be reached, and this picks a later one of "
                                + bound);
            }
        };
    }

    private int bound(DescriptorLimit limit, int index) {
        if (limit.image() && index < shader.resources().size()) {
            Resource resource = shader.resources().get(index);
            return bindings.at(resource.set(), resource.binding()).size();
        }
        Memory memory = shader.program().memoryOf(Constant.i32(index));
        return memory != null && memory.space() instanceof Memory.Buffer buffer
                ? bindings.at(buffer.set(), buffer.binding()).size()
                : 0;
    }
}
