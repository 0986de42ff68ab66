package dev.lanewise.mesh;

import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.engine.WorkgroupLanes;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.MeshOperation;
import dev.lanewise.ir.Program;
import dev.lanewise.raster.DrawContext;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Carries out the hooks and mesh operations of one chunk, and collects a result from each of its workgroups. */
final class ChunkRun<T> implements Extension {
    private final Program program;
    private final Chunk chunk;
    private final DrawContext draw;
    private final RuleViolations violations;
    private final Function<Group, T> reader;
    private final Map<Batch, Group[]> groups = new ConcurrentHashMap<>();
    private final AtomicReferenceArray<T> results;

    ChunkRun(Program program, Chunk chunk, DrawContext draw, RuleViolations violations, Function<Group, T> reader) {
        this.draw = draw;
        this.program = program;
        this.chunk = chunk;
        this.violations = violations;
        this.reader = reader;
        this.results = new AtomicReferenceArray<>(chunk.size());
    }

    List<T> results() {
        List<T> all = new ArrayList<>(results.length());
        for (int place = 0; place < results.length(); place++) {
            all.add(Objects.requireNonNull(results.get(place)));
        }
        return all;
    }

    @Override
    public @Nullable Handler handler(Instruction instruction, Batch batch) {
        if (instruction.operation() instanceof ChunkOperation.DrawParameter(boolean view)) {
            return call -> Arrays.fill(call.intResult(0), view ? draw.viewIndex() : draw.drawIndex());
        }
        Group[] slots = groupsOf(batch);
        BiConsumer<Group, Call> action = switch (instruction.operation()) {
            case ChunkOperation.Place place -> (group, call) -> place(place, group, call);
            case ChunkOperation.ReadPayload read ->
                (group, call) -> readPayload(instruction, read.words(), group, call);
            case ChunkOperation.IsUnwritten _ -> ChunkRun::isUnwritten;
            case ChunkOperation.Wrote wrote -> (group, call) -> group.wrote(instruction, wrote, call);
            case MeshOperation _ -> (group, call) -> group.counts().called(instruction, call);
            default -> null;
        };
        return action == null
                ? null
                : call -> {
                    for (Group group : slots) {
                        if (group.first(call.active()) >= 0) {
                            action.accept(group, call);
                        }
                    }
                };
    }

    @Override
    public void started(Batch batch) {
        for (Group group : groupsOf(batch)) {
            group.start();
        }
    }

    @Override
    public void finished(Batch batch) {
        for (Group group : groupsOf(batch)) {
            if (group.first(batch.live()) >= 0) {
                group.counts().ended();
                results.set(group.place(), reader.apply(group));
            }
        }
    }

    @Override
    public boolean serial() {
        return violations.wanted();
    }

    private Group[] groupsOf(Batch batch) {
        return groups.computeIfAbsent(batch, _ -> {
            Group[] slots = new Group[((WorkgroupLanes) batch.invocations()).slots()];
            Arrays.setAll(slots, slot -> new Group(program, chunk, batch, slot, violations));
            return slots;
        });
    }

    private static void place(ChunkOperation.Place place, Group group, Call call) {
        Dim3 value = place.count() ? group.launch().count() : group.id();
        Arrays.fill(call.intResult(0), group.firstLane(), group.endLane(), value.get(place.axis()));
    }

    private static void readPayload(Instruction instruction, int count, Group group, Call call) {
        Launch.Payload payload = group.launch().payload();
        if (payload == null) {
            String reason = group.launch().task() == null ? "there is no task shader" : "its task passed none";
            throw new LanewiseException(Finding.error(
                            Kind.INVALID,
                            instruction.origin().location(),
                            group.describe() + " reads a payload, but " + reason)
                    .withRule(TaskShader.PAYLOAD_RULE));
        }
        int[] words = payload.words();
        int[] indices = call.ints(0);
        long[] active = call.active();
        for (int lane = group.first(active); lane >= 0; lane = group.next(active, lane)) {
            int at = indices[lane];
            boolean inside = at >= 0 && at <= words.length - count;
            long bits = inside ? words[at] : 0;
            call.setResult(0, lane, inside && count == 2 ? (long) words[at + 1] << 32 | (bits & 0xFFFFFFFFL) : bits);
        }
    }

    private static void isUnwritten(Group group, Call call) {
        Launch.Payload payload = group.launch().payload();
        int[] indices = call.ints(0);
        long[] active = call.active();
        for (int lane = group.first(active); lane >= 0; lane = group.next(active, lane)) {
            boolean unwritten =
                    payload != null && indices[lane] >= 0 && payload.unwritten().get(indices[lane]);
            Masks.set(call.longResult(0), lane, unwritten);
        }
    }
}
