package dev.lanewise.raster;

import static org.lwjgl.util.spvc.Spv.*;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInClipDistance;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInCullDistance;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInPointSize;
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
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The inputs or the outputs of one shader. */
public record StagePorts(List<Port> all) {
    public static StagePorts inputs(Lowered shader) {
        return of(shader, SpvStorageClassInput);
    }

    /** Leaves out the built-ins that are never stored to, of which compilers declare whole blocks. */
    public static StagePorts outputs(Lowered shader) {
        Stores stores = new Stores(shader);
        StagePorts ports = of(shader, SpvStorageClassOutput);
        ports.all.removeIf(port -> isOptional(port.slot()) && port.stride() == 0 && !stores.mayReach(port, ports));
        return ports;
    }

    private static boolean isOptional(Port.Slot slot) {
        int builtIn = slot.builtIn();
        return builtIn == SpvBuiltInPointSize || builtIn == SpvBuiltInClipDistance || builtIn == SpvBuiltInCullDistance;
    }

    /** Returns the outputs whose variables the shader stores to. */
    static StagePorts written(Lowered shader) {
        Stores stores = new Stores(shader);
        StagePorts ports = of(shader, SpvStorageClassOutput);
        ports.all.removeIf(port -> !stores.words.containsKey(port.memory()));
        return ports;
    }

    /** The words of each memory that a shader stores to. */
    private static final class Stores {
        /** Stands for an index that is not constant. */
        static final int ANY = -1;

        final Map<Integer, Set<Integer>> words = new HashMap<>();

        Stores(Lowered shader) {
            for (Instruction instruction : Nodes.instructions(shader.program().body())) {
                if (instruction.operation() instanceof Operation.Store
                        && instruction.operand(0) instanceof Constant handle) {
                    words.computeIfAbsent(handle.asInt(), _ -> new HashSet<>())
                            .add(instruction.operand(1) instanceof Constant index ? index.asInt() : ANY);
                }
            }
        }

        /** Returns whether a store may reach some element of a port's built-in. */
        boolean mayReach(Port port, StagePorts ports) {
            Set<Integer> stored = words.getOrDefault(port.memory(), Set.of());
            boolean reached = stored.contains(ANY);
            for (Port element : ports.all) {
                reached |= element.slot().builtIn() == port.slot().builtIn() && stored.contains(element.word());
            }
            return reached;
        }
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
