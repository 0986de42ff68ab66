package dev.lanewise.llvm.emit;

import dev.lanewise.backend.FrameLayout;
import dev.lanewise.backend.Suspension;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Type;
import dev.lanewise.llvm.analysis.Analysis;
import dev.lanewise.llvm.analysis.Ranges;
import dev.lanewise.llvm.analysis.Slots;
import dev.lanewise.llvm.assembly.LlvmType;
import dev.lanewise.llvm.assembly.ModuleBuilder;
import dev.lanewise.llvm.assembly.Operand;
import dev.lanewise.llvm.matrix.MatrixFunctions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What the functions of one compilation unit share: the module, and the frame as it grows. */
final class Unit {
    /**
     * Every function gets the frame three times, for its scalars, its masks and columns, and its rows. LLVM then knows
     * that a store through one changes nothing behind the others.
     */
    static final String PARAMETERS = "ptr noalias %frame, ptr noalias %columns, ptr noalias %rows";

    static final Operand FRAME = new Operand(LlvmType.PTR, "%frame");
    static final Operand COLUMNS = new Operand(LlvmType.PTR, "%columns");
    static final Operand ROWS = new Operand(LlvmType.PTR, "%rows");

    final Analysis analysis;
    final InstructionSet instructions;
    final ModuleBuilder module = new ModuleBuilder();
    final Ranges ranges;
    final MatrixFunctions matrices;
    final int active;
    final int helpers;
    final int reported;

    /** A long for each lane of a vector, which takes the stores that must have no effect. */
    final int discarded;

    /** The masks in which lanes wait at the ends of the blocks that the whole batch is in. */
    final Map<Label, Integer> waitingAt = new HashMap<>();

    final Map<Integer, Integer> descriptors = new LinkedHashMap<>();
    boolean dynamicHandles;
    boolean demotes;

    private final List<Integer> waiting = new ArrayList<>();
    private final List<Suspension> suspensions = new ArrayList<>();
    private final Map<Integer, Slots.Slot> arguments = new HashMap<>();
    private int functions;

    Unit(Analysis analysis, InstructionSet instructions) {
        this.analysis = analysis;
        this.instructions = instructions;
        this.ranges = new Ranges(analysis);
        this.matrices = new MatrixFunctions(module, instructions.width());
        this.active = analysis.slots().mask();
        this.helpers = analysis.slots().mask();
        this.reported = analysis.slots().mask();
        this.discarded = analysis.slots().reserve(8 * instructions.width(), 64);
    }

    String newFunction() {
        return "@region" + functions++;
    }

    /** Returns the mask for the lanes that wait at this depth of branches and blocks. */
    int waiting(int level) {
        while (waiting.size() <= level) {
            waiting.add(analysis.slots().mask());
        }
        return waiting.get(level);
    }

    /** Returns a suspension's number. */
    int add(Suspension suspension) {
        suspensions.add(suspension);
        return suspensions.size();
    }

    /** Returns the offset of a constant handle's descriptor. */
    int descriptor(int handle) {
        return descriptors.computeIfAbsent(
                handle, _ -> analysis.slots().reserve(FrameLayout.DESCRIPTOR_BYTES, FrameLayout.DESCRIPTOR_BYTES));
    }

    /** Returns the place for an operand of a rare call. All calls share these. */
    Slots.Slot argument(int position, Type type, boolean perLane) {
        return arguments.computeIfAbsent(
                (position * Type.values().length + type.ordinal()) * 2 + (perLane ? 1 : 0),
                _ -> analysis.slots().allocate(perLane ? Slots.Kind.COLUMN : Slots.Kind.SCALAR, type));
    }

    FrameLayout layout() {
        Map<Input, FrameLayout.Slot> inputs = new LinkedHashMap<>();
        analysis.slots().inputs().forEach((input, slot) -> inputs.put(input, slot.forEngine()));
        int[] levels = new int[waiting.size()];
        for (int level = 0; level < levels.length; level++) {
            levels[level] = waiting.get(level);
        }
        return new FrameLayout(
                analysis.slots().bytes(),
                active,
                helpers,
                reported,
                levels,
                inputs,
                descriptors,
                dynamicHandles,
                analysis.summaries().mayWait(),
                demotes,
                instructions.width(),
                suspensions);
    }
}
