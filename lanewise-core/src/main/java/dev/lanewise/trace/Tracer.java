package dev.lanewise.trace;

import dev.lanewise.check.Elements;
import dev.lanewise.device.Device;
import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.engine.WorkgroupLanes;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Shape;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.ScalarText;
import dev.lanewise.memory.Bindings;
import dev.lanewise.pipeline.Observer;
import dev.lanewise.raster.Fragments;
import dev.lanewise.report.Location;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Records the path of one invocation: that with a global invocation id, or the fragments at a pixel. */
public final class Tracer implements Observer {
    /** A trace ends after this many steps. */
    public static final int MAX_STEPS = 2000;

    /** A line that assigns more is shown as several steps. */
    private static final int MAX_VALUES = 16;

    private static final Instrumentation PROBES = shader -> Probe.addTo(shader.program());

    /**
     * One visit to a line.
     *
     * @param invocation who it is, in words; a pixel may be shaded more than once
     * @param values what was assigned or stored there, by name
     */
    public record Step(String invocation, Location location, Map<String, String> values) {}

    private final Dim3 target;
    private final List<Step> steps = new ArrayList<>();
    private boolean cut;

    public Tracer(Dim3 target) {
        this.target = target;
    }

    public List<Step> steps() {
        return List.copyOf(steps);
    }

    /** Returns whether the invocation went on after the last step. */
    public boolean isCut() {
        return cut;
    }

    @Override
    public Instrumentation instrumentation() {
        return PROBES;
    }

    @Override
    public Extension watch(Lowered shader, Program program, Device device, Bindings bindings) {
        IdentityHashMap<Batch, Map<Integer, String>> followed = new IdentityHashMap<>();
        return new Extension() {
            @Override
            public void started(Batch batch) {
                followed.put(batch, find(batch));
            }

            @Override
            public @Nullable Handler handler(Instruction instruction, Batch batch) {
                if (!(instruction.operation() instanceof Probe probe)) {
                    return null;
                }
                return call -> followed.getOrDefault(batch, Map.of()).forEach((lane, who) -> {
                    if (!cut && Masks.get(call.active(), lane)) {
                        record(who, instruction.origin().location(), value(program, probe, instruction, call, lane));
                    }
                });
            }

            @Override
            public boolean serial() {
                return true;
            }
        };
    }

    /** Returns the lanes of a batch that are to be followed, with words for each. */
    private Map<Integer, String> find(Batch batch) {
        Map<Integer, String> lanes = new TreeMap<>();
        for (int lane = Masks.next(batch.live(), 0); lane >= 0; lane = Masks.next(batch.live(), lane + 1)) {
            String seat = ", in lane " + lane % batch.subgroupSize();
            if (batch.invocations() instanceof WorkgroupLanes group && isTarget(group, lane)) {
                lanes.put(lane, group.describe(lane) + seat + " of subgroup " + group.subgroupId(lane));
            } else if (batch.invocations() instanceof Fragments quads
                    && target.equals(new Dim3(quads.x(lane), quads.y(lane), quads.sample(lane)))) {
                lanes.put(lane, quads.describe(lane) + seat);
            }
        }
        return lanes;
    }

    private boolean isTarget(WorkgroupLanes group, int lane) {
        Dim3 size = group.map().size();
        Dim3 workgroup = group.workgroupId(group.slot(lane));
        Dim3 local = size.cell(group.localIndex(lane));
        return IntStream.range(0, 3)
                .allMatch(axis -> workgroup.get(axis) * size.get(axis) + local.get(axis) == target.get(axis));
    }

    private void record(String who, Location location, Map<String, String> values) {
        int last = steps.size() - 1;
        while (last >= 0 && !steps.get(last).invocation().equals(who)) {
            last--;
        }
        Step previous = last < 0 ? null : steps.get(last);
        if (previous != null
                && previous.location().equals(location)
                && previous.values().size() < MAX_VALUES
                && Collections.disjoint(previous.values().keySet(), values.keySet())) {
            previous.values().putAll(values);
        } else if (steps.size() == MAX_STEPS) {
            cut = true;
        } else {
            // A batch may shade one pixel for several primitives in step, and each is to be told in one piece.
            steps.add(last < 0 ? steps.size() : last + 1, new Step(who, location, new LinkedHashMap<>(values)));
        }
    }

    private static Map<String, String> value(
            Program program, Probe probe, Instruction instruction, Call call, int lane) {
        if (probe.subject() instanceof Operation.Assigned assigned) {
            Deque<Long> bits = new ArrayDeque<>();
            IntStream.range(0, instruction.operands().size()).forEach(n -> bits.add(call.bits(n, lane)));
            return Map.of(assigned.name(), text(assigned.shape(), bits));
        }
        Memory memory = probe.subject() == null ? null : program.memoryOf(Constant.i32((int) call.bits(0, lane)));
        if (memory == null || !(probe.subject() instanceof Operation.Store store)) {
            return Map.of();
        }
        long offset = call.bits(1, lane) * store.unit();
        Shape.Scalar type = Objects.requireNonNullElse(
                Elements.scalarAt(memory.shape(), offset), new Shape.Scalar(Shape.Numeric.UNSIGNED, 8 * store.width()));
        return Map.of(
                Elements.name(memory, (int) call.bits(0, lane), offset), ScalarText.format(type, call.bits(2, lane)));
    }

    private static String text(Shape shape, Deque<Long> bits) {
        return switch (shape) {
            case Shape.Scalar scalar -> bits.isEmpty() ? "?" : ScalarText.format(scalar, bits.removeFirst());
            case Shape.Struct struct ->
                struct.members().stream()
                        .map(member -> member.name() + ": " + text(member.shape(), bits))
                        .collect(Collectors.joining(", ", "{", "}"));
            case Shape.Sequence sequence -> {
                boolean vector = sequence.form() == Shape.Form.VECTOR;
                StringJoiner text = new StringJoiner(", ", vector ? "(" : "[", vector ? ")" : "]");
                for (int n = 0; n < sequence.length() && !bits.isEmpty(); n++) {
                    text.add(text(sequence.element(), bits));
                }
                yield text.toString();
            }
        };
    }
}
