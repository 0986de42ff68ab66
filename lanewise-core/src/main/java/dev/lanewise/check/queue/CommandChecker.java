package dev.lanewise.check.queue;

import dev.lanewise.check.Check;
import dev.lanewise.check.Fault;
import dev.lanewise.check.footprint.ShaderAccesses;
import dev.lanewise.check.sync.Access;
import dev.lanewise.check.sync.AccessType;
import dev.lanewise.check.sync.Barrier;
import dev.lanewise.check.sync.ByteRanges;
import dev.lanewise.check.sync.EventState;
import dev.lanewise.check.sync.MemoryListener;
import dev.lanewise.check.sync.MemoryRegion;
import dev.lanewise.check.sync.QueueCommand;
import dev.lanewise.check.sync.RenderPass;
import dev.lanewise.check.sync.RenderPassInstance;
import dev.lanewise.check.sync.Stage;
import dev.lanewise.check.sync.SyncTracker;
import dev.lanewise.check.unwritten.ShaderCopies;
import dev.lanewise.check.unwritten.UnwrittenCheck;
import dev.lanewise.check.unwritten.UnwrittenMemory;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Checks one device's commands against each other. One thread at a time runs them, each between a begin and an end. */
public final class CommandChecker implements MemoryListener {
    private final Consumer<Finding> findings;
    private final SyncTracker tracker;
    private final UnwrittenMemory unwritten = new UnwrittenMemory();
    private final ShaderCopies copies = new ShaderCopies(unwritten);
    private final ShaderAccesses shaders;

    /** What the running command does to memory once it has run. */
    private final List<Runnable> afterwards = new ArrayList<>();

    private Supplier<QueueCommand> describer = () -> new QueueCommand("a command", "");
    private @Nullable QueueCommand command;
    private @Nullable RenderPassInstance renderPass;

    /** {@code settings} are those that shaders run under. */
    public CommandChecker(Settings settings, Consumer<Finding> findings) {
        this.findings = findings;
        this.tracker = new SyncTracker(findings);
        this.shaders = new ShaderAccesses(tracker, settings);
    }

    /** Returns what the {@link dev.lanewise.check.Checker} of the commands' shaders must be made with. */
    public List<Check> checks() {
        return List.of(shaders.check(), new UnwrittenCheck(unwritten, copies));
    }

    /** Returns what is told of batches, semaphores, fences and the signals of events. */
    public SyncTracker tracker() {
        return tracker;
    }

    /** Returns what is told of allocations and mappings, from any thread. */
    public UnwrittenMemory unwritten() {
        return unwritten;
    }

    /** Forgets memory that is about to be freed. No command may be running. */
    public void freed(MemorySegment memory) {
        ByteRanges bytes = ByteRanges.of(memory.address(), memory.byteSize());
        tracker.forget(bytes.plus(bytes.shifted(MemoryRegion.STENCIL)));
        shaders.changed(bytes);
        unwritten.freed(memory);
    }

    /** Starts a command, which is described only if it touches memory or synchronises. */
    public void begin(Supplier<QueueCommand> next) {
        describer = next;
        command = null;
    }

    public void end() {
        afterwards.forEach(Runnable::run);
        afterwards.clear();
    }

    private QueueCommand command() {
        if (command == null) {
            command = describer.get();
        }
        return command;
    }

    /**
     * Takes what the command's shaders have done, even if they failed.
     *
     * @param names gives words for what is at a binding, or null
     */
    public void shadersRan(Function<Fault.Binding, @Nullable String> names) {
        List<Access> accesses = shaders.take(command(), names);
        List<ByteRanges> written = new ArrayList<>();
        for (Access access : accesses) {
            if (access.type().writes()) {
                written.add(access.region().inAnyAspect());
            }
        }
        // They are in memory already, so nothing that they steered may be run again.
        written.forEach(shaders::changed);
        accesses.forEach(tracker::access);
        written.forEach(unwritten::written);
        copies.arrive(command());
    }

    public void pipelineBarrier(List<Barrier> barriers) {
        tracker.pipelineBarrier(command(), barriers);
        discard(barriers);
    }

    public void waitEvents(List<EventState> events, List<Barrier> barriers) {
        tracker.waitEvents(command(), events, barriers);
        discard(barriers);
    }

    private void discard(List<Barrier> barriers) {
        for (Barrier barrier : barriers) {
            MemoryRegion region = barrier.region();
            if (region != null && barrier.transition() == Barrier.Transition.DISCARDS_CONTENTS) {
                discard(region, command().step("the transition from UNDEFINED"));
            }
        }
    }

    private void discard(MemoryRegion region, QueueCommand by) {
        shaders.changed(region.inAllAspects());
        unwritten.discard(region.inAllAspects(), new UnwrittenMemory.Cause(by.toString(), null));
    }

    @Override
    public void read(Stage stage, AccessType type, MemoryRegion region) {
        tracker.access(new Access(command(), stage, type, region));
        switch (type) {
            case INDIRECT_COMMAND_READ -> use(unwritten.find(region.bytes()), region, "takes its parameters from");
            case INDEX_READ -> use(unwritten.find(region.bytes()), region, "takes indices from");
            case PRESENTATION -> use(unwritten.find(region.bytes()), region, "shows");
            default -> {}
        }
    }

    /** Indices may skip vertices, so they count as unwritten only if all are. */
    @Override
    public void readVertices(MemoryRegion region, int stride, int size) {
        Access.Detail detail =
                stride > size ? new StridedRead(region.bytes().start(), stride, size) : Access.Detail.NONE;
        tracker.access(
                new Access(command(), Stage.VERTEX_ATTRIBUTE_INPUT, AccessType.VERTEX_ATTRIBUTE_READ, region, detail));
        use(unwritten.findAll(region.bytes()), region, "takes vertices from");
    }

    /** The region is a bounding box, so it too must be unwritten as a whole. */
    @Override
    public void compare(MemoryRegion depth) {
        use(unwritten.findAll(depth.bytes()), depth, "tests depth against");
    }

    private void use(UnwrittenMemory.@Nullable Word word, MemoryRegion region, String verb) {
        if (word != null) {
            String message = command() + " " + verb + " " + region.describe(ByteRanges.of(word.address(), 4)) + ", "
                    + word.cause().clause();
            findings.accept(Finding.error(Kind.UNINITIALIZED, command().location(), message)
                    .withHelp(word.cause().help()));
        }
    }

    @Override
    public void write(Stage stage, AccessType type, MemoryRegion region) {
        tracker.access(new Access(command(), stage, type, region));
        written(region);
    }

    private void written(MemoryRegion region) {
        shaders.changed(region.inAnyAspect());
        unwritten.written(region.inAnyAspect());
    }

    @Override
    public void draw(MemoryRegion attachment) {
        RenderPassInstance pass = renderPass;
        QueueCommand draw = command();
        if (pass != null) {
            // The draw's own input attachment reads, which are told later, see what was there before.
            afterwards.add(() -> pass.write(draw, attachment));
        }
        shaders.changed(attachment.inAnyAspect());
        unwritten.writtenSomewhere(attachment.inAnyAspect());
    }

    @Override
    public void transfer(Stage stage, MemoryRegion from, MemoryRegion to) {
        tracker.access(new Access(command(), stage, AccessType.TRANSFER_READ, from));
        tracker.access(new Access(command(), stage, AccessType.TRANSFER_WRITE, to));
        if (stage == Stage.COPY && to.inAllAspects().equals(to.bytes())) {
            shaders.changed(to.bytes());
            unwritten.copied(from.inAllAspects(), to.bytes(), command());
            return;
        }
        // Filtering and conversion do not keep the pattern, so only a source that is all unwritten is followed.
        UnwrittenMemory.Word word = unwritten.findAll(from.inAllAspects());
        written(to);
        if (word != null) {
            UnwrittenMemory.Cause cause = new UnwrittenMemory.Cause(
                    word.cause().discarder(), command().toString());
            afterwards.add(() -> unwritten.discard(to.inAllAspects(), cause));
        }
    }

    @Override
    public void beginRenderPass(RenderPass pass) {
        renderPass = new RenderPassInstance(tracker, pass, new Contents(), command());
    }

    @Override
    public void nextSubpass() {
        if (renderPass != null) {
            renderPass.nextSubpass(command());
        }
    }

    @Override
    public void endRenderPass() {
        if (renderPass != null) {
            renderPass.end(command());
            renderPass = null;
        }
    }

    private final class Contents implements RenderPassInstance.Contents {
        @Override
        public void written(MemoryRegion region) {
            CommandChecker.this.written(region);
        }

        @Override
        public void discarded(MemoryRegion region, QueueCommand by) {
            discard(region, by);
        }
    }
}
