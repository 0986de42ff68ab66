package dev.lanewise.check.footprint;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelGLCompute;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelMeshEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelTaskEXT;

import dev.lanewise.check.CheckedStage;
import dev.lanewise.check.Command;
import dev.lanewise.check.Fault;
import dev.lanewise.check.sync.Access;
import dev.lanewise.check.sync.AccessType;
import dev.lanewise.check.sync.ByteRanges;
import dev.lanewise.check.sync.MemoryRegion;
import dev.lanewise.check.sync.QueueCommand;
import dev.lanewise.check.sync.Stage;
import dev.lanewise.check.sync.SyncTracker;
import dev.lanewise.engine.Grid;
import dev.lanewise.image.CombinedImageSampler;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.TexelBuffer;
import dev.lanewise.ir.Memory;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Resource;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.BufferRange;
import dev.lanewise.memory.Descriptor;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Location;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns what the shaders of each command touch into {@link Access}es. It belongs to the thread that runs commands. */
public final class ShaderAccesses {
    /** Of more dispatches that depend on memory staying as it is, the oldest can no longer be run again. */
    private static final int MOST_STEERED = 2048;

    private record Running(CheckedStage stage, Set<Variable> deferred) {}

    private final SyncTracker tracker;
    private final Settings settings;
    private final List<Running> running = new ArrayList<>();
    private final Deque<Rerun> steered = new ArrayDeque<>();

    /** {@code settings} are for running address slices. */
    public ShaderAccesses(SyncTracker tracker, Settings settings) {
        this.tracker = tracker;
        this.settings = settings;
    }

    public FootprintCheck check() {
        return new FootprintCheck(this, Set.of());
    }

    /** Reads that this stage may overwrite too early are confirmed now, while what steered them is still there. */
    void begin(CheckedStage stage, Set<Variable> deferred) {
        running.add(new Running(stage, deferred));
        Lowered shader = stage.shader().lowered();
        for (Variable written : steered.isEmpty()
                ? Set.<Variable>of()
                : FootprintCheck.uses(stage.command(), shader).written()) {
            ByteRanges reach = written.reach(shader, stage.bindings());
            if (steered.stream().anyMatch(rerun -> rerun.steering.overlaps(reach))) {
                tracker.confirmUnorderedReads(stage(shader), reach);
            }
        }
    }

    /** Notes that some bytes have been written or freed. */
    public void changed(ByteRanges bytes) {
        for (Iterator<Rerun> each = steered.iterator(); each.hasNext(); ) {
            Rerun rerun = each.next();
            if (rerun.steering.overlaps(bytes)) {
                rerun.expire();
                each.remove();
            }
        }
    }

    /**
     * Returns the accesses of the shaders that have run since the last call, reads first.
     *
     * @param names gives words for what is at a binding, or null
     */
    public List<Access> take(QueueCommand command, Function<Fault.Binding, @Nullable String> names) {
        List<Access> accesses = new ArrayList<>();
        for (Running each : running) {
            Lowered shader = each.stage().shader().lowered();
            Bindings bindings = each.stage().bindings();
            Rerun rerun = each.deferred().isEmpty() ? null : rerun(each.stage());
            for (Variable variable : each.deferred()) {
                MemoryRegion region =
                        Variable.region(name(variable, shader, 0, names), variable.descriptor(shader, bindings, 0));
                if (region != null && rerun != null) {
                    Access.Detail detail = new Deferred(rerun, variable, region.base());
                    accesses.add(new Access(command, stage(shader), variable.readType(shader), region, detail));
                }
            }
            each.stage().state(Footprint.class, Footprint::new).merge().forEach((key, touched) -> {
                Variable variable = Variable.ofHandle(key.image(), key.handle());
                int element = Memory.elementOf(key.handle());
                Descriptor descriptor = variable.descriptor(shader, bindings, element);
                MemoryRegion region = region(name(variable, shader, element, names), descriptor, touched.offsets());
                if (region != null) {
                    AccessType type = key.writes() ? AccessType.SHADER_STORAGE_WRITE : variable.readType(shader);
                    long origin = descriptor instanceof TexelBuffer texels
                            ? texels.range().storage().address()
                            : region.base();
                    accesses.add(new Access(
                            command, stage(shader), type, region, new Traced(touched.withoutOffsets(), origin)));
                }
            });
        }
        running.clear();
        accesses.sort(Comparator.comparing(access -> access.type().writes()));
        return accesses;
    }

    private static @Nullable MemoryRegion region(String name, @Nullable Descriptor descriptor, ByteRanges offsets) {
        return switch (descriptor) {
            case ImageView view -> MemoryRegion.of(name, view.image(), view.format(), offsets);
            case CombinedImageSampler combined -> region(name, combined.view(), offsets);
            case TexelBuffer texels ->
                MemoryRegion.of(name, texels.range())
                        .with(offsets.shifted(texels.range().storage().address()));
            case BufferRange range ->
                MemoryRegion.of(name, range)
                        .with(offsets.shifted(range.storage().address() + range.offset()));
            case null, default -> null;
        };
    }

    private static String name(
            Variable variable, Lowered shader, int element, Function<Fault.Binding, @Nullable String> names) {
        Resource resource = variable.resource(shader);
        if (resource == null) {
            return "a buffer reached by its device address";
        }
        Fault.Binding binding = new Fault.Binding(resource.set(), resource.binding(), element);
        String declared = resource.name().isEmpty() ? resource.blockName() : resource.name();
        String bound = names.apply(binding);
        String where = binding + (bound == null ? "" : ": " + bound);
        return declared.isEmpty() ? "the descriptor at " + where : "`" + declared + "` (" + where + ")";
    }

    private static Stage stage(Lowered shader) {
        return switch (shader.stage()) {
            case SpvExecutionModelGLCompute -> Stage.COMPUTE_SHADER;
            case SpvExecutionModelFragment -> Stage.FRAGMENT_SHADER;
            case SpvExecutionModelTaskEXT -> Stage.TASK_SHADER;
            case SpvExecutionModelMeshEXT -> Stage.MESH_SHADER;
            default -> Stage.VERTEX_SHADER;
        };
    }

    private @Nullable Rerun rerun(CheckedStage stage) {
        Command.Dispatch dispatch = stage.command().dispatch();
        if (dispatch == null) {
            return null;
        }
        Lowered shader = dispatch.shader();
        ShaderUses uses = FootprintCheck.uses(stage.command(), shader);
        ByteRanges steering = ByteRanges.union(uses.steering().stream()
                .map(variable -> variable.reach(shader, stage.bindings()))
                .toList());
        AddressSlice slice = stage.command().analysis(shader, AddressSlice.class, _ -> new AddressSlice(shader, uses));
        Rerun rerun = new Rerun(
                new Rerun.Dispatch(slice, stage.bindings(), dispatch.grid(), settings.withDevice(dispatch.device())),
                steering);
        if (!steering.isEmpty()) {
            steered.addLast(rerun);
            if (steered.size() > MOST_STEERED) {
                steered.removeFirst().expire();
            }
        }
        return rerun;
    }

    /** The reads of one dispatch, worked out when they are first asked for. */
    private static final class Rerun {
        record Dispatch(AddressSlice slice, Bindings bindings, Grid grid, Settings settings) {}

        final ByteRanges steering;
        private @Nullable Dispatch dispatch;
        private Map<Footprint.Key, Footprint.Touched> reads = Map.of();

        Rerun(Dispatch dispatch, ByteRanges steering) {
            this.dispatch = dispatch;
            this.steering = steering;
        }

        void expire() {
            dispatch = null;
        }

        Footprint.Touched of(Variable variable) {
            if (dispatch != null) {
                reads = dispatch.slice().run(dispatch.bindings(), dispatch.grid(), dispatch.settings());
                dispatch = null;
            }
            return reads.getOrDefault(new Footprint.Key(false, variable.index(), false), Footprint.Touched.NOTHING);
        }
    }

    private record Deferred(Rerun rerun, Variable variable, long origin) implements Access.Detail {
        @Override
        public boolean isExact() {
            return false;
        }

        @Override
        public ByteRanges confirm(ByteRanges candidates) {
            return candidates
                    .shifted(-origin)
                    .intersection(rerun.of(variable).offsets())
                    .shifted(origin);
        }

        @Override
        public List<Location> lines(long address) {
            return rerun.of(variable).lines(address - origin);
        }
    }

    private record Traced(Footprint.Touched touched, long origin) implements Access.Detail {
        @Override
        public List<Location> lines(long address) {
            return touched.lines(address % MemoryRegion.STENCIL - origin);
        }
    }
}
