package dev.lanewise.engine;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInGlobalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInLocalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInLocalInvocationIndex;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInNumSubgroups;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInNumWorkgroups;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupLocalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupSize;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInWorkgroupId;

import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Rate;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.opt.Target;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * The built-ins of stages with workgroups, each as a uniform part plus a pattern, which is what lets addresses be
 * analysed. Any other built-in, such as {@code DrawIndex} or {@code ViewIndex}, is zero.
 */
final class WorkgroupInputs implements Target {
    private static final int NUM_WORKGROUPS = 0;
    private static final int FIRST_WORKGROUP = 3;
    private static final int WORKGROUP_OFFSET = 6;
    private static final int LOCAL_ID = 9;
    private static final int LOCAL_INDEX = 12;
    private static final int SUBGROUP_ID = 13;
    private static final int LANE = 14;

    /** The inputs that say where in its batch's box a lane's workgroup lies. */
    static final Set<Input> WORKGROUP_OFFSETS = Set.of(axes(WORKGROUP_OFFSET, Rate.PATTERN));

    private final LaneMap map;
    private final Dim3 box;

    WorkgroupInputs(LaneMap map, Dim3 box) {
        this.map = map;
        this.box = box;
    }

    @Override
    public boolean singleWorkgroup() {
        return box.volume() == 1;
    }

    @Override
    public Value input(Builder out, Input input, Type type) {
        if (!(input instanceof Input.BuiltIn builtIn) || type != Type.I32 || builtIn.component() > 2) {
            return new Constant(type, 0);
        }
        int axis = builtIn.component();
        return switch (builtIn.builtIn()) {
            case SpvBuiltInNumWorkgroups -> parameter(out, NUM_WORKGROUPS + axis, Rate.FIXED);
            case SpvBuiltInWorkgroupId -> workgroupId(out, axis);
            case SpvBuiltInLocalInvocationId -> localId(out, axis);
            case SpvBuiltInGlobalInvocationId ->
                out.op(
                        Op.IADD,
                        out.op(
                                Op.IMUL,
                                workgroupId(out, axis),
                                Constant.i32(map.size().get(axis))),
                        localId(out, axis));
            case SpvBuiltInLocalInvocationIndex -> parameter(out, LOCAL_INDEX, Rate.PATTERN);
            case SpvBuiltInSubgroupId -> parameter(out, SUBGROUP_ID, Rate.PATTERN);
            case SpvBuiltInSubgroupLocalInvocationId -> parameter(out, LANE, Rate.PATTERN);
            case SpvBuiltInSubgroupSize -> Constant.i32(map.subgroupSize());
            case SpvBuiltInNumSubgroups -> Constant.i32(map.subgroups());
            default -> Constant.ZERO;
        };
    }

    private Value workgroupId(Builder out, int axis) {
        Value first = parameter(out, FIRST_WORKGROUP + axis, Rate.UNIFORM);
        return box.get(axis) == 1
                ? first
                : out.op(Op.IADD, parameter(out, WORKGROUP_OFFSET + axis, Rate.PATTERN), first);
    }

    private Value localId(Builder out, int axis) {
        return map.size().get(axis) == 1 ? Constant.ZERO : parameter(out, LOCAL_ID + axis, Rate.PATTERN);
    }

    private static Value parameter(Builder out, int index, Rate rate) {
        return out.value(new Input.Parameter(index, rate), Type.I32);
    }

    private static Input[] axes(int first, Rate rate) {
        return new Input[] {
            new Input.Parameter(first, rate), new Input.Parameter(first + 1, rate), new Input.Parameter(first + 2, rate)
        };
    }

    /** Returns the inputs with the id of a batch's first workgroup. */
    static Input[] firstWorkgroup() {
        return axes(FIRST_WORKGROUP, Rate.UNIFORM);
    }

    /** Returns the inputs that are the same in every workgroup, for the lanes of one. */
    static Map<Input, int[]> patterns(WorkgroupLanes lanes) {
        Map<Input, int[]> patterns = new HashMap<>();
        for (int parameter = LOCAL_ID; parameter <= LANE; parameter++) {
            int[] values = new int[lanes.lanesPerWorkgroup()];
            fillPattern(parameter, values, lanes);
            patterns.put(new Input.Parameter(parameter, Rate.PATTERN), values);
        }
        return patterns;
    }

    /** Fills in the inputs that are the same in every batch. Returns the registers of the first workgroup's id. */
    static int[] fill(Batch batch, WorkgroupLanes lanes, boolean patterns) {
        int[] firstWorkgroup = new int[3];
        for (Plan.Port port : batch.plan.ports().values()) {
            Input.Parameter parameter = (Input.Parameter) port.input();
            if (parameter.rate() == Rate.FIXED) {
                batch.setUniform(~port.index(), lanes.grid().count().get(parameter.index() - NUM_WORKGROUPS));
            } else if (parameter.rate() == Rate.UNIFORM) {
                firstWorkgroup[parameter.index() - FIRST_WORKGROUP] = ~port.index();
            } else if (patterns) {
                fillPattern(parameter.index(), (int[]) batch.input(parameter), lanes);
            }
        }
        return firstWorkgroup;
    }

    private static void fillPattern(int parameter, int[] values, WorkgroupLanes lanes) {
        int perWorkgroup = lanes.lanesPerWorkgroup();
        if (parameter < LOCAL_ID) {
            for (int slot = 0; slot < lanes.slots(); slot++) {
                Arrays.fill(
                        values,
                        slot * perWorkgroup,
                        (slot + 1) * perWorkgroup,
                        lanes.offset(slot).get(parameter - WORKGROUP_OFFSET));
            }
            return;
        }
        Dim3 size = lanes.map().size();
        int index = -1;
        for (int lane = 0; lane < perWorkgroup; lane++) {
            // An empty lane counts on from the one before, which keeps the accesses of its vector consecutive.
            index = lanes.localIndex(lane) == LaneMap.EMPTY ? index + 1 : lanes.localIndex(lane);
            values[lane] = switch (parameter) {
                case LOCAL_INDEX -> index;
                case SUBGROUP_ID -> lanes.subgroupId(lane);
                case LANE -> lane % lanes.map().subgroupSize();
                case LOCAL_ID -> size.x() == size.volume() ? index : index % size.x();
                case LOCAL_ID + 1 -> index / size.x() % size.y();
                default -> index / size.x() / size.y();
            };
        }
        for (int slot = 1; slot < lanes.slots(); slot++) {
            System.arraycopy(values, 0, values, slot * perWorkgroup, perWorkgroup);
        }
    }
}
