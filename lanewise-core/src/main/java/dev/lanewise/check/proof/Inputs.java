package dev.lanewise.check.proof;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInGlobalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInLocalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInLocalInvocationIndex;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInNumSubgroups;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInNumWorkgroups;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupLocalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupSize;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInWorkgroupId;

import dev.lanewise.check.Command;
import dev.lanewise.engine.Grid;
import dev.lanewise.engine.LaneMap;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Program;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.BufferRange;
import dev.lanewise.memory.Descriptor;
import dev.lanewise.memory.Storage;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** What a dispatch gives its shader, and which of the values that can change between dispatches a proof has read. */
final class Inputs {
    /** A word of push constants or of a uniform buffer, or with the index {@link #SIZE} a buffer's size. */
    record Read(int handle, int index, int value) {}

    static final int SIZE = -1;

    private final Program program;
    private final Bindings bindings;
    private final Grid grid;
    private final LaneMap map;
    private final Set<Read> reads = new LinkedHashSet<>();

    Inputs(Program program, Bindings bindings, Command.Dispatch dispatch) {
        this.program = program;
        this.bindings = bindings;
        this.grid = dispatch.grid();
        this.map = new LaneMap(program.workgroup(), dispatch.device());
    }

    int lanes() {
        return map.lanes();
    }

    int subgroupSize() {
        return map.subgroupSize();
    }

    Dim3 groups() {
        return grid.count();
    }

    /** Returns the lanes of a workgroup that hold an invocation. */
    long[] live() {
        long[] live = Masks.of(lanes());
        for (int lane = 0; lane < lanes(); lane++) {
            Masks.set(live, lane, localIndex(lane) != LaneMap.EMPTY);
        }
        return live;
    }

    private int localIndex(int lane) {
        return map.invocation(lane / subgroupSize(), lane % subgroupSize());
    }

    @Nullable
    Affine builtIn(Input.BuiltIn input) {
        int axis = Math.min(input.component(), 2);
        return switch (input.builtIn()) {
            case SpvBuiltInNumWorkgroups -> Affine.of(grid.count().get(axis));
            case SpvBuiltInWorkgroupId -> new Affine(new int[] {grid.base().get(axis)}, stride(axis, 1));
            case SpvBuiltInLocalInvocationId -> Affine.of(each(lane -> localId(lane, axis)));
            case SpvBuiltInGlobalInvocationId ->
                new Affine(
                        each(lane -> grid.base().get(axis) * map.size().get(axis) + localId(lane, axis)),
                        stride(axis, map.size().get(axis)));
            case SpvBuiltInLocalInvocationIndex -> Affine.of(each(lane -> Math.max(0, localIndex(lane))));
            case SpvBuiltInSubgroupId -> Affine.of(each(lane -> lane / subgroupSize()));
            case SpvBuiltInSubgroupLocalInvocationId -> Affine.of(each(lane -> lane % subgroupSize()));
            case SpvBuiltInSubgroupSize -> Affine.of(subgroupSize());
            case SpvBuiltInNumSubgroups -> Affine.of(map.subgroups());
            default -> null;
        };
    }

    private int localId(int lane, int axis) {
        return map.size().cell(Math.max(0, localIndex(lane))).get(axis);
    }

    private int[] each(IntUnaryOperator value) {
        int[] values = new int[lanes()];
        Arrays.setAll(values, value);
        return values;
    }

    private int[] stride(int axis, int step) {
        int[] strides = new int[3];
        strides[axis] = grid.count().get(axis) == 1 ? 0 : step;
        return strides;
    }

    /** Returns a word that is fixed for the dispatch, or a size, and notes that the proof rests on it. */
    Affine read(int handle, int index) {
        int value = read(program, bindings, handle, index);
        reads.add(new Read(handle, index, value));
        return Affine.of(value);
    }

    List<Read> reads() {
        return List.copyOf(reads);
    }

    static int read(Program program, Bindings bindings, int handle, int index) {
        BufferRange range = null;
        Storage constants = bindings.pushConstants();
        if (program.memories().get(Memory.indexOf(handle)).space() instanceof Memory.Buffer buffer) {
            List<Descriptor> bound = bindings.at(buffer.set(), buffer.binding());
            int element = Memory.elementOf(handle);
            range = element < bound.size() && bound.get(element) instanceof BufferRange found ? found : null;
        } else if (constants != null) {
            range = BufferRange.of(constants);
        }
        if (range == null || index == SIZE) {
            return range == null ? 0 : range.size();
        }
        return index < (range.size() + 3) / 4 ? range.storage().word(range.offset() / 4 + index) : 0;
    }
}
