package dev.lanewise.raster;

import static org.lwjgl.util.spvc.Spv.*;
import static org.lwjgl.util.spvc.Spv.SpvStorageClassInput;
import static org.lwjgl.util.spvc.Spv.SpvStorageClassOutput;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Port;
import dev.lanewise.lower.StageVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The inputs or the outputs of one shader. */
public record StagePorts(List<Port> all) {
    static StagePorts inputs(Lowered shader) {
        return of(shader, SpvStorageClassInput);
    }

    public static StagePorts outputs(Lowered shader) {
        return of(shader, SpvStorageClassOutput);
    }

    /** Returns the outputs whose variables the shader stores to. */
    static StagePorts written(Lowered shader) {
        BitSet memories = new BitSet();
        for (Instruction instruction : Nodes.instructions(shader.program().body())) {
            if (instruction.operation() instanceof Operation.Store
                    && instruction.operand(0) instanceof Constant handle
                    && handle.asInt() >= 0
                    && handle.asInt() < shader.program().memories().size()) {
                memories.set(handle.asInt());
            }
        }
        StagePorts ports = outputs(shader);
        ports.all.removeIf(port -> !memories.get(port.memory()));
        return ports;
    }

    private static StagePorts of(Lowered shader, int storageClass) {
        List<Port> ports = new ArrayList<>();
        for (StageVariable variable : shader.stageVariables()) {
            if (variable.storageClass() == storageClass) {
                ports.addAll(variable.ports());
            }
        }
        return new StagePorts(ports);
    }

    @Nullable
    Port find(Port.Slot slot) {
        return find(slot, 0);
    }

    /** Returns the port at a slot, for one source of blending. */
    @Nullable
    Port find(Port.Slot slot, int index) {
        for (Port port : all) {
            if (port.slot().matches(slot) && port.decorations().index() == index) {
                return port;
            }
        }
        return null;
    }

    /** Returns the port of each word of a variable. */
    @Nullable
    Port[] words(int memory) {
        @Nullable Port[] words = new Port[0];
        for (Port port : all) {
            if (port.memory() == memory) {
                words = Arrays.copyOf(words, Math.max(words.length, port.word() + 1));
                words[port.word()] = port;
            }
        }
        return words;
    }

    @Nullable
    Port builtIn(int builtIn, int component) {
        return find(Port.Slot.ofBuiltIn(builtIn, component));
    }
}
