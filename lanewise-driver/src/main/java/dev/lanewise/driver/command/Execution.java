package dev.lanewise.driver.command;

import static org.lwjgl.vulkan.VK10.VK_PIPELINE_BIND_POINT_COMPUTE;

import dev.lanewise.check.sync.EventState;
import dev.lanewise.check.sync.MemoryListener;
import dev.lanewise.driver.capture.CaptureScript;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.hazard.DeviceHazards;
import dev.lanewise.driver.physical.DeviceProperties;
import dev.lanewise.driver.pipeline.Pipeline;
import dev.lanewise.driver.pipeline.PipelineShader;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.driver.session.Journal;
import dev.lanewise.driver.session.ProgramFinding;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.Storage;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The replay of one primary command buffer, with the state that its commands set. Used on the device's thread alone. */
public final class Execution {
    /** A dispatch or a draw. */
    public interface ShaderWork {
        void run(Bindings bindings, Settings settings);

        /** Adds to a capture, before the work runs, all that it needs beside its shaders and their bindings. */
        default void describe(CaptureScript script) {
            script.unsupported("this command");
        }
    }

    private final LogicalDevice device;
    private final ShaderRunner runner;
    private final @Nullable DeviceHazards hazards;
    private final Labels labels;
    private final long submission;
    private final BindPoint compute = new BindPoint();
    private final BindPoint graphics = new BindPoint();
    private final byte[] constants = new byte[DeviceProperties.MAX_PUSH_CONSTANTS_SIZE];
    private final Map<Class<?>, Object> states = new HashMap<>();

    /** The constants as shaders read them. Each push makes another, so that a command's bindings never change. */
    private @Nullable Storage pushed;

    private String entryPoint = "";
    private long replayed;

    /** {@code submission} counts the device's batches from 1. */
    public Execution(LogicalDevice device, Labels labels, long submission) {
        this.device = device;
        this.runner = device.part(ShaderRunner.class, ShaderRunner::new);
        this.hazards = DeviceHazards.of(device);
        this.labels = labels;
        this.submission = submission;
    }

    public LogicalDevice device() {
        return device;
    }

    /** Returns what a command tells of the memory that it is about to touch other than through shaders. */
    public MemoryListener memory() {
        return hazards == null ? MemoryListener.NONE : hazards.checker();
    }

    public Labels labels() {
        return labels;
    }

    public BindPoint bindPoint(int which) {
        return which == VK_PIPELINE_BIND_POINT_COMPUTE ? compute : graphics;
    }

    /** Returns state that another package keeps for this replay. Secondary command buffers share it. */
    public <T> T state(Class<T> type, Supplier<T> initial) {
        return type.cast(states.computeIfAbsent(type, _ -> initial.get()));
    }

    /** Runs commands until they end or the device is lost. */
    public void replay(List<CommandBuffer.Entry> commands) {
        for (int n = 0; n < commands.size() && !device.isLost(); n++) {
            entryPoint = commands.get(n).entryPoint();
            long number = ++replayed;
            try {
                if (hazards != null) {
                    hazards.checker().begin(() -> CommandHazards.describe(this, number));
                }
                commands.get(n).command().execute(this);
                if (hazards != null) {
                    hazards.checker().end();
                    hazards.drain().forEach(finding -> runner.reportHazard(this, finding, found -> found));
                }
            } catch (InvalidUsage invalid) {
                Finding finding = invalid.at(entryPoint);
                report(finding, () -> ProgramFinding.of(finding.withRelated(finding.location(), "in " + place())));
            } catch (RuntimeException | Error failure) {
                device.session().reportFailure(entryPoint, failure);
                device.lose();
            }
        }
    }

    /** Reports a finding about the current command. Work that is left undone for want of support loses the device. */
    public void report(Finding finding, Supplier<ProgramFinding> described) {
        boolean fails = device.session().report(finding, described);
        if (fails && (device.session().options().loseDevice() || finding.kind() == Kind.UNSUPPORTED)) {
            device.lose();
        }
    }

    /** Returns the name of the function that recorded the current command. */
    public String entryPoint() {
        return entryPoint;
    }

    /** Returns where the current command is, as in "submission 3, under the label `frame/blur`". */
    public String place() {
        String path = labels.path();
        return "submission " + submission + (path.isEmpty() ? "" : ", under the label `" + path + "`");
    }

    void pushConstants(int offset, byte[] bytes) {
        System.arraycopy(bytes, 0, constants, offset, bytes.length);
        pushed = null;
    }

    void barrier(Dependency dependency) {
        dependency.requireAlive();
        if (hazards != null) {
            hazards.checker().pipelineBarrier(CommandHazards.barriers(dependency));
        }
    }

    void setEvent(EventState event, Dependency dependency) {
        if (hazards != null) {
            long stages = dependency.barriers().stream()
                    .mapToLong(Dependency.Barrier::srcStages)
                    .reduce(0, (a, b) -> a | b);
            hazards.checker().tracker().setEvent(event, stages);
        }
    }

    void resetEvent(EventState event) {
        if (hazards != null) {
            hazards.checker().tracker().resetEvent(event);
        }
    }

    void waitEvents(List<EventState> events, Dependency dependency) {
        if (hazards != null) {
            hazards.checker().waitEvents(events, CommandHazards.barriers(dependency));
        }
    }

    /** Gives a pipeline's shaders what is bound, runs them, counts the work, and reports what is found. */
    public void runShaders(Journal.Work kind, BindPoint bindPoint, Pipeline pipeline, ShaderWork work) {
        runner.run(this, kind, bindPoint, pipeline, work);
    }

    Bindings bindings(BindPoint bindPoint, Pipeline pipeline) {
        Bindings bindings = new Bindings()
                .addresses(device.addresses())
                .robust(pipeline.robustness().buffers(), pipeline.robustness().images());
        for (PipelineShader shader : pipeline.shaders()) {
            bindPoint.resolve(shader.lowered(), bindings);
            if (shader.lowered().pushConstants() != null) {
                pushed = pushed == null ? Storage.of(constants) : pushed;
                bindings.push(pushed);
            }
        }
        return bindings;
    }
}
