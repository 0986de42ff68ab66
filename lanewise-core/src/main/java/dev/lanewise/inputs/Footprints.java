package dev.lanewise.inputs;

import dev.lanewise.device.Device;
import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.image.CombinedImageSampler;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.TexelBuffer;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Resource;
import dev.lanewise.memory.AddressSpace;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.BufferRange;
import dev.lanewise.memory.Descriptor;
import dev.lanewise.memory.Storage;
import dev.lanewise.opt.Rewriter;
import dev.lanewise.pipeline.Observer;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Watches how far runs reach into each buffer, bound or not, and which buffers and images they touch. */
public final class Footprints implements Observer {
    /** How far the runs reached into one storage. */
    private static final class Footprint {
        long end;
        final int[] texels = new int[3];
    }

    /** Ends a run that has taken its steps, or has touched a forbidden storage. */
    public static final class Stopped extends RuntimeException {
        Stopped() {
            super(null, null, false, false);
        }
    }

    /** Precedes an access, a fixed array's index or a loop's round, with the operands that tell where it goes. */
    private record Probe(@Nullable Operation subject) implements Operation.External {
        @Override
        public Effect effect() {
            return Effect.WRITES;
        }
    }

    private static final Instrumentation ALL = shader -> new Probes(shader.program(), false).rewrite(shader.program());
    private static final Instrumentation WRITES =
            shader -> new Probes(shader.program(), true).rewrite(shader.program());

    /** A round counts as at least this many lanes' steps, which is about what it costs. */
    private static final int LEAST_LANES = 64;

    private final IdentityHashMap<Storage, Footprint> footprints = new IdentityHashMap<>();
    private final Predicate<Storage> forbidden;
    private final Instrumentation probes;
    private long steps;
    private boolean strayIndex;
    private boolean negativeIndex;

    /** {@code steps} limits the rounds of loops, summed over invocations. */
    public Footprints(long steps, Predicate<Storage> forbidden) {
        this(ALL, steps, forbidden);
    }

    private Footprints(Instrumentation probes, long steps, Predicate<Storage> forbidden) {
        this.probes = probes;
        this.steps = steps;
        this.forbidden = forbidden;
    }

    /** Returns an observer that sees only writes, and so costs less. */
    public static Footprints ofWrites() {
        return new Footprints(WRITES, Long.MAX_VALUE, _ -> false);
    }

    /** Returns the byte behind the last one that was accessed: 0 if none was, and 1 for an image that was. */
    public synchronized long end(Storage storage) {
        Footprint footprint = footprints.get(storage);
        return footprint == null ? 0 : footprint.end;
    }

    /** Returns the width, height and slices that would hold the texels which were named by their coordinates. */
    public synchronized Dim3 texels(Storage storage) {
        Footprint footprint = footprints.get(storage);
        return footprint == null ? Dim3.ZERO : new Dim3(footprint.texels[0], footprint.texels[1], footprint.texels[2]);
    }

    /** Returns whether an access lay where no larger buffer would help: outside a fixed array, or before a start. */
    public boolean strayed() {
        return strayIndex || negativeIndex;
    }

    public boolean sawNegativeIndex() {
        return negativeIndex;
    }

    @Override
    public Instrumentation instrumentation() {
        return probes;
    }

    @Override
    public Extension watch(Lowered shader, Program program, Device device, Bindings bindings) {
        return new Extension() {
            @Override
            public @Nullable Handler handler(Instruction instruction, Batch batch) {
                return instruction.operation() instanceof Probe probe
                        ? call -> see(probe.subject, call, shader, bindings)
                        : null;
            }
        };
    }

    private synchronized void see(@Nullable Operation subject, Call call, Lowered shader, Bindings bindings) {
        long[] lanes = call.active();
        if (subject == null) {
            steps -= Math.max(LEAST_LANES, Masks.count(lanes));
            if (steps < 0) {
                throw new Stopped();
            }
            return;
        }
        int[] first = call.ints(0);
        int[] second = subject instanceof Operation.Access || subject instanceof Operation.Index ? call.ints(1) : null;
        Footprint footprint = null;
        for (int lane = Masks.next(lanes, 0), before = -1;
                lane >= 0;
                before = lane, lane = Masks.next(lanes, lane + 1)) {
            if (subject instanceof Operation.Index && second != null) {
                strayIndex |= Integer.compareUnsigned(first[lane], second[lane]) >= 0;
                continue;
            }
            if (before < 0 || first[lane] != first[before]) {
                footprint = footprint(storage(subject, first[lane], shader, bindings));
            }
            if (footprint == null) {
                continue;
            }
            if (subject instanceof Operation.Access access && second != null) {
                negativeIndex |= second[lane] < 0;
                footprint.end = Math.max(footprint.end, (long) second[lane] * access.unit() + access.width());
            } else {
                footprint.end = Math.max(footprint.end, 1);
                for (int axis = 0; subject instanceof ImageOperation.Access && axis < footprint.texels.length; axis++) {
                    footprint.texels[axis] =
                            Math.max(footprint.texels[axis], (int) call.bits(ImageOperation.Access.X + axis, lane) + 1);
                }
            }
        }
    }

    private @Nullable Footprint footprint(@Nullable Storage storage) {
        if (storage != null && forbidden.test(storage)) {
            throw new Stopped();
        }
        return storage == null ? null : footprints.computeIfAbsent(storage, _ -> new Footprint());
    }

    private @Nullable Storage storage(Operation subject, int handle, Lowered shader, Bindings bindings) {
        int element = Memory.elementOf(handle);
        Memory memory =
                subject instanceof ImageOperation ? null : shader.program().memoryOf(Constant.i32(handle));
        List<Descriptor> bound;
        if (subject instanceof ImageOperation
                && Memory.indexOf(handle) < shader.resources().size()) {
            Resource image = shader.resources().get(Memory.indexOf(handle));
            bound = bindings.at(image.set(), image.binding());
        } else if (memory != null && memory.space() instanceof Memory.Buffer buffer) {
            bound = bindings.at(buffer.set(), buffer.binding());
        } else {
            AddressSpace.Page page = bindings.addresses().page(element);
            return memory != null && memory.space() == Memory.Simple.DEVICE_ADDRESS && page != null
                    ? page.range().storage()
                    : null;
        }
        strayIndex |= element >= bound.size();
        return bound.isEmpty()
                ? null
                : switch (bound.get(Math.min(element, bound.size() - 1))) {
                    case BufferRange range -> range.storage();
                    case TexelBuffer texels -> texels.range().storage();
                    case ImageView view -> view.image().storage();
                    case CombinedImageSampler combined ->
                        combined.view().image().storage();
                    default -> null;
                };
    }

    private static final class Probes extends Rewriter {
        private final Program program;

        private final boolean writesOnly;

        Probes(Program program, boolean writesOnly) {
            this.writesOnly = writesOnly;
            this.program = program;
        }

        @Override
        protected void instruction(Instruction in) {
            Operation operation = in.operation();
            List<Value> operands = map(in.operands());
            Memory memory = operation instanceof Operation.Access ? program.memoryOf(operands.getFirst()) : null;
            boolean outside = operation instanceof Operation.Access
                    && (memory == null
                            || memory.space() instanceof Memory.Buffer
                            || memory.space() == Memory.Simple.DEVICE_ADDRESS);
            if (writesOnly && (operation.effect() != Effect.WRITES || operation instanceof Operation.Note)) {
                copy(in, operands);
                return;
            }
            if (outside || (operation instanceof Operation.Index && operands.get(1) instanceof Constant)) {
                out.values(new Probe(operation), List.of(), operands.subList(0, 2));
            } else if (operation instanceof ImageOperation) {
                out.values(
                        new Probe(operation),
                        List.of(),
                        operands.subList(
                                0, operation instanceof ImageOperation.Access ? ImageOperation.Access.LEVEL : 1));
            }
            copy(in, operands);
        }

        @Override
        protected void loop(Node.Loop loop) {
            if (writesOnly) {
                super.loop(loop);
                return;
            }
            List<Value> initial = map(loop.initial());
            repeat(loop, renew(loop.parameters()), initial, () -> out.effect(new Probe(null)), () -> map(loop.next()));
        }
    }
}
