package dev.lanewise;

import dev.lanewise.check.Checker;
import dev.lanewise.device.Device;
import dev.lanewise.ir.Dim3;
import dev.lanewise.pipeline.ComputePipeline;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.BoundVariable;
import dev.lanewise.sweep.Ignores;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One dispatch of a {@link Shader}: its buffers, and the device to run on. Each setter changes and returns this object,
 * which is for one thread at a time and may be run again. Any number of dispatches may run at once.
 *
 * <p>A buffer holds little-endian bytes in the layout that the shader declares. It is copied in when a run starts, and
 * copied back only when the run has finished, so a failed run leaves it as it was. Nothing is copied back to a read-only
 * segment.
 */
public final class Dispatch {
    private final Shader shader;
    private final Dim3 groups;
    private final List<Transfer.Buffer> buffers = new ArrayList<>();
    private @Nullable MemorySegment pushConstants;
    private Dim3 base = Dim3.ZERO;
    private Settings settings = Settings.DEFAULT;

    Dispatch(Shader shader, Dim3 groups) {
        this.shader = shader;
        this.groups = groups;
    }

    /** Binds an array to a binding of set 0. */
    public Dispatch bind(int binding, int[] data) {
        return bind(0, binding, MemorySegment.ofArray(data));
    }

    /** Binds an array to a binding of set 0. */
    public Dispatch bind(int binding, float[] data) {
        return bind(0, binding, MemorySegment.ofArray(data));
    }

    /**
     * Binds memory, in place of what was bound there. {@link MemorySegment#ofArray(byte[])} and its kin wrap any array.
     * The same memory may be bound twice, but two buffers may not overlap in part.
     *
     * @param data one segment, or one for each element of an array of buffers
     */
    public Dispatch bind(int set, int binding, MemorySegment... data) {
        buffers.removeIf(buffer -> buffer.set() == set && buffer.binding() == binding);
        buffers.add(new Transfer.Buffer(set, binding, List.of(data)));
        return this;
    }

    /**
     * Binds memory by the name of a block or of its variable.
     *
     * @throws LanewiseException if the module has no such name
     */
    public Dispatch bind(String name, MemorySegment... data) {
        BoundVariable variable = BoundVariable.named(shader.module(), name, Location.of(shader.toString()));
        return bind(variable.set(), variable.binding(), data);
    }

    /** Gives the push constants as words. {@link Float#floatToRawIntBits} makes one of a float. */
    public Dispatch push(int... words) {
        return push(MemorySegment.ofArray(words));
    }

    /** Gives the push constants. */
    public Dispatch push(MemorySegment constants) {
        pushConstants = constants;
        return this;
    }

    /** Sets the id of the first workgroup, as {@code vkCmdDispatchBase} does. */
    public Dispatch baseGroup(int x, int y, int z) {
        base = new Dim3(x, y, z);
        return this;
    }

    /** Chooses the device, which is otherwise {@link Device#DEFAULT}. What the shader requires wins over it. */
    public Dispatch on(Device device) {
        settings = settings.withDevice(Objects.requireNonNull(device));
        return this;
    }

    /**
     * Limits the threads that run workgroups, which are otherwise one per core.
     *
     * @throws IllegalArgumentException if the count is below 1
     */
    public Dispatch threads(int count) {
        if (count < 1) {
            throw new IllegalArgumentException("a dispatch needs at least one thread, not " + count);
        }
        settings = settings.withThreads(count);
        return this;
    }

    /**
     * Sets the longest that a run may take, which is otherwise 60 seconds.
     *
     * @throws IllegalArgumentException unless the limit is above zero
     */
    public Dispatch timeout(Duration limit) {
        settings = settings.withTimeout(Settings.requirePositive(limit));
        return this;
    }

    /** Passes each line of {@code debugPrintfEXT} to a consumer, which may be called from several threads at once. */
    public Dispatch printTo(Consumer<String> printer) {
        settings = settings.withPrinter(Objects.requireNonNull(printer));
        return this;
    }

    /**
     * Runs every workgroup, and returns when all have ended. Interrupting the thread stops the run as a timeout does,
     * and leaves the thread interrupted.
     *
     * @throws LanewiseException if the shader is invalid or unsupported, something is not bound, or time runs out
     */
    public void run() {
        dispatch(settings);
    }

    /**
     * Runs as {@link #run} does with every check on, and returns what they find on this one device: races, divergent
     * barriers, undefined values that decide something, and so on. A {@code // lanewise: ignore KIND} comment counts if the
     * module embeds its source. A run that would never end is stopped, and the findings say why.
     *
     * @throws LanewiseException if the shader is invalid or unsupported, or something is not bound
     */
    public List<Finding> check() {
        Checker checker = new Checker();
        List<Finding> stopped = List.of();
        try {
            dispatch(settings.withObserver(checker));
        } catch (LanewiseException e) {
            if (EnumSet.of(Kind.INPUT, Kind.INVALID, Kind.UNSUPPORTED)
                    .contains(e.findings().getFirst().kind())) {
                throw e;
            }
            stopped = e.findings();
        }
        return List.copyOf(Ignores.embeddedIn(shader.module()).merge(checker, stopped, settings.device()));
    }

    private void dispatch(Settings with) {
        ComputePipeline pipeline = shader.pipeline();
        Transfer transfer = new Transfer(buffers, pushConstants, Location.of(shader.toString()));
        pipeline.dispatch(transfer.bindings(), groups, base, with);
        transfer.copyBack(pipeline.shader().resources());
    }
}
