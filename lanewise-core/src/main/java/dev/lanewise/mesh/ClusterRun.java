package dev.lanewise.mesh;

import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.engine.View;
import dev.lanewise.engine.WorkgroupLanes;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.MeshOperation;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Port;
import dev.lanewise.mesh.ClusterDraw.Field;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Follows the outputs of a cluster culling shader's invocations through one dispatch, and collects their draws. */
final class ClusterRun implements Extension {
    private static final List<Field> FIELDS = List.of(Field.values());

    /** What each lane of a batch has done. A draw is indexed if its index count was written after any vertex count. */
    private record Lanes(int[] calls, int[] written, boolean[] indexed) {}

    private final Map<Field, Port> ports = new EnumMap<>(Field.class);
    private final RuleViolations violations;
    private final Map<Batch, Lanes> batches = new ConcurrentHashMap<>();
    private final List<ClusterDraw> draws = new ArrayList<>();

    ClusterRun(Lowered shader, RuleViolations violations) {
        this.violations = violations;
        List<Port> outputs = MeshOutputs.portsOf(shader);
        for (Field field : FIELDS) {
            Port port = MeshOutputs.builtIn(outputs, field.builtIn);
            if (port != null) {
                ports.put(field, port);
            }
        }
    }

    synchronized List<ClusterDraw> draws() {
        draws.sort(ClusterDraw.ORDER);
        return draws;
    }

    @Override
    public @Nullable Handler handler(Instruction instruction, Batch batch) {
        Lanes lanes = lanesOf(batch);
        return switch (instruction.operation()) {
            case ChunkOperation.Wrote wrote -> call -> wrote(wrote, lanes, call);
            case MeshOperation.DispatchCluster _ ->
                call -> dispatch(instruction.origin().location(), lanes, call);
            default -> null;
        };
    }

    @Override
    public void started(Batch batch) {
        Lanes lanes = lanesOf(batch);
        Arrays.fill(lanes.calls, 0);
        Arrays.fill(lanes.written, 0);
        Arrays.fill(lanes.indexed, !ports.containsKey(Field.VERTEX_COUNT) && ports.containsKey(Field.INDEX_COUNT));
    }

    @Override
    public boolean serial() {
        return violations.wanted();
    }

    private Lanes lanesOf(Batch batch) {
        int width = batch.lanes();
        return batches.computeIfAbsent(batch, _ -> new Lanes(new int[width], new int[width], new boolean[width]));
    }

    private void wrote(ChunkOperation.Wrote wrote, Lanes lanes, Call call) {
        long[] active = call.active();
        int[] indices = call.ints(0);
        ports.forEach((field, port) -> {
            boolean decides = !wrote.initializer() && (field == Field.INDEX_COUNT || field == Field.VERTEX_COUNT);
            int first = port.memory() == wrote.memory() ? Masks.next(active, 0) : -1;
            for (int lane = first; lane >= 0; lane = Masks.next(active, lane + 1)) {
                if (indices[lane] == port.word()) {
                    lanes.written[lane] |= 1 << field.ordinal();
                    lanes.indexed[lane] = decides ? field == Field.INDEX_COUNT : lanes.indexed[lane];
                }
            }
        });
    }

    private synchronized void dispatch(Location where, Lanes lanes, Call call) {
        Batch batch = call.batch();
        WorkgroupLanes who = (WorkgroupLanes) batch.invocations();
        long[] active = call.active();
        for (int lane = Masks.next(active, 0); lane >= 0; lane = Masks.next(active, lane + 1)) {
            if (draws.size() == MeshLimits.MAX_CLUSTER_DRAWS) {
                throw LanewiseException.input(
                        where, "the shader emits more than the limit of " + MeshLimits.MAX_CLUSTER_DRAWS + " draws");
            }
            int[] values = new int[FIELDS.size()];
            for (Field field : FIELDS) {
                Port port = ports.get(field);
                if (port != null && field.isOf(lanes.indexed[lane])) {
                    View view = batch.view(port.memory());
                    values[field.ordinal()] = view.word(port.word(), lane);
                }
            }
            if (violations.wanted()) {
                requireWritten(where, lanes, who, lane);
            }
            draws.add(new ClusterDraw(
                    who.workgroupIndex(who.slot(lane)),
                    who.localIndex(lane),
                    lanes.calls[lane]++,
                    lanes.indexed[lane],
                    values));
        }
    }

    /** The fields before the cluster's id make up the draw command itself. */
    private void requireWritten(Location where, Lanes lanes, WorkgroupLanes who, int lane) {
        for (Field field : FIELDS.subList(0, Field.CLUSTER_ID.ordinal())) {
            if (field.isOf(lanes.indexed[lane]) && (lanes.written[lane] & 1 << field.ordinal()) == 0) {
                violations.add(
                        "unwritten",
                        where,
                        at -> Finding.error(
                                Kind.UNINITIALIZED,
                                at,
                                who.describe(lane) + " emits a draw without having written "
                                        + Names.BUILT_IN.of(field.builtIn)));
                return;
            }
        }
    }
}
